//! What the plugin tells LLVM's later passes: hints on loops, and options of the back end.

use std::ffi::CStr;

use super::ffi::{Lower, Str, shim};
use super::{Block, Function};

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

    impl Function {
        /// No analysis goes by it without a profile's summary, so it counts as no edit.
        pub fn set_entry_count(self, count: u64) = dde_set_entry_count;
        /// Whether the name of one of the loop's hints starts so.
        pub fn loop_has_hint(self, header: Block, prefix: &str) -> bool = dde_loop_has_hint
            requires self.is_header(header);
        /// No analysis reads a hint, so it counts as no edit.
        pub fn add_loop_hint(self, header: Block, name: &'static CStr) = dde_loop_add_hint
            requires self.is_header(header);
    }
}
