//! How a call reaches a function in another file.
//!
//! The binding of a symbol belongs to the module. No analysis can tell, so a change counts as no edit.

use inkwell::llvm_sys::core::{LLVMGetFunctionCallConv, LLVMGetLinkage};
use inkwell::llvm_sys::{LLVMLinkage, LLVMValue};

use super::ffi::{c_api, handle, shim};
use super::function::blocks_of;
use super::prototype::is_plain_convention;
use super::{Block, Function, Inst, Module, Value};

handle!(
    /// A function that is called by its name, whether or not the module has its body.
    Symbol(LLVMValue)
);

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
        /// Whether calls read its address from the GOT, and do not go by the PLT.
        pub fn is_bound_early(self) -> bool = dde_is_bound_early;
        pub fn set_bound_early(self, is_early: bool) = dde_set_bound_early;
    }
}

shim! {
    impl Module {
        /// Whether it is built with `-fPIE`. It may still end up in a shared library.
        pub fn is_for_pie(self) -> bool = dde_is_for_pie;
        /// The same as [`Symbol::is_bound_early`], for the calls that the back end makes, as of `memcpy`.
        pub fn binds_runtime_early(self) -> bool = dde_binds_runtime_early;
        pub fn bind_runtime_early(self) = dde_bind_runtime_early;
    }
}

shim! {
    impl Function {
        /// Whether LLVM knows it as a part of the C library or of the C++ runtime.
        pub fn is_library_function(self, symbol: Symbol) -> bool = dde_is_library_function;
        /// False under `-ffreestanding` and `-fno-builtin`.
        pub fn is_hosted(self) -> bool = dde_is_hosted;
    }
}

impl Function {
    pub fn symbol(self) -> Symbol {
        Symbol(self.raw().0)
    }
}

impl Inst {
    pub fn called_symbol(self) -> Option<Symbol> {
        self.callee().filter(|callee| callee.is_function()).map(|callee| Symbol(callee.0))
    }
}

impl Symbol {
    pub fn is_defined(self) -> bool {
        Value(self.0).is_defined_function()
    }

    pub fn linkage(self) -> Linkage {
        use LLVMLinkage::*;
        match c_api!(LLVMGetLinkage(self)) {
            LLVMInternalLinkage | LLVMPrivateLinkage => Linkage::Local,
            LLVMExternalLinkage => Linkage::External,
            LLVMLinkOnceODRLinkage | LLVMWeakODRLinkage => Linkage::Equivalent,
            LLVMLinkOnceAnyLinkage | LLVMWeakAnyLinkage => Linkage::Weak,
            _ => Linkage::Other,
        }
    }

    /// Whether it is called as C functions are, or by LLVM's `fastcc`.
    pub fn has_plain_convention(self) -> bool {
        is_plain_convention(c_api!(LLVMGetFunctionCallConv(self)))
    }

    /// None for a declaration.
    pub fn blocks(self) -> impl Iterator<Item = Block> {
        blocks_of(Value(self.0))
    }

    /// `read` must not edit.
    pub fn with_name<T>(self, read: impl FnOnce(&[u8]) -> T) -> T {
        Value(self.0).with_name(read)
    }
}
