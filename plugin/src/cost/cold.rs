//! Which blocks run too seldom to repay the compile time of a search.

use dde_graph::Node;

use super::reserved;
use crate::view::cfg::Cfg;

/// Blocks: a function of fewer is searched whole, which is cheaper than asking for frequencies.
const LEAST_BLOCKS: usize = 24;
/// A cold block runs less often than this share of the calls,
const SHARE_OF_CALLS: f64 = 0.125;
/// and less often than this share of the average block, so the cases of a wide switch are not cold.
const SHARE_OF_AVERAGE: f64 = 0.25;

/// The nodes that are neither cold nor [reserved](reserved), in order.
pub fn warm_nodes(cfg: &Cfg) -> Vec<Node> {
    let open = cfg.nodes().filter(|&node| !reserved::holds(cfg.block(node)));
    if cfg.len() < LEAST_BLOCKS {
        return open.collect();
    }
    let average = cfg.nodes().map(|node| cfg.frequency(node)).sum::<f64>() / cfg.len() as f64;
    let least = SHARE_OF_CALLS.min(SHARE_OF_AVERAGE * average);
    open.filter(|&node| cfg.frequency(node) >= least).collect()
}
