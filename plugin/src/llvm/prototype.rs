//! How a function is called: its target, its convention and its attributes.

use std::ffi::CStr;

use inkwell::llvm_sys::core::*;
use inkwell::llvm_sys::{LLVMAttributeFunctionIndex, LLVMCallConv};

use super::ffi::{c_api, shim};
use super::{Function, Inst, Opcode, Type, Value};

shim! {
    impl Function {
        /// Whether an access through the null of this type is undefined.
        pub fn forbids_null(self, ty: Type) -> bool = dde_function_forbids_null;
        /// Whether the target holds values of this type in registers as they are.
        pub fn is_legal(self, ty: Type) -> bool = dde_function_is_legal_type;
        fn allows_inlining_unchecked(self, call: Inst) -> bool = dde_attributes_allow_inlining;
    }
}

impl Function {
    pub fn target_triple(self) -> String {
        let triple = c_api!(LLVMGetTarget(self.module()));
        // SAFETY: LLVM returned a C string that the module owns.
        unsafe { CStr::from_ptr(triple) }.to_string_lossy().into_owned()
    }

    pub fn is_for_x86_64(self) -> bool {
        self.target_triple().starts_with("x86_64")
    }

    fn ty(self) -> Type {
        Type::from_raw(c_api!(LLVMGlobalGetValueType(self.raw())))
    }

    pub fn return_type(self) -> Type {
        Type::from_raw(c_api!(LLVMGetReturnType(self.ty())))
    }

    pub fn is_variadic(self) -> bool {
        c_api!(LLVMIsFunctionVarArg(self.ty())) != 0
    }

    /// Whether LLVM's inliner and the target find nothing against it in the attributes of the call, its
    /// callee and this function.
    pub fn attributes_allow_inlining(self, call: Inst) -> bool {
        self.inlinable_callee(call).is_some() && self.allows_inlining_unchecked(call)
    }

    /// Whether it has an attribute of either kind, with any value but "false" and "skip".
    pub fn has_attribute(self, name: &str) -> bool {
        has_attribute(self.raw(), LLVMAttributeFunctionIndex, name)
    }

    pub fn has_parameter_with(self, name: &str) -> bool {
        (1..).zip(self.arguments()).any(|(index, _)| has_attribute(self.raw(), index, name))
    }

    /// Adds or removes an attribute that LLVM does not know. No analysis can tell, so it counts as no edit.
    pub fn mark_argument(self, argument: Value, name: &str, is_set: bool) {
        assert!(name.starts_with("dde."));
        let index = self.index_of(argument).expect("it is an argument");
        if is_set == has_attribute(self.raw(), index, name) {
            return;
        }
        let (raw, text, size) = (self.raw().0.as_ptr(), name.as_ptr().cast(), name.len() as u32);
        let context = c_api!(LLVMGetTypeContext(argument.ty()));
        // SAFETY: LLVM reads `size` bytes of the name, and none of the value.
        unsafe {
            match is_set {
                true => LLVMAddAttributeAtIndex(
                    raw,
                    index,
                    LLVMCreateStringAttribute(context, text, size, text, 0),
                ),
                false => LLVMRemoveStringAttributeAtIndex(raw, index, text, size),
            }
        }
    }

    pub fn is_marked_argument(self, value: Value, name: &str) -> bool {
        self.index_of(value).is_some_and(|index| has_attribute(self.raw(), index, name))
    }

    fn index_of(self, argument: Value) -> Option<u32> {
        (1..).zip(self.arguments()).find(|&(_, other)| other == argument).map(|(index, _)| index)
    }
}

impl Type {
    /// The fields of a struct, the element of a vector, or else nothing.
    pub fn parts(self) -> Vec<Type> {
        if self.is_vector() {
            return vec![Type::from_raw(c_api!(LLVMGetElementType(self)))];
        }
        let count = if self.is_struct() { c_api!(LLVMCountStructElementTypes(self)) } else { 0 };
        (0..count).map(|at| Type::from_raw(c_api!(LLVMStructGetTypeAtIndex(self, at)))).collect()
    }
}

impl Inst {
    /// As [`super::Symbol::has_plain_convention`], for a call.
    pub fn has_plain_convention(self) -> bool {
        assert!(self.callee().is_some());
        is_plain_convention(c_api!(LLVMGetInstructionCallConv(self)))
    }

    /// In bytes, of an `alloca`.
    pub fn local_alignment(self) -> u64 {
        assert!(self.opcode() == Opcode::Alloca);
        // The greatest alignment does not fit in the result.
        Some(c_api!(LLVMGetAlignment(self))).filter(|&it| it != 0).map_or(u64::MAX, u64::from)
    }

    /// Whether it is a call that promises to leave the caller's locals alone.
    pub fn is_marked_tail(self) -> bool {
        self.opcode() == Opcode::Call && c_api!(LLVMIsTailCall(self)) != 0
    }
}

pub(super) fn is_plain_convention(number: u32) -> bool {
    [LLVMCallConv::LLVMCCallConv as u32, LLVMCallConv::LLVMFastCallConv as u32].contains(&number)
}

/// LLVM's number for a built-in attribute, or 0 if there is none of this name.
pub(super) fn attribute_kind(name: &str) -> u32 {
    // SAFETY: LLVM reads `len` bytes of the name.
    unsafe { LLVMGetEnumAttributeKindForName(name.as_ptr().cast(), name.len()) }
}

/// `function` must be a function.
pub(super) fn has_attribute(function: Value, index: u32, name: &str) -> bool {
    let (raw, text) = (function.0.as_ptr(), name.as_ptr().cast());
    // SAFETY: LLVM reads `len` bytes of the name, and returns `size` bytes of the value.
    unsafe {
        let kind = attribute_kind(name);
        if kind != 0 {
            return !LLVMGetEnumAttributeAtIndex(raw, index, kind).is_null();
        }
        let attribute = LLVMGetStringAttributeAtIndex(raw, index, text, name.len() as u32);
        !attribute.is_null() && {
            let mut size = 0;
            let value = LLVMGetStringAttributeValue(attribute, &mut size);
            let value = || std::slice::from_raw_parts(value.cast::<u8>(), size as usize);
            size == 0 || !matches!(value(), b"false" | b"skip")
        }
    }
}
