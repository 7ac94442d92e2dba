//! Whether a saving is worth an edit at all. Any edit before LLVM's loop passes reshuffles unrolling
//! and register allocation, and in a large loop that outweighs one comparison saved.

use dde_graph::Node;
use rustc_hash::FxHashMap;

use crate::analysis::cfg::Cfg;
use crate::cost::tuning::combine::{LEAST_SHARE, LEAST_SHARE_OF_RUN, MOST_COUNTED};
use crate::llvm::Block;

/// A block, and about how many instructions it would lose.
pub type Saving = (Node, f64);

/// Whether the savings are worth an edit.
pub fn pays(cfg: &Cfg, is_reached: impl Fn(Node) -> bool, savings: &[Saving]) -> bool {
    let weighed = |&(node, amount): &Saving| amount * cfg.frequency(node);
    let size = |node| (node, cfg.block(node).insts().count() as f64);
    let run = || {
        cfg.nodes().filter(|&node| is_reached(node)).map(|node| weighed(&size(node))).sum::<f64>()
    };
    // Frequencies take long to compute, so they come last.
    shrinks_a_loop(cfg, savings)
        && savings.iter().map(weighed).sum::<f64>() >= LEAST_SHARE_OF_RUN.get() * run()
}

fn shrinks_a_loop(cfg: &Cfg, savings: &[Saving]) -> bool {
    // What each loop has yet to save.
    let mut wanted: FxHashMap<Option<Node>, f64> = FxHashMap::default();
    savings.iter().any(|&(node, saving)| {
        let header = cfg.loop_header(node);
        let wanted = wanted.entry(header).or_insert_with(|| {
            let blocks = match header {
                Some(header) => cfg.function.loop_blocks(cfg.block(header)),
                None => cfg.function.blocks().collect(),
            };
            LEAST_SHARE.get()
                * blocks.into_iter().flat_map(Block::insts).take(MOST_COUNTED.get()).count() as f64
        });
        *wanted -= saving;
        *wanted <= 0.0
    })
}
