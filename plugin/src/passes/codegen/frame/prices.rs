//! What a frame costs, and what it costs to build it in another function.

use rustc_hash::FxHashSet;

use super::live::{Demand, Live};
use super::region::Region;
use crate::cost::tuning::frame::{AT_ENTRY, AT_ENTRY_IF_HINDERED, AT_ENTRY_IF_HINDERED_TWICE};
use crate::cost::tuning::frame::{DISPATCH, MOST_SLOW_SHARE, SECOND_FUNCTION};
use crate::cost::tuning::shared::SIZE;
use crate::llvm::{Inst, Value};

/// The instructions of the prologue and epilogue that a fast path runs if the function is left whole.
/// `rejoined` is the size of the fast nodes that the slow part comes back to.
pub fn frame_cost(region: &Region, live: &Live, rejoined: usize) -> f64 {
    let (cfg, convention) = (region.cfg, region.convention);
    let wanted = |it: Demand| it.across_a_call.max(it.anywhere.saturating_sub(convention.scratch));
    let wanted = cfg.nodes().map(|node| wanted(live.demand[node])).max().unwrap_or(0);
    let saved = wanted.min(convention.saved);
    let has_locals = wanted > saved || cfg.block(cfg.entry()).insts().any(Inst::is_static_alloca);
    // The return address and an odd number of saved registers keep the stack aligned.
    let adjusts_stack = has_locals || saved.is_multiple_of(2);

    let leaving = region.exits.iter().flat_map(|exit| live.at_entry(exit.to));
    let held: FxHashSet<Value> = leaving.filter(|&value| live.crosses_a_call(value)).collect();
    let moved_arguments = held.iter().filter(|value| value.as_inst().is_none()).count();
    let (holds_result, does_more_than_return) = (held.len() > moved_arguments, rejoined > 2);
    let at_entry = match (holds_result, does_more_than_return, region.exits.len()) {
        (false, false, ..=1) => &AT_ENTRY,
        (true, false, ..=1) | (false, true, ..=1) => &AT_ENTRY_IF_HINDERED,
        _ => &AT_ENTRY_IF_HINDERED_TWICE,
    };
    (2 * (saved + usize::from(adjusts_stack)) + moved_arguments) as f64 * at_entry.get()
}

/// One way to split a function.
pub struct Split {
    /// The share of the calls that come to the slow part.
    pub slow_share: f64,
    /// Instructions that moves and repeated work add to the average call.
    pub detour: f64,
    pub exits: usize,
    /// Instructions that the two parts have more than the whole.
    pub copied: usize,
}

impl Split {
    /// Instructions saved in the average call.
    pub fn gain(&self, frame_cost: f64) -> f64 {
        let entering = 1.0 + if self.exits > 1 { DISPATCH.get() } else { 0.0 };
        let growth = SECOND_FUNCTION.get() + self.copied as f64 + self.exits as f64 * entering;
        let fast_share =
            if self.slow_share > MOST_SLOW_SHARE.get() { 0.0 } else { 1.0 - self.slow_share };
        fast_share * frame_cost - self.slow_share * entering - self.detour - SIZE.get() * growth
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SMALL: f64 = 1.0;
    const LARGE: f64 = 10.0;

    fn split(slow_share: f64, copied: usize) -> Split {
        Split { slow_share, detour: 0.0, exits: 1, copied }
    }

    #[test]
    fn a_split_pays_for_a_large_frame_that_few_calls_need() {
        assert!(split(0.1, 10).gain(LARGE) > 0.0);
        assert!(split(0.9, 10).gain(LARGE) < 0.0);
        assert!(split(0.1, 1000).gain(LARGE) < 0.0);
        assert!(split(0.5, 10).gain(SMALL) < 0.0);
    }
}
