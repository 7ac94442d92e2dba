//! Primitive edits. They keep LLVM's analyses in step, but not the IR valid: `crate::edit` builds
//! the whole operations from them.

use std::ffi::c_void;

use super::ffi::{collect, handle, shim};
use super::{Block, DebugUse, Function, Inst, Type, Value};

shim! {
    impl Function {
        pub(super) fn note_edit(self) = dde_note_edit;
        pub fn clone_before(self, inst: Inst, before: Inst) -> Inst = dde_clone_before;
        pub fn move_before(self, inst: Inst, before: Inst) = dde_move_before;
        /// Debug records are salvaged or ended, and any use that is left becomes poison.
        pub fn erase(self, inst: Inst) = dde_erase;
        /// Restates the debug records of `inst` in terms of its operands, or ends them.
        pub fn salvage_debug_uses(self, inst: Inst) = dde_salvage_debug_uses;
        pub fn redirect_debug_use(self, record: DebugUse, old: Value, new: Value) = dde_redirect_debug_use;
        /// Debug records follow.
        pub fn replace_all_uses(self, old: Value, new: Value) = dde_replace_all_uses;
        pub fn set_operand(self, inst: Inst, index: u32, value: Value) = dde_set_operand;
        pub fn take_name(self, value: Value, from: Value) = dde_take_name;
        /// What LLVM asks for code that moves to another block.
        pub fn drop_location(self, inst: Inst) = dde_drop_location;
        /// For code that will run where it did not.
        pub fn drop_ub_implying(self, inst: Inst) = dde_drop_ub_implying;
        pub fn drop_poison_generating(self, inst: Inst) = dde_drop_poison_generating;
        /// Drops the attributes by which a call promises that this argument is not null.
        pub fn allow_null_argument(self, call: Inst, index: u32) = dde_allow_null_argument;
        /// Leaves `kept` the flags, attributes, metadata and alignment that hold for both. The two
        /// must be the same operation.
        pub fn intersect(self, kept: Inst, other: Inst) = dde_intersect;
        pub fn copy_metadata(self, to: Inst, from: Inst, kind: &str) = dde_copy_metadata;
        pub fn insert_phi(self, block: Block, ty: Type) -> Inst = dde_insert_phi;
        /// Adds one entry for each edge from the block.
        pub fn add_incoming(self, phi: Inst, value: Value, from: Block) = dde_add_incoming;
        /// `base` plus a number of bytes, with no flags.
        pub fn offset_before(self, base: Value, offset: i64, before: Inst) -> Value = dde_offset_before;

        /// Puts a block on all the edges between two reachable blocks. Passes use `Cfg::split_edge`.
        pub fn split_edge(self, from: Block, to: Block) -> Block = dde_split_edge;

        // After any of these, a `Cfg` is outdated.

        /// Moves `inst` and what follows it to a new block, and jumps there.
        pub fn split_block_before(self, inst: Inst) -> Block = dde_split_block_before;
        /// An empty block, laid out before `next`.
        pub fn new_block_before(self, next: Block) -> Block = dde_new_block_before;
        /// Replaces the terminator, if there is one. Phis are left to the caller.
        pub fn end_with_jump(self, block: Block, to: Block) -> Inst = dde_end_with_jump;
        pub fn end_with_branch(self, block: Block, condition: Value, then: Block, otherwise: Block) -> Inst
            = dde_end_with_branch;
        /// Leaves each phi of `block` at most `keep` entries for `from`.
        pub fn remove_incoming(self, block: Block, from: Block, keep: u32) = dde_remove_incoming;
        /// Erases blocks that no other block branches to, and their entries in phis.
        pub fn erase_blocks(self, blocks: &[Block]) = dde_erase_blocks;
    }
}

handle!(Updater(c_void));

shim! {
    impl Type {
        fn new_updater(self, name: &str) -> Updater = dde_ssa_new;
    }
}

shim! {
    impl Updater {
        fn delete(self) = dde_ssa_delete;
        fn define(self, block: Block, value: Value) = dde_ssa_define;
        fn at_entry(self, block: Block) -> Value = dde_ssa_at_entry;
        fn at_exit(self, block: Block) -> Value = dde_ssa_at_exit;
        fn write_phis(self, to: &mut Vec<Inst>) = dde_ssa_phis;
    }
}

/// A variable with several definitions, put into SSA form by LLVM's `SSAUpdater`. Give all the
/// definitions first; each question then adds the phis that it needs.
pub struct SsaVariable {
    function: Function,
    updater: Updater,
}

impl SsaVariable {
    pub fn new(function: Function, ty: Type, name: &str) -> Self {
        Self { function, updater: ty.new_updater(name) }
    }

    /// The value at the end of the block.
    pub fn define(&mut self, block: Block, value: Value) {
        self.updater.define(block, value);
    }

    /// The value on entering the block, above its own definition.
    pub fn at_entry(&mut self, block: Block) -> Value {
        self.function.note_edit();
        self.updater.at_entry(block)
    }

    pub fn at_exit(&mut self, block: Block) -> Value {
        self.function.note_edit();
        self.updater.at_exit(block)
    }

    /// The phis added so far.
    pub fn phis(&self) -> Vec<Inst> {
        collect(|to| self.updater.write_phis(to))
    }
}

impl Drop for SsaVariable {
    fn drop(&mut self) {
        self.updater.delete();
    }
}
