//! Calls that report to the counting runtime of `dde-bench waste`.

use super::ffi::shim;
use super::{Function, Inst, Type, Value};

shim! {
    impl Function {
        /// A new variable that starts as these bytes and a zero, aligned for words.
        pub fn new_bytes(self, bytes: &str) -> Value = dde_new_bytes;
        fn call_probe_unchecked(self, before: Inst, name: &str, site: Value, value: Value) = dde_call_probe;
    }
}

impl Function {
    pub fn fits_in_word(self, ty: Type) -> bool {
        (ty.is_number() || ty.is_pointer()) && self.store_size(ty).is_some_and(|bytes| bytes <= 8)
    }

    /// Calls `void name(void *site, uint64_t value)`.
    pub fn call_probe(self, before: Inst, name: &str, site: Value, value: Value) {
        assert!(before.is_insertion_point() && self.fits_in_word(value.ty()));
        self.note_edit(false);
        self.call_probe_unchecked(before, name, site, value);
    }
}
