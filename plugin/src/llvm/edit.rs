//! Primitive edits. They keep LLVM's analyses in step and each instruction well formed, but not the
//! function in SSA form: `edit` builds the whole operations from them.

use std::ffi::c_void;

use inkwell::llvm_sys::core::*;
use rustc_hash::FxHashSet;

use super::ffi::{Lower, c_api, handle, shim};
use super::{Block, Function, Inst, Opcode, Type, Value};

shim! {
    impl Function {
        pub(super) fn note_edit(self, to_control_flow: bool) = dde_note_edit;
        pub fn clone_before(self, inst: Inst, before: Inst) -> Inst = dde_clone_before
            requires inst.is_movable() && before.is_insertion_point();
        pub fn move_before(self, inst: Inst, before: Inst) = dde_move_before
            requires inst.is_movable() && before.is_insertion_point() && inst != before;
        pub(super) fn erase_unchecked(self, inst: Inst) = dde_erase;
        /// Leaves `kept` the flags, attributes, metadata and alignment that hold for both. The two
        /// must be the same operation.
        pub fn intersect(self, kept: Inst, other: Inst) = dde_intersect
            requires kept.opcode() == other.opcode() && kept.ty() == other.ty();
        pub fn insert_phi(self, block: Block, ty: Type) -> Inst = dde_insert_phi
            requires ty.is_data();

        /// Restates the debug records of `inst` in terms of its operands, or ends them.
        pub fn salvage_debug_uses(self, inst: Inst) = dde_salvage_debug_uses;
        /// Has the debug records that stand before `at` mention `new` in place of `old`.
        pub fn redirect_debug_uses(self, at: Inst, old: Value, new: Value) = dde_redirect_debug_uses;
        pub fn take_name(self, value: Value, from: Value) = dde_take_name;
        /// What LLVM asks for code that moves to another block.
        pub fn drop_location(self, inst: Inst) = dde_drop_location;
        /// For code that will run where it did not.
        pub fn drop_ub_implying(self, inst: Inst) = dde_drop_ub_implying;
        pub fn drop_poison_generating(self, inst: Inst) = dde_drop_poison_generating;
        /// Leaves a `memset`, `memcpy` or `memmove` only `length` of its bytes, from `offset` on.
        pub fn narrow_fill(self, fill: Inst, offset: u64, length: u64) = dde_narrow_fill
            requires fill.is_block_operation();
        /// Withdraws the promises of the function and its arguments that some memory is only written.
        pub fn allow_reads_of_what_is_written(self) = dde_allow_reads_of_what_is_written;
        /// A call to `calloc`, in a function that may call `malloc`.
        pub fn is_replaceable_calloc(self, inst: Inst) -> bool = dde_is_replaceable_calloc;
        fn malloc_before_unchecked(self, bytes: Value, before: Inst) -> Value = dde_malloc_before;
    }
}

impl Inst {
    /// Whether it stands below the phis and the landing pad of its block.
    pub(super) fn is_insertion_point(self) -> bool {
        !self.is_erased() && !self.is_phi() && !self.is_eh_pad()
    }

    fn is_movable(self) -> bool {
        self.is_insertion_point() && !self.is_terminator()
    }
}

impl Function {
    /// Debug records are salvaged or ended, and any use that is left becomes poison.
    pub fn erase(self, inst: Inst) {
        assert!(inst.is_phi() || inst.is_movable());
        self.erase_unchecked(inst);
    }

    /// Debug records follow.
    pub fn replace_all_uses(self, old: Inst, new: Value) {
        assert!(old.ty() == new.ty() && *old != new);
        self.note_edit(false);
        c_api!(LLVMReplaceAllUsesWith(old, new.lower().as_ptr()));
    }

    /// The operand must be data, and free to vary.
    pub fn set_operand(self, inst: Inst, index: u32, value: Value) {
        let old = inst.operand(index);
        if old != value {
            assert!(
                old.ty() == value.ty() && old.ty().is_data() && inst.may_replace_operand(index)
            );
            self.note_edit(false);
            c_api!(LLVMSetOperand(inst, index, value.lower().as_ptr()));
        }
    }

    /// Adds one entry for each edge from the block.
    pub fn add_incoming(self, phi: Inst, value: Value, from: Block) {
        assert!(phi.opcode() == Opcode::Phi && phi.ty() == value.ty());
        self.note_edit(false);
        for _ in from.successors().filter(|&to| to == phi.block()) {
            c_api!(LLVMAddIncoming(phi, &mut value.lower().as_ptr(), &mut from.as_ptr(), 1));
        }
    }

    /// A `malloc` of so many bytes, to take the place of a `calloc`.
    pub fn malloc_before(self, calloc: Inst, bytes: u64) -> Value {
        assert!(self.is_replaceable_calloc(calloc));
        self.malloc_before_unchecked(calloc.operand(0).ty().int(bytes as i64), calloc)
    }
}

handle!(Updater(c_void));

shim! {
    impl Type {
        fn new_updater(self, name: &str) -> Updater = dde_ssa_new;
    }

    impl Updater {
        fn delete(self) = dde_ssa_delete;
        fn define(self, block: Block, value: Value) = dde_ssa_define;
        fn value(self, block: Block, at_exit: bool) -> Value = dde_ssa_value;
        fn phis(self) -> Vec<Inst> = list(dde_ssa_phis);
    }
}

/// A variable with several definitions, put into SSA form by LLVM's `SSAUpdater`. Give all the
/// definitions first; each question then adds the phis that it needs.
pub struct SsaVariable {
    function: Function,
    ty: Type,
    updater: Updater,
    /// The definitions, and the phis that are known to have no flags.
    checked: FxHashSet<Value>,
}

impl SsaVariable {
    pub fn new(function: Function, ty: Type, name: &str) -> Self {
        Self { function, ty, updater: ty.new_updater(name), checked: FxHashSet::default() }
    }

    /// The value at the end of the block.
    pub fn define(&mut self, block: Block, value: Value) {
        assert_eq!(value.ty(), self.ty);
        self.checked.extend(self.may_have_flags().then_some(value));
        self.updater.define(block, value);
    }

    /// The value on entering the block, above its own definition.
    pub fn at_entry(&mut self, block: Block) -> Value {
        self.value(block, false)
    }

    pub fn at_exit(&mut self, block: Block) -> Value {
        self.value(block, true)
    }

    /// The phis added so far.
    pub fn phis(&self) -> Vec<Inst> {
        self.updater.phis()
    }

    fn may_have_flags(&self) -> bool {
        self.ty.int_width().is_none() && !self.ty.is_pointer()
    }

    /// The updater takes an old phi with the right inputs in place of a new one, even if fast-math
    /// flags make it poison where the variable is not.
    fn value(&mut self, block: Block, at_exit: bool) -> Value {
        self.function.note_edit(false);
        let value = self.updater.value(block, at_exit);
        let mut worklist = Vec::from_iter(self.may_have_flags().then_some(value));
        while let Some(next) = worklist.pop() {
            if let Some(phi) = next.as_inst().filter(|it| it.is_phi() && self.checked.insert(next))
            {
                self.function.drop_poison_generating(phi);
                worklist.extend(phi.operands());
            }
        }
        value
    }
}

impl Drop for SsaVariable {
    fn drop(&mut self) {
        self.updater.delete();
    }
}
