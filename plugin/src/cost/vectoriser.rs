//! Which loops LLVM's vectoriser may still want as they are. Keeping it from one costs more than
//! any of our changes gains.

use super::tuning::vectoriser::MOST_BLOCKS;
use crate::llvm::{Block, Function, FunctionTraits};

/// Whether the block lies in a small loop with one exit and no call.
pub fn may_want(function: Function, block: Block) -> bool {
    let blocks = function.loop_blocks(block);
    let successors = blocks.iter().flat_map(|block| block.successors());
    let exits = successors.filter(|&to| function.loop_header(to) != Some(blocks[0]));
    could_be_body(function, &blocks) && exits.count() == 1
}

/// Whether the function has such a loop, or may become the body of one in a caller.
pub fn may_want_after_inlining(function: Function) -> bool {
    let blocks: Vec<Block> = function.blocks().collect();
    let may_be_inlined = !function.traits().contains(FunctionTraits::NO_INLINE);
    let mut headers = blocks.iter().filter(|&&block| function.loop_header(block) == Some(block));
    (may_be_inlined && could_be_body(function, &blocks))
        || headers.any(|&header| may_want(function, header))
}

/// Whether the blocks are few, and have no call and no vector.
fn could_be_body(function: Function, blocks: &[Block]) -> bool {
    let mut insts = blocks.iter().flat_map(|block| block.insts());
    is_small_without_calls(function, blocks) && !insts.any(|inst| inst.ty().is_vector())
}

pub fn is_small_without_calls(function: Function, blocks: &[Block]) -> bool {
    let mut insts = blocks.iter().flat_map(|block| block.insts());
    blocks.len() <= MOST_BLOCKS.get() && !insts.any(|inst| function.is_lowered_to_call(inst))
}
