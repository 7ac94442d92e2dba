//! Which loops LLVM's vectoriser may still want as they are.

use dde_graph::Node;

use super::LATE;
use crate::cfg::Cfg;
use crate::context::Context;

/// A larger loop is taken to be beyond the vectoriser.
const MOST_BLOCKS: usize = 16;

/// Whether the node lies in an innermost loop with one exit and no call.
pub fn may_want(cx: &Context, cfg: &Cfg, node: Node) -> bool {
    if cx.options.is_on(&LATE) || cfg.loop_header(node).is_none() {
        return false;
    }
    let function = cfg.function;
    let blocks = function.loop_blocks(cfg.block(node));
    let successors = blocks.iter().flat_map(|block| block.successors());
    let mut insts = blocks.iter().flat_map(|block| block.insts());
    blocks.len() <= MOST_BLOCKS
        && successors.filter(|&to| function.loop_header(to) != Some(blocks[0])).count() == 1
        && !insts.any(|inst| function.is_lowered_to_call(inst) || inst.ty().is_vector())
}
