//! Edits to calls that fill memory.

use super::ffi::shim;
use super::{Function, Inst};

shim! {
    impl Function {
        /// Leaves a `memset`, `memcpy` or `memmove` only `length` of its bytes, from `offset` on.
        pub fn narrow_fill(self, fill: Inst, offset: u64, length: u64) = dde_narrow_fill;
    }
}
