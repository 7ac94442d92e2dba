//! What a path gains from its own copy of the blocks on its way.

use dde_graph::Node;

use crate::analysis::cfg::Cfg;
use crate::cost::tuning::shared::SIZE;
use crate::cost::tuning::threading::BRANCH;

/// One block of the path.
pub struct Copied {
    pub node: Node,
    /// Instructions.
    pub size: usize,
    /// Whether its copy needs no branch.
    pub is_decided: bool,
}

/// Instructions saved in each run of the function, less the price of the copy's space.
pub fn gain(cfg: &Cfg, from: Node, path: impl Iterator<Item = Copied>) -> f64 {
    let (mut runs, mut gain) = (cfg.frequency(from), 0.0);
    // The last node, if some of the runs may have left the path there.
    let mut fork = Some(from);
    for Copied { node, size, is_decided } in path {
        if let Some(fork) = fork {
            runs *= cfg.edge_frequency(fork, node) / cfg.frequency(fork).max(f64::MIN_POSITIVE);
        }
        gain -= SIZE.get() * size as f64;
        if is_decided {
            gain += BRANCH.get() * (runs + SIZE.get());
        }
        fork = (!is_decided).then_some(node);
    }
    gain
}
