//! Which functions and blocks run too seldom to repay the compile time of a search.

use dde_graph::Node;

use super::reserved;
use super::tuning::cold::{LEAST_BLOCKS, SHARE_OF_AVERAGE, SHARE_OF_CALLS};
use crate::analysis::cfg::Cfg;
use crate::llvm::{Function, FunctionTraits};

/// Whether a profile says so, or it runs once, at start-up or on failure, and has no loop. Without a profile,
/// LLVM also calls a function cold that ends a hot loop with a cold call.
pub fn is_cold(function: Function) -> bool {
    let traits = function.traits();
    let once = FunctionTraits::COLD | FunctionTraits::NO_RETURN | FunctionTraits::START_UP;
    traits.contains(FunctionTraits::COLD | FunctionTraits::PROFILED)
        || traits.intersects(once) && function.loop_headers().is_empty()
}

/// The nodes that are neither cold nor [reserved](reserved), in order.
pub fn warm_nodes(cfg: &Cfg) -> Vec<Node> {
    let open = cfg.nodes().filter(|&node| !reserved::holds(cfg.block(node)));
    if cfg.len() < LEAST_BLOCKS.get() {
        return open.collect();
    }
    let average = cfg.nodes().map(|node| cfg.frequency(node)).sum::<f64>() / cfg.len() as f64;
    let least = SHARE_OF_CALLS.get().min(SHARE_OF_AVERAGE.get() * average);
    open.filter(|&node| cfg.frequency(node) >= least).collect()
}
