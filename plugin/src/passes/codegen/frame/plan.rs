//! The two ways into the slow part, and what each would gain.

use dde_graph::Node;

use super::arguments::{self, Parameter};
use super::legality::{awaits_frame, is_repeatable, needs_own_prototype};
use super::live::Live;
use super::prices::{Split, frame_cost};
use super::region::{Exit, Region};
use crate::cost::tuning::frame::{MOST_RESTARTED_SHARE, REPEATED_WORK};
use crate::llvm::{Inst, Value};
use crate::pass::context::Context;
use crate::pass::options::PassOption;

pub const COST: PassOption = PassOption::on("cost", "split wherever it is legal, for tests");

pub struct Plan {
    pub restarts: bool,
    /// Empty for a restart, which passes the function's arguments on.
    pub parameters: Vec<Parameter>,
    /// Instructions, for each call of the function.
    pub gain: f64,
}

impl Plan {
    /// The legal plan that gains most, even if that is a loss.
    pub fn best(cx: &Context, region: &Region, live: &Live) -> Option<Self> {
        let slow = region.after_exits();
        let rejoined = size(region, |node| slow.contains(node));
        let frame = frame_cost(region, live, rejoined);
        let plans = [
            Self::resuming(cx, region, live, frame, rejoined),
            Self::restarting(cx, region, live, frame),
        ];
        plans.into_iter().flatten().max_by(|a, b| a.gain.total_cmp(&b.gain))
    }

    /// `rejoined` is the size of the fast nodes that the slow part comes back to.
    fn resuming(
        cx: &Context,
        region: &Region,
        live: &Live,
        frame: f64,
        rejoined: usize,
    ) -> Option<Self> {
        // The copy would enter the loop in its middle, and the back end makes worse code of that.
        let is_within_loop = |exit: &Exit| {
            region.cfg.loop_header(exit.to).is_some_and(|header| region.is_fast.contains(header))
        };
        let parts_loop = cx.options.is_on(&COST) && region.exits.iter().any(is_within_loop);
        if parts_loop || needs_own_prototype(cx.function) {
            return None;
        }
        let wanted: Vec<Vec<Value>> =
            region.exits.iter().map(|exit| wanted_at(region, live, exit.to).collect()).collect();
        let (parameters, moves) = arguments::assign(cx.function, region.convention, &wanted)?;
        let moved = region.exits.iter().zip(&moves).map(|(exit, &count)| exit.share * count as f64);
        let split = Split {
            slow_share: region.slow_share(),
            detour: moved.sum(),
            exits: region.exits.len(),
            copied: rejoined + moves.iter().sum::<usize>(),
        };
        Some(Self { restarts: false, parameters, gain: split.gain(frame) })
    }

    fn restarting(cx: &Context, region: &Region, live: &Live, frame: f64) -> Option<Self> {
        let (cfg, repeated) = (region.cfg, region.before_exits());
        let may_repeat = |node: Node| {
            // A loop may run for any time, and must not do so twice.
            cfg.succs(node).iter().all(|&next| next > node || !repeated.contains(next))
                && live.demand[node].with_arguments <= region.convention.scratch
                && cfg.block(node).insts().all(|inst| is_repeatable(cx.memory, inst))
        };
        if !region.convention.passes(cx.function, cx.function.arguments())
            || !region.nodes.iter().all(|&node| !repeated.contains(node) || may_repeat(node))
        {
            return None;
        }
        let again = |node| repeated.contains(node).then(|| cfg.frequency(node).min(1.0));
        let again = region
            .nodes
            .iter()
            .filter_map(|&node| Some(again(node)? * size(region, |other| other == node) as f64));
        let split = Split {
            slow_share: region.slow_share(),
            detour: REPEATED_WORK.get() * region.slow_share() * again.sum::<f64>(),
            exits: 1,
            copied: size(region, |_| true),
        };
        let is_rare = split.slow_share <= MOST_RESTARTED_SHARE.get();
        let gain = if is_rare { split.gain(frame) } else { f64::MIN };
        Some(Self { restarts: true, parameters: Vec::new(), gain })
    }
}

/// The values that the slow part needs if it resumes at this node.
fn wanted_at(region: &Region, live: &Live, node: Node) -> impl Iterator<Item = Value> {
    live.at_entry(node).chain(region.cfg.block(node).phis().map(Inst::value))
}

/// About the machine instructions in the chosen fast nodes.
fn size(region: &Region, is_chosen: impl Fn(Node) -> bool) -> usize {
    let nodes = region.nodes.iter().filter(|&&node| is_chosen(node));
    let insts = nodes.flat_map(|&node| region.cfg.block(node).insts());
    let cost = |inst: Inst| crate::cost::of(region.cfg.function, inst).min(2.0);
    insts.filter(|&inst| !awaits_frame(inst)).map(cost).sum::<f64>() as usize
}
