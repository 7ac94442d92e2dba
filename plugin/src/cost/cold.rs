//! Which blocks run too seldom to repay the compile time of a search.

use dde_graph::Node;

use super::reserved;
use super::tuning::cold::{LEAST_BLOCKS, SHARE_OF_AVERAGE, SHARE_OF_CALLS};
use crate::analysis::cfg::Cfg;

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
