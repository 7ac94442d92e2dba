//! The single-entry, single-exit region round a loop.

use std::collections::BTreeSet;

use dde_graph::Node;

use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::llvm::Inst;
use crate::pass::context::Context;

/// The most blocks in a region, and on its way down.
pub const MOST_BLOCKS: usize = 48;

/// The terminator of `head`, the nodes `inside`, and the phis of `tail`.
pub struct Region {
    pub head: Node,
    pub inside: Vec<Node>,
    pub tail: Node,
}

impl Region {
    /// The smallest region from the end of `head` that holds the loop, if it has no effect.
    pub fn below(cx: &Context, cfg: &Cfg, head: Node, header: Node) -> Budgeted<Option<Self>> {
        let mut inside: Vec<Node> = Vec::new();
        let mut frontier = BTreeSet::from_iter(cfg.succs(head).iter().copied());
        let is_closed = |inside: &[Node], node: Node| {
            cfg.preds(node).iter().all(|pred| *pred == head || inside.contains(pred))
        };
        while let Some(node) = frontier.pop_first() {
            if frontier.is_empty()
                && inside.contains(&header)
                && inside.iter().all(|&it| is_closed(&inside, it))
            {
                let is_value = cx.memory.is_part_of_value(cfg.block(head).terminator());
                return Ok((is_value && node > head && is_closed(&inside, node)).then_some(Self {
                    head,
                    inside,
                    tail: node,
                }));
            }
            cx.budget.spend(inside.len() + cfg.block(node).insts().count())?;
            if node <= head
                || inside.len() == MOST_BLOCKS
                || !cx.memory.is_value_block(cfg.block(node))
            {
                break;
            }
            inside.push(node);
            frontier.extend(cfg.succs(node).iter().filter(|next| !inside.contains(next)));
        }
        Ok(None)
    }

    pub fn insts(&self, cfg: &Cfg) -> Vec<Inst> {
        cfg.insts_in(&self.inside).chain(cfg.block(self.tail).phis()).collect()
    }
}
