//! What the plugin tells LLVM's later passes: hints on loops, and options of the back end.

use std::ffi::CStr;

use super::ffi::{Lower, Str, shim};
use super::{Block, Function, Inst, Value};

/// One of the options that `-mllvm` sets. It holds for the whole process.
#[derive(Clone, Copy)]
pub struct HostOption(pub &'static str);

impl Lower for HostOption {
    type C = Str;
    fn lower(self) -> Str {
        self.0.lower()
    }
}

shim! {
    impl HostOption {
        /// How often it has been set. `None` if this LLVM has no such option.
        pub fn occurrences(self) -> Option<u64> = dde_option_occurrences;
        /// Sets it, unless someone has.
        pub fn set_default(self, value: &str) = dde_option_set_default;
    }
}

shim! {
    impl Function {
        fn has_hint_unchecked(self, header: Block, prefix: &str) -> bool = dde_loop_has_hint;
        fn add_hint_unchecked(self, header: Block, name: &'static CStr) = dde_loop_add_hint;
        fn opaque_copy_unchecked(self, value: Value, before: Inst) -> Value = dde_opaque_copy;
    }
}

impl Function {
    /// Whether the name of one of the loop's hints starts so.
    pub fn loop_has_hint(self, header: Block, prefix: &str) -> bool {
        self.has_hint_unchecked(self.checked(header), prefix)
    }

    /// The same integer, through an empty piece of assembly that no later pass can see into.
    pub fn opaque_copy(self, value: Value, before: Inst) -> Value {
        assert!(matches!(value.ty().int_width(), Some(32 | 64)) && before.is_insertion_point());
        self.opaque_copy_unchecked(value, before)
    }

    /// No analysis reads a hint, so it counts as no edit.
    pub fn add_loop_hint(self, header: Block, name: &'static CStr) {
        self.add_hint_unchecked(self.checked(header), name);
    }
}
