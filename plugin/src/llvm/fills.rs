//! Edits to calls that fill memory.

use super::ffi::shim;
use super::{Function, Inst, Value};

shim! {
    impl Function {
        /// Leaves a `memset`, `memcpy` or `memmove` only `length` of its bytes, from `offset` on.
        pub fn narrow_fill(self, fill: Inst, offset: u64, length: u64) = dde_narrow_fill;
        /// A call to `calloc` with a constant argument, in a function that may call `malloc`.
        pub fn is_replaceable_calloc(self, inst: Inst) -> bool = dde_is_replaceable_calloc;
        /// A `malloc` of as many bytes, or of more than it can give if their number overflows.
        pub fn malloc_before(self, calloc: Inst) -> Value = dde_malloc_before;
    }
}
