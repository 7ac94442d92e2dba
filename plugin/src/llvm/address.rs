//! Address and index arithmetic, taken apart, and the alignment of accesses.

use super::ffi::{Optional, shim};
use super::{Function, Inst, Opcode, Type, Value};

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

impl Optional for AddressStep {}

shim! {
    impl Function {
        /// `None` if the pointer has another form, or its numbers need more than 30 bits.
        pub fn address_step(self, pointer: Value) -> Option<AddressStep> = dde_address_step;
        /// The number of bits in which offsets from this pointer are computed.
        pub fn index_width(self, pointer: Value) -> u32 = dde_index_width
            requires pointer.ty().is_pointer();
        /// Whether the target has registers for integers of this many bits.
        pub fn is_register_width(self, bits: u32) -> bool = dde_is_register_width;
        /// The bytes that a store of this type writes, unless that depends on the machine.
        pub fn store_size(self, ty: Type) -> Option<u64> = dde_function_store_size;
        fn strip_offset(self, pointer: Value, offset: &mut i64) -> Value = dde_function_strip_offset;
        /// Whether an access through the null of this type is undefined.
        pub fn forbids_null(self, ty: Type) -> bool = dde_function_forbids_null;
        pub fn known_alignment(self, pointer: Value) -> u64 = dde_known_alignment
            requires pointer.ty().is_pointer();
        /// Has a load, a store or both sides of a block operation promise no more than that.
        pub fn limit_alignment(self, write: Inst, bytes: u64) = dde_limit_alignment
            requires bytes.is_power_of_two();
    }
}

impl Function {
    pub fn set_alignment(self, access: Inst, bytes: u32) {
        assert!(bytes <= access.alignment());
        self.note_edit(false);
        access.0.set_alignment(bytes).expect("a power of two");
    }

    /// A pointer as a base and a constant number of bytes from it.
    pub fn base_and_offset(self, pointer: Value) -> (Value, i64) {
        assert!(pointer.ty().is_pointer());
        let mut offset = 0;
        (self.strip_offset(pointer, &mut offset), offset)
    }
}

impl Inst {
    /// Of a load or store, in bytes.
    pub fn alignment(self) -> u32 {
        assert!(matches!(self.opcode(), Opcode::Load | Opcode::Store));
        // The greatest alignment, 2^32, comes back as zero.
        self.0.get_alignment().unwrap_or(0).max(1)
    }

    /// In bytes, of an `alloca`.
    pub fn local_alignment(self) -> u64 {
        assert!(self.opcode() == Opcode::Alloca);
        // The greatest alignment does not fit in the result.
        self.0.get_alignment().ok().filter(|&it| it != 0).map_or(u64::MAX, u64::from)
    }
}
