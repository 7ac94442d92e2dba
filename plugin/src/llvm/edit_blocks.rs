//! Primitive edits to the control flow. All but `split_edge` outdate a `Cfg`.

use inkwell::llvm_sys::core::LLVMSetSuccessor;

use super::ffi::{Lower, c_api, shim};
use super::{Block, Builder, Function, Inst, Opcode, Value};

shim! {
    impl Function {
        fn split_edge_unchecked(self, from: Block, to: Block) -> Block = dde_split_edge;
        /// Moves `inst` and what follows it to a new block, and jumps there.
        pub fn split_block_before(self, inst: Inst) -> Block = dde_split_block_before
            requires inst.is_insertion_point();
        /// Erases blocks that no other block branches to, and their entries in phis.
        pub fn erase_blocks(self, blocks: &[Block]) = dde_erase_blocks
            requires blocks.iter().all(|block| block.lower() != self.entry());
        fn append_copy(self, block: Block, terminator: Inst) -> Inst = dde_append_copy;
        fn copy_location(self, to: Inst, from: Inst) = dde_copy_location;
        /// Leaves each phi of `block` at most `keep` entries for `from`.
        pub fn remove_incoming(self, block: Block, from: Block, keep: u32) = dde_remove_incoming;
        /// Takes the edges to `targets` out of a switch; a default among them leads to `unreachable`
        /// instead. Phis are left to the caller, and a `Cfg` is outdated.
        pub fn remove_cases(self, switch: Inst, targets: &[Block]) = dde_remove_cases
            requires switch.opcode() == Opcode::Switch;
    }
}

impl Function {
    /// Puts a block on all the edges between two reachable blocks. Passes use `Cfg::split_edge`.
    pub fn split_edge(self, from: Block, to: Block) -> Block {
        assert!(from == self.entry() || self.immediate_dominator(from).is_some());
        assert!(from.successors().any(|next| next == to) && !to.is_eh_pad());
        self.split_edge_unchecked(from, to)
    }

    /// An empty block, laid out before `next`.
    pub fn new_block_before(self, next: Block) -> Block {
        self.note_edit(true);
        Block(next.0.get_context().prepend_basic_block(next.lower().0, ""))
    }

    /// Replaces the terminator, if there is one. Phis are left to the caller.
    pub fn end_with_jump(self, block: Block, to: Block) -> Inst {
        self.end_with(block, |builder| builder.jump(to))
    }

    pub fn end_with_branch(
        self,
        block: Block,
        condition: Value,
        then: Block,
        otherwise: Block,
    ) -> Inst {
        self.end_with(block, |builder| builder.branch(condition, then, otherwise))
    }

    /// Ends the block with a copy of a branch or a switch. Phis are left to the caller.
    pub fn end_with_copy(self, block: Block, terminator: Inst) -> Inst {
        assert!(matches!(terminator.opcode(), Opcode::Br | Opcode::Switch));
        self.end_with(block, |_| self.append_copy(block, terminator))
    }

    /// Has each edge from `from` to `old` lead to `new`. Phis are left to the caller.
    pub fn redirect(self, from: Block, old: Block, new: Block) {
        assert!(!old.is_eh_pad() && !new.is_eh_pad() && new != self.entry());
        self.note_edit(true);
        for (index, _) in (0..).zip(from.successors()).filter(|&(_, to)| to == old) {
            c_api!(LLVMSetSuccessor(from.terminator(), index, new.lower().as_ptr()));
        }
    }

    fn end_with(self, block: Block, build: impl FnOnce(&Builder) -> Inst) -> Inst {
        self.note_edit(true);
        let old = block.0.get_terminator().map(Inst);
        let new = build(&Builder::at_end(self, block));
        if let Some(old) = old {
            self.copy_location(new, old);
            self.erase_unchecked(old);
        }
        new
    }
}
