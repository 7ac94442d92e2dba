//! Edits to what fills and copies memory.

use super::ffi::shim;
use super::{Function, Inst, Value};

shim! {
    impl Function {
        fn narrow_fill_unchecked(self, fill: Inst, offset: u64, length: u64) = dde_narrow_fill;
        fn known_alignment_unchecked(self, pointer: Value) -> u64 = dde_known_alignment;
        fn alignment_unchecked(self, operation: Inst, operand: u32) -> u64 = dde_alignment_of_operand;
        fn limit_alignment_unchecked(self, write: Inst, bytes: u64) = dde_limit_alignment;
        /// Drops its type tags, its `noalias` scopes, and what else it promises of the memory that it touches.
        pub fn drop_alias_tags(self, inst: Inst) = dde_drop_alias_tags;
        /// Withdraws the promises of the function and its arguments that some memory is only written.
        pub fn allow_reads_of_what_is_written(self) = dde_allow_reads_of_what_is_written;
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

    pub fn known_alignment(self, pointer: Value) -> u64 {
        assert!(pointer.ty().is_pointer());
        self.known_alignment_unchecked(pointer)
    }

    /// What a block operation promises of the address of its target (0) or source (1).
    pub fn alignment_of_operand(self, operation: Inst, operand: u32) -> u64 {
        assert!(operation.is_block_operation() && operand < 2);
        self.alignment_unchecked(operation, operand)
    }

    /// Has a load, a store or both sides of a block operation promise no more than that.
    pub fn limit_alignment(self, write: Inst, bytes: u64) {
        assert!(bytes.is_power_of_two());
        self.limit_alignment_unchecked(write, bytes);
    }

    /// A `malloc` of so many bytes, to take the place of a `calloc`.
    pub fn malloc_before(self, calloc: Inst, bytes: u64) -> Value {
        assert!(self.is_replaceable_calloc(calloc));
        self.malloc_before_unchecked(calloc.operand(0).ty().int(bytes as i64), calloc)
    }
}
