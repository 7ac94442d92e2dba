//! The functions of the module as callers see them: their linkage, their bodies, and inlining.

use std::iter::successors;

use inkwell::GlobalVisibility;
use inkwell::llvm_sys::LLVMCallConv;
use inkwell::llvm_sys::core::*;
use inkwell::values::BasicValue;

use super::ffi::{c_api, shim};
use super::{Block, Callee, Function, Inst, Symbol, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Linkage {
    /// Only this module can refer to it.
    Local,
    External,
    /// Other files may define it too, with the same meaning.
    Equivalent,
    /// Another file may define it differently.
    Weak,
    Other,
}

shim! {
    impl Symbol {
        /// Whether the back end must allow for a body in another library.
        pub fn is_preemptible(self) -> bool = dde_is_preemptible;
    }

    impl Function {
        /// Whether LLVM knows it as a part of the C library or of the C++ runtime.
        pub fn is_library_function(self, symbol: Symbol) -> bool = dde_is_library_function;
        /// False under `-ffreestanding` and `-fno-builtin`.
        pub fn is_hosted(self) -> bool = dde_is_hosted;
        /// One whose body could take the place of the call: no linker gives it a body that means something else.
        pub fn inlinable_callee(self, call: Inst) -> Option<Callee> = dde_inlinable_callee;
        fn is_inline_viable(self, call: Inst) -> bool = dde_is_inline_viable;
        fn allows_inlining_unchecked(self, call: Inst) -> bool = dde_attributes_allow_inlining;
        /// Inlines the call when the pass has ended. Until then it must keep its callee.
        pub fn inline_when_done(self, call: Inst) = dde_inline_when_done
            requires self.can_inline(call);
    }
}

impl Symbol {
    pub(super) fn value(self) -> Value {
        Value::from_raw(self.as_ptr())
    }

    /// `read` must not edit.
    pub fn with_name<T>(self, read: impl FnOnce(&[u8]) -> T) -> T {
        self.value().with_name(read)
    }

    pub fn name(self) -> String {
        self.value().name()
    }

    pub fn is_defined(self) -> bool {
        !self.0.as_global_value().is_declaration()
    }

    pub fn linkage(self) -> Linkage {
        use inkwell::module::Linkage::*;
        match self.0.get_linkage() {
            Internal | Private => Linkage::Local,
            External => Linkage::External,
            LinkOnceODR | WeakODR => Linkage::Equivalent,
            LinkOnceAny | WeakAny => Linkage::Weak,
            _ => Linkage::Other,
        }
    }

    pub fn is_local(self) -> bool {
        self.linkage() == Linkage::Local
    }

    /// Whether the linker may list it among the dynamic symbols.
    pub fn may_be_exported(self) -> bool {
        !self.is_local() && self.0.as_global_value().get_visibility() != GlobalVisibility::Hidden
    }

    /// Whether it is called as C functions are, or by LLVM's `fastcc`.
    pub fn has_plain_convention(self) -> bool {
        is_plain_convention(self.0.get_call_conventions())
    }

    /// How often the module refers to it, counted up to `most`.
    pub fn count_uses(self, most: usize) -> usize {
        let first = self.0.as_global_value().get_first_use();
        successors(first, |last| last.get_next_use()).take(most).count()
    }

    pub fn parameters(self) -> impl Iterator<Item = Value> {
        (0..self.0.count_params())
            .map(move |index| Value::from_raw(c_api!(LLVMGetParam(self, index))))
    }

    /// None for a declaration.
    pub fn blocks(self) -> impl Iterator<Item = Block> {
        let first = self.0.get_first_basic_block().map(Block);
        successors(first, |block| Block::wrap(c_api!(LLVMGetNextBasicBlock(block))))
    }

    pub fn insts(self) -> impl Iterator<Item = Inst> {
        self.blocks().flat_map(Block::insts)
    }
}

impl Inst {
    /// As [`Symbol::has_plain_convention`], for a call.
    pub fn has_plain_convention(self) -> bool {
        is_plain_convention(self.call_site().get_call_convention())
    }
}

impl Function {
    /// Whether LLVM can inline the call, and neither `noinline` nor a section forbids that. It cannot
    /// within a walk of the call graph, which would miss the new calls.
    pub fn can_inline(self, call: Inst) -> bool {
        self.may_add_functions()
            && self.inlinable_callee(call).is_some()
            && self.is_inline_viable(call)
    }

    /// Whether LLVM's inliner and the target find nothing against it in the attributes of the call, its
    /// callee and this function.
    pub fn attributes_allow_inlining(self, call: Inst) -> bool {
        self.inlinable_callee(call).is_some() && self.allows_inlining_unchecked(call)
    }
}

fn is_plain_convention(number: u32) -> bool {
    [LLVMCallConv::LLVMCCallConv as u32, LLVMCallConv::LLVMFastCallConv as u32].contains(&number)
}
