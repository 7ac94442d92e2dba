//! Edits to calls that fill memory.

use super::ffi::shim;
use super::{Function, Inst, Value};

shim! {
    impl Function {
        fn narrow_fill_unchecked(self, fill: Inst, offset: u64, length: u64) = dde_narrow_fill;
        /// A call to `calloc`, in a function that may call `malloc`.
        pub fn is_replaceable_calloc(self, inst: Inst) -> bool = dde_is_replaceable_calloc;
        fn malloc_before_unchecked(self, bytes: Value, before: Inst) -> Value = dde_malloc_before;
    }
}

impl Function {
    /// Leaves a `memset`, `memcpy` or `memmove` only `length` of its bytes, from `offset` on.
    pub fn narrow_fill(self, fill: Inst, offset: u64, length: u64) {
        assert!(fill.is_block_operation());
        self.narrow_fill_unchecked(fill, offset, length);
    }

    /// A `malloc` of so many bytes, to take the place of a `calloc`.
    pub fn malloc_before(self, calloc: Inst, bytes: u64) -> Value {
        assert!(self.is_replaceable_calloc(calloc));
        self.malloc_before_unchecked(calloc.operand(0).ty().int(bytes as i64), calloc)
    }
}
