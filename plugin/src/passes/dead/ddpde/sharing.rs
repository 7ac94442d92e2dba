//! Assignments that would each like a block on the same critical edge, though none pays for it
//! alone. Once enough have asked, the last one makes the block, and the others are taken again.

use dde_graph::Node;
use rustc_hash::FxHashMap;

use super::delay::Region;
use crate::analysis::cfg::Cfg;
use crate::llvm::Inst;
use crate::passes::dead::sinking::Site;

/// If so many cannot pay for a block, the edge is taken too often for any number.
const MOST_WAITING: usize = 8;

/// For each edge, the assignments that wait, with what each would save.
#[derive(Default)]
pub struct Sharing(FxHashMap<(Node, Node), Vec<(Inst, f64)>>);

impl Sharing {
    /// The part of a new block at the site that falls to an assignment with this saving.
    pub fn share(&self, site: Site, inst: Inst, saving: f64) -> f64 {
        let Site::OnEdge(from, to) = site else { return 1.0 };
        let others = self
            .0
            .get(&(from, to))
            .into_iter()
            .flatten()
            .filter(|(other, _)| *other != inst && !other.is_erased());
        saving / (saving + others.map(|(_, theirs)| theirs).sum::<f64>())
    }

    /// Notes an assignment that stays, if its only way on is one critical edge.
    pub fn wait(&mut self, cfg: &Cfg, region: &Region, saving: f64) {
        if let ([(_, inst)], [(from, to)], []) =
            (&region.done[..], &region.xinsert[..], &region.ninsert[..])
            && cfg.is_critical(*from, *to)
        {
            let waiting = self.0.entry((*from, *to)).or_default();
            if waiting.len() < MOST_WAITING && waiting.iter().all(|(other, _)| other != inst) {
                waiting.push((*inst, saving));
            }
        }
    }

    /// Those that waited for a block at one of the sites, in the order of the code.
    pub fn release(&mut self, sites: &[Site]) -> Vec<Inst> {
        let edges = sites.iter().filter_map(|&site| {
            if let Site::OnEdge(from, to) = site { Some((from, to)) } else { None }
        });
        edges
            .filter_map(|edge| self.0.remove(&edge))
            .flatten()
            .rev()
            .map(|(inst, _)| inst)
            .collect()
    }
}
