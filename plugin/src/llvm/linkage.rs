//! How a call reaches a function in another file.
//!
//! The binding of a symbol belongs to the module. No analysis can tell, so a change counts as no edit.

use inkwell::llvm_sys::LLVMValue;

use super::ffi::{handle, shim};
use super::function::Module;
use super::{Function, Inst, Value};

handle!(
    /// A function that is called by its name, whether or not the module has its body.
    Symbol(LLVMValue)
);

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
        /// Whether it can only become part of a position-independent executable.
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

impl Inst {
    pub fn called_symbol(self) -> Option<Symbol> {
        self.callee().filter(|callee| callee.is_function()).map(|callee| Symbol(callee.0))
    }
}

impl Symbol {
    pub fn is_defined(self) -> bool {
        Value(self.0).is_defined_function()
    }

    /// `read` must not edit.
    pub fn with_name<T>(self, read: impl FnOnce(&[u8]) -> T) -> T {
        Value(self.0).with_name(read)
    }
}
