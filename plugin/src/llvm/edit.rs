//! Primitive edits. They keep LLVM's analyses in step and each instruction well formed, but not the
//! function in SSA form: `edit` builds the whole operations from them.

use std::ffi::c_void;
use std::ptr;

use inkwell::llvm_sys::core::*;
use rustc_hash::FxHashSet;

use super::ffi::{Lower, c_api, collect, handle, shim};
use super::{Block, Function, Inst, Opcode, Type, Value};

shim! {
    impl Function {
        pub(super) fn note_edit(self, to_control_flow: bool) = dde_note_edit;
        fn clone_unchecked(self, inst: Inst, before: Inst) -> Inst = dde_clone_before;
        fn move_unchecked(self, inst: Inst, before: Inst) = dde_move_before;
        pub(super) fn erase_unchecked(self, inst: Inst) = dde_erase;
        fn intersect_unchecked(self, kept: Inst, other: Inst) = dde_intersect;
        fn allow_null_unchecked(self, call: Inst, index: u32) = dde_allow_null_argument;
        fn insert_phi_unchecked(self, block: Block, ty: Type) -> Inst = dde_insert_phi;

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
    pub fn clone_before(self, inst: Inst, before: Inst) -> Inst {
        assert!(inst.is_movable() && before.is_insertion_point());
        self.clone_unchecked(inst, before)
    }

    pub fn move_before(self, inst: Inst, before: Inst) {
        assert!(inst.is_movable() && before.is_insertion_point() && inst != before);
        self.move_unchecked(inst, before);
    }

    /// Debug records are salvaged or ended, and any use that is left becomes poison.
    pub fn erase(self, inst: Inst) {
        assert!(inst.is_phi() || inst.is_movable());
        self.erase_unchecked(inst);
    }

    /// Debug records follow.
    pub fn replace_all_uses(self, old: Inst, new: Value) {
        assert!(old.ty() == new.ty() && *old != new);
        self.note_edit(false);
        c_api!(LLVMReplaceAllUsesWith(old, new.lower().0.as_ptr()));
    }

    /// The operand must be data, and free to vary.
    pub fn set_operand(self, inst: Inst, index: u32, value: Value) {
        let old = inst.operand(index);
        if old != value {
            assert!(
                old.ty() == value.ty() && old.ty().is_data() && inst.may_replace_operand(index)
            );
            self.note_edit(false);
            c_api!(LLVMSetOperand(inst, index, value.lower().0.as_ptr()));
        }
    }

    /// Drops the attributes by which a call promises that this argument is not null.
    pub fn allow_null_argument(self, call: Inst, index: u32) {
        assert!(call.callee().is_some() && index < call.operand_count());
        self.allow_null_unchecked(call, index);
    }

    /// Leaves `kept` the flags, attributes, metadata and alignment that hold for both. The two
    /// must be the same operation.
    pub fn intersect(self, kept: Inst, other: Inst) {
        assert!(kept.opcode() == other.opcode() && kept.ty() == other.ty());
        self.intersect_unchecked(kept, other);
    }

    pub fn copy_metadata(self, to: Inst, from: Inst, kind: &str) {
        self.note_edit(to.is_terminator());
        let kind = to.metadata_kind(kind);
        let node = c_api!(LLVMGetMetadata(from, kind));
        c_api!(LLVMSetMetadata(to, kind, node));
    }

    /// Adds or removes empty metadata of a kind that LLVM does not know. No analysis can tell, so it
    /// counts as no edit.
    pub fn set_mark(self, inst: Inst, kind: &str, is_set: bool) {
        assert!(kind.starts_with("dde."));
        self.set_empty_metadata(inst, kind, is_set);
    }

    /// Says what `__builtin_unpredictable` does.
    pub fn mark_unpredictable(self, select: Inst) {
        assert_eq!(select.opcode(), Opcode::Select);
        self.note_edit(false);
        self.set_empty_metadata(select, "unpredictable", true);
    }

    fn set_empty_metadata(self, inst: Inst, kind: &str, is_set: bool) {
        let (kind, context) = (inst.metadata_kind(kind), c_api!(LLVMGetTypeContext(inst.ty())));
        // SAFETY: the node has no operands to read.
        let empty = || unsafe {
            LLVMMetadataAsValue(context, LLVMMDNodeInContext2(context, ptr::null_mut(), 0))
        };
        let node = if is_set { empty() } else { ptr::null_mut() };
        c_api!(LLVMSetMetadata(inst, kind, node));
    }

    pub fn insert_phi(self, block: Block, ty: Type) -> Inst {
        assert!(ty.is_data());
        self.insert_phi_unchecked(block, ty)
    }

    /// Adds one entry for each edge from the block.
    pub fn add_incoming(self, phi: Inst, value: Value, from: Block) {
        assert!(phi.opcode() == Opcode::Phi && phi.ty() == value.ty());
        self.note_edit(false);
        for _ in from.successors().filter(|&to| to == phi.block()) {
            c_api!(LLVMAddIncoming(phi, &mut value.lower().0.as_ptr(), &mut from.0.as_ptr(), 1));
        }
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
        self.function.note_edit(false);
        self.without_flags(self.updater.at_entry(block))
    }

    pub fn at_exit(&mut self, block: Block) -> Value {
        self.function.note_edit(false);
        self.without_flags(self.updater.at_exit(block))
    }

    /// The phis added so far.
    pub fn phis(&self) -> Vec<Inst> {
        collect(|to| self.updater.write_phis(to))
    }

    fn may_have_flags(&self) -> bool {
        self.ty.int_width().is_none() && !self.ty.is_pointer()
    }

    /// The updater takes an old phi with the right inputs in place of a new one, even if fast-math
    /// flags make it poison where the variable is not.
    fn without_flags(&mut self, value: Value) -> Value {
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
