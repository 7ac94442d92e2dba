//! The metadata of instructions: branch weights, alias tags and the plugin's own marks.

use std::ptr;

use inkwell::llvm_sys::core::{LLVMGetOperand, LLVMSetMetadata};
use inkwell::values::{AsValueRef, MetadataValue};

use super::ffi::{Lower, c_api};
use super::{Function, Inst, Opcode, Value};

impl Inst {
    fn metadata(self, kind: &str) -> Option<MetadataValue<'static>> {
        // To find the kind by its name takes longer than all the rest.
        self.0.has_metadata().then(|| self.0.get_metadata(self.ty().context().get_kind_id(kind)))?
    }

    /// inkwell's cannot remove any.
    fn set_metadata(self, kind: &str, node: Option<MetadataValue>) {
        let kind = self.ty().context().get_kind_id(kind);
        let node = node.map_or(ptr::null_mut(), |node| node.as_value_ref());
        c_api!(LLVMSetMetadata(self, kind, node));
    }

    pub fn has_metadata(self, kind: &str) -> bool {
        self.metadata(kind).is_some()
    }

    /// The weights of the true and the false side of a branch or a select.
    pub fn weights(self) -> Option<[u32; 2]> {
        let node = self.metadata("prof")?;
        // A name comes first, and a second one if the weights are from `__builtin_expect`.
        let first = node.get_node_size()?.checked_sub(2)? as u32;
        let node = Value::from_raw(node.as_value_ref());
        let weight = |index| Value::wrap(c_api!(LLVMGetOperand(node, index)))?.as_int();
        Some([weight(first)? as u32, weight(first + 1)? as u32])
    }

    /// The probability of the true side of a select or branch that carries weights.
    pub fn weight_of_true(self) -> Option<f64> {
        let [yes, no] = self.weights()?.map(f64::from);
        (yes + no > 0.0).then(|| yes / (yes + no))
    }
}

impl Function {
    /// Sets or removes the weights of a conditional branch or a select.
    pub fn set_weights(self, inst: Inst, weights: Option<[u32; 2]>) {
        assert!(inst.opcode() != Opcode::Switch && inst.condition().is_some());
        // LLVM keeps its frequencies across any lesser edit.
        self.note_edit(inst.is_terminator());
        let context = inst.ty().context();
        let node = weights.map(|weights| {
            let [yes, no] = weights.map(|it| context.i32_type().const_int(it.into(), false).into());
            context.metadata_node(&[context.metadata_string("branch_weights").into(), yes, no])
        });
        inst.set_metadata("prof", node);
    }

    pub fn copy_metadata(self, to: Inst, from: Inst, kind: &str) {
        self.note_edit(to.is_terminator());
        to.set_metadata(kind, from.metadata(kind));
    }

    /// Adds or removes empty metadata of a kind that LLVM does not know. No analysis can tell, so it
    /// counts as no edit.
    pub fn set_mark(self, inst: Inst, kind: &str, is_set: bool) {
        assert!(kind.starts_with("dde."));
        if is_set || inst.0.has_metadata() {
            inst.set_metadata(kind, is_set.then(|| inst.ty().context().metadata_node(&[])));
        }
    }

    /// Says what `__builtin_unpredictable` does.
    pub fn mark_unpredictable(self, choice: Inst) {
        assert!(choice.condition().is_some());
        self.note_edit(false);
        choice.set_metadata("unpredictable", Some(choice.ty().context().metadata_node(&[])));
    }

    /// Takes an access out of every `noalias` scope, which only loses knowledge.
    pub fn drop_alias_scopes(self, access: Inst) {
        self.note_edit(false);
        access.set_metadata("alias.scope", None);
        access.set_metadata("noalias", None);
    }

    pub fn drop_type_tags(self, access: Inst) {
        self.note_edit(false);
        ["tbaa", "tbaa.struct"].iter().for_each(|kind| access.set_metadata(kind, None));
    }

    /// Drops its type tags, its `noalias` scopes, and what else it promises of the memory that it touches.
    pub fn drop_alias_tags(self, inst: Inst) {
        self.drop_alias_scopes(inst.lower());
        self.drop_type_tags(inst);
        for kind in [
            "noalias.addrspace",
            "invariant.load",
            "invariant.group",
            "llvm.access.group",
            "nontemporal",
        ] {
            inst.set_metadata(kind, None);
        }
    }
}
