//! How a function is called: its target, its convention and its attributes.

use std::ffi::CStr;

use inkwell::llvm_sys::core::*;
use inkwell::llvm_sys::{LLVMAttributeFunctionIndex, LLVMCallConv};

use super::ffi::c_api;
use super::{Function, Inst, Opcode, Type};

impl Function {
    pub fn target_triple(self) -> String {
        let triple = c_api!(LLVMGetTarget(self.module()));
        // SAFETY: LLVM returned a C string that the module owns.
        unsafe { CStr::from_ptr(triple) }.to_string_lossy().into_owned()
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

    /// Whether it is called as C functions are, or by LLVM's `fastcc`.
    pub fn has_plain_convention(self) -> bool {
        let plain = [LLVMCallConv::LLVMCCallConv as u32, LLVMCallConv::LLVMFastCallConv as u32];
        plain.contains(&c_api!(LLVMGetFunctionCallConv(self.raw())))
    }

    /// Whether it has an attribute of either kind, with any value but "false" and "skip".
    pub fn has_attribute(self, name: &str) -> bool {
        self.has_attribute_at(LLVMAttributeFunctionIndex, name)
    }

    pub fn has_parameter_with(self, name: &str) -> bool {
        (1..).zip(self.arguments()).any(|(index, _)| self.has_attribute_at(index, name))
    }

    fn has_attribute_at(self, index: u32, name: &str) -> bool {
        let (raw, text) = (self.raw().0.as_ptr(), name.as_ptr().cast());
        // SAFETY: LLVM reads `len` bytes of the name, and returns `size` bytes of the value.
        unsafe {
            let kind = LLVMGetEnumAttributeKindForName(text, name.len());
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
    /// Whether it is a call that promises to leave the caller's locals alone.
    pub fn is_marked_tail(self) -> bool {
        self.opcode() == Opcode::Call && c_api!(LLVMIsTailCall(self)) != 0
    }
}
