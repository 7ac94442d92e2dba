//! LLVM's analyses of control flow and of the target.

use std::iter::successors;

use super::ffi::{collect, shim};
use super::{Block, Function, Inst, Value};

shim! {
    impl Function {
        pub fn immediate_dominator(self, block: Block) -> Option<Block> = dde_immediate_dominator;
        /// Whether `def` is available just before `at`. For blocks, ask the `Cfg`.
        pub fn dominates(self, def: Value, at: Inst) -> bool = dde_dominates;
        /// The header of the innermost natural loop around the block.
        pub fn loop_header(self, block: Block) -> Option<Block> = dde_loop_header;
        /// The header of the loop around that loop.
        pub fn parent_loop_header(self, block: Block) -> Option<Block> = dde_parent_loop_header;
        fn write_loop_blocks(self, block: Block, to: &mut Vec<Block>) = dde_loop_blocks;
        /// Runs of the block for each run of the entry. `Cfg::frequency` survives edge splits.
        pub fn block_frequency(self, block: Block) -> f64 = dde_block_frequency;
        pub fn successor_probability(self, block: Block, index: u32) -> f64 = dde_successor_probability;
        /// About the number of machine instructions.
        pub fn size_cost(self, inst: Inst) -> u32 = dde_size_cost;
        pub fn register_count(self, vector: bool) -> u32 = dde_register_count;
        pub fn is_lowered_to_call(self, inst: Inst) -> bool = dde_is_lowered_to_call;
        /// True on GPUs, where threads in lockstep pay for both sides of a branch.
        pub fn has_branch_divergence(self) -> bool = dde_has_branch_divergence;
    }
}

impl Function {
    /// The blocks of the innermost natural loop around the block, header first.
    pub fn loop_blocks(self, block: Block) -> Vec<Block> {
        collect(|to| self.write_loop_blocks(block, to))
    }

    /// The headers of all natural loops around the block, innermost first.
    pub fn loop_headers_around(self, block: Block) -> impl Iterator<Item = Block> {
        successors(self.loop_header(block), move |&header| self.parent_loop_header(header))
    }
}
