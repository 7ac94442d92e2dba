//! LLVM's analyses of control flow, of values and of the target.

use std::iter::successors;

use super::ffi::shim;
use super::{Block, Function, Inst, Type, Value};

shim! {
    impl Function {
        pub fn immediate_dominator(self, block: Block) -> Option<Block> = dde_immediate_dominator;
        /// Whether `def` is available just before `at`. For blocks, ask the `Cfg`.
        pub fn dominates(self, def: Value, at: Inst) -> bool = dde_dominates;
        /// The header of the innermost natural loop around the block.
        pub fn loop_header(self, block: Block) -> Option<Block> = dde_loop_header;
        /// The header of the loop around that loop.
        pub fn parent_loop_header(self, block: Block) -> Option<Block> = dde_parent_loop_header;
        /// The blocks of the innermost natural loop around the block, header first.
        pub fn loop_blocks(self, block: Block) -> Vec<Block> = list(dde_loop_blocks);
        fn loops_in_preorder(self) -> Vec<Block> = list(dde_loop_headers);
        /// Runs of the block for each run of the entry. `Cfg::frequency` survives edge splits.
        pub fn block_frequency(self, block: Block) -> f64 = dde_block_frequency;
        pub fn successor_probability(self, block: Block, index: u32) -> f64 = dde_successor_probability;
        /// About the number of machine instructions.
        pub fn size_cost(self, inst: Inst) -> u32 = dde_size_cost;
        pub fn register_count(self, vector: bool) -> u32 = dde_register_count;
        pub fn is_lowered_to_call(self, inst: Inst) -> bool = dde_is_lowered_to_call;
        /// True on GPUs, where threads in lockstep pay for both sides of a branch.
        pub fn has_branch_divergence(self) -> bool = dde_has_branch_divergence;
        /// Whether the target holds values of this type in registers as they are.
        pub fn is_legal(self, ty: Type) -> bool = dde_function_is_legal_type;
        /// Whether a defined run that gets to `at` has neither undef nor poison in the value.
        pub fn is_defined_at(self, value: Value, at: Inst) -> bool = dde_is_defined_at;
        fn fold_unchecked(self, inst: Inst, operands: &[Value]) -> Option<Value> = dde_fold;
    }
}

impl Function {
    /// The headers of all natural loops around the block, innermost first.
    pub fn loop_headers_around(self, block: Block) -> impl Iterator<Item = Block> {
        successors(self.loop_header(block), move |&header| self.parent_loop_header(header))
    }

    /// The headers of the natural loops, each before those inside it. It is far cheaper than a `Cfg`.
    pub fn loop_headers(self) -> Vec<Block> {
        if self.blocks().nth(1).is_none() {
            return Vec::new();
        }
        self.loops_in_preorder()
    }

    pub(super) fn is_header(self, block: Block) -> bool {
        self.loop_header(block) == Some(block)
    }

    /// What `inst` gives for these constants in place of its operands, if that is the same on
    /// every machine.
    pub fn fold(self, inst: Inst, operands: &[Value]) -> Option<Value> {
        let fits = |(old, new): (Value, &Value)| new.is_constant() && old.ty() == new.ty();
        assert_eq!(operands.len(), inst.operand_count() as usize);
        assert!(inst.operands().zip(operands).all(fits));
        self.fold_unchecked(inst, operands)
    }
}
