//! The loops that are set aside for LLVM: any change to one may cost more than it can gain.
//!
//! Each instruction of such a loop has a mark. Passes look for nothing to change there, and an
//! instruction without the mark shows that one has reached into the loop all the same.

use crate::llvm::{Block, Function, Inst};

const RESERVED: &str = "dde.reserved";
const CHANGED: &str = "dde.changed";

/// Sets aside the loop of these instructions, unless it is too late for that.
pub fn reserve(function: Function, insts: &[Inst]) -> bool {
    let is_in_time = !is_forgone(insts);
    insts.iter().for_each(|&inst| function.set_mark(inst, RESERVED, is_in_time));
    is_in_time
}

/// Notes that the loop around the block will no longer be the one that LLVM made.
pub fn forgo(function: Function, block: Block) {
    // The unroller gives a remainder loop a new terminator.
    for inst in function.loop_blocks(block).into_iter().flat_map(Block::insts) {
        function.set_mark(inst, CHANGED, true);
    }
}

pub fn forgo_all(function: Function) {
    function.loop_headers().into_iter().for_each(|header| forgo(function, header));
}

pub fn is_forgone(insts: &[Inst]) -> bool {
    insts.iter().any(|inst| inst.has_metadata(CHANGED))
}

pub fn holds(block: Block) -> bool {
    block.terminator().has_metadata(RESERVED)
}

pub fn is_untouched(function: Function, header: Block) -> bool {
    let insts = || function.loop_blocks(header).into_iter().flat_map(Block::insts);
    holds(header) && insts().all(|inst| inst.has_metadata(RESERVED))
}

pub fn clear(function: Function) {
    for block in function.blocks() {
        block.insts().for_each(|inst| function.set_mark(inst, CHANGED, false));
        if holds(block) {
            block.insts().for_each(|inst| function.set_mark(inst, RESERVED, false));
        }
    }
}
