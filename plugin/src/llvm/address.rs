//! Address arithmetic, taken apart and put together, and the alignment of accesses.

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
        /// The number of bits in which offsets from this pointer are computed.
        pub fn index_width(self, pointer: Value) -> u32 = dde_index_width;
        /// `base + index * scale`, with no flags.
        pub fn index_before(self, base: Value, index: Value, signed: bool, scale: i64, before: Inst) -> Value
            = dde_index_before;
    }
}

impl Function {
    pub fn set_alignment(self, access: Inst, bytes: u32) {
        assert!(bytes.is_power_of_two() && bytes <= access.alignment());
        self.note_edit();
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

    /// Whether this adds its operands and is poison if the sum overflows.
    pub fn is_exact_sum(self, signed: bool) -> bool {
        match self.opcode() {
            Opcode::Add if signed => c_api!(LLVMGetNSW(self)) != 0,
            Opcode::Add => c_api!(LLVMGetNUW(self)) != 0,
            Opcode::Or => c_api!(LLVMGetIsDisjoint(self)) != 0,
            _ => false,
        }
    }
}
