//! Address and index arithmetic, taken apart, and the alignment of accesses.

use inkwell::llvm_sys::core::*;

use super::ffi::{c_api, shim};
use super::{Function, Inst, Opcode, Value};

/// One `getelementptr`, as `base + index * scale + offset`. The index is sign-extended.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct AddressStep {
    pub base: Value,
    pub index: Option<Value>,
    pub scale: i64,
    pub offset: i64,
    pub in_bounds: bool,
}

shim! {
    impl Function {
        /// `None` if the pointer has another form, or its numbers need more than 30 bits.
        pub fn address_step(self, pointer: Value) -> Option<AddressStep> = dde_address_step;
        fn index_width_unchecked(self, pointer: Value) -> u32 = dde_index_width;
        /// Whether the target has registers for integers of this many bits.
        pub fn is_register_width(self, bits: u32) -> bool = dde_is_register_width;
    }
}

impl Function {
    /// Takes an access out of every `noalias` scope, which only loses knowledge.
    pub fn drop_alias_scopes(self, access: Inst) {
        self.note_edit(false);
        for kind in ["alias.scope", "noalias"].map(|name| access.metadata_kind(name)) {
            c_api!(LLVMSetMetadata(access, kind, std::ptr::null_mut()));
        }
    }

    /// The number of bits in which offsets from this pointer are computed.
    pub fn index_width(self, pointer: Value) -> u32 {
        assert!(pointer.ty().is_pointer());
        self.index_width_unchecked(pointer)
    }

    pub fn set_alignment(self, access: Inst, bytes: u32) {
        assert!(bytes.is_power_of_two() && bytes <= access.alignment());
        self.note_edit(false);
        c_api!(LLVMSetAlignment(access, bytes));
    }
}

impl Inst {
    /// Of a load or store, in bytes.
    pub fn alignment(self) -> u32 {
        assert!(matches!(self.opcode(), Opcode::Load | Opcode::Store));
        // The greatest alignment, 2^32, comes back as zero.
        c_api!(LLVMGetAlignment(self)).max(1)
    }
}

shim! {
    impl Inst {
        /// Whether this adds its operands and is poison if the sum overflows.
        pub fn is_exact_sum(self, signed: bool) -> bool = dde_is_exact_sum;
        /// A `zext` that is poison for a negative operand, so that `sext` would do as well.
        pub fn extends_non_negative(self) -> bool = dde_extends_non_negative;
    }
}
