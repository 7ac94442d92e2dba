//! Branch weights, and the hints in the IR that a guess at them goes by.

use std::sync::LazyLock;

use inkwell::FloatPredicate;
use inkwell::llvm_sys::LLVMAttributeFunctionIndex;
use inkwell::llvm_sys::core::*;

use super::ffi::c_api;
use super::prototype::attribute_kind;
use super::{Function, Inst, Opcode, Value};

const PROF: &str = "prof";
const BRANCH_WEIGHTS: &str = "branch_weights";

static COLD: LazyLock<u32> = LazyLock::new(|| attribute_kind("cold"));
static STRUCT_RETURN: LazyLock<u32> = LazyLock::new(|| attribute_kind("sret"));

impl Value {
    /// Reads the symbol of a function. `read` must not edit.
    pub fn with_symbol<T>(self, read: impl FnOnce(&[u8]) -> T) -> Option<T> {
        self.is_function().then(|| self.with_name(read))
    }

    /// Whether it is the address of a constant array of bytes.
    pub fn is_string_literal(self) -> bool {
        if c_api!(LLVMIsAGlobalVariable(self)).is_null()
            || c_api!(LLVMIsGlobalConstant(self)) == 0
            || c_api!(LLVMIsDeclaration(self)) != 0
        {
            return false;
        }
        let contents = Value::from_raw(c_api!(LLVMGetInitializer(self)));
        !c_api!(LLVMIsAConstantDataSequential(contents)).is_null()
            && c_api!(LLVMIsConstantString(contents)) != 0
    }
}

impl Inst {
    /// Whether it is a call that is marked `cold`, or whose callee is.
    pub fn is_cold_call(self) -> bool {
        let index = LLVMAttributeFunctionIndex;
        self.callee().is_some_and(|callee| {
            !c_api!(LLVMGetCallSiteEnumAttribute(self, index, *COLD)).is_null()
                || callee.is_function()
                    && !c_api!(LLVMGetEnumAttributeAtIndex(callee, index, *COLD)).is_null()
        })
    }

    /// The predicate of an `fcmp`.
    pub fn float_predicate(self) -> Option<FloatPredicate> {
        (self.opcode() == Opcode::FCmp).then(|| c_api!(LLVMGetFCmpPredicate(self)).into())
    }

    /// The weights of the true and the false side of a branch or a select.
    pub fn weights(self) -> Option<[u32; 2]> {
        let kind = self.metadata_kind(PROF);
        let node = c_api!(LLVMGetMetadata(self, kind));
        let node = (!node.is_null()).then(|| Value::from_raw(node))?;
        // A name comes first, and a second one if the weights are from `__builtin_expect`.
        let first = c_api!(LLVMGetMDNodeNumOperands(node)).checked_sub(2)?;
        let weight = |index: u32| {
            let operand = c_api!(LLVMGetOperand(node, index));
            (!operand.is_null()).then(|| Value::from_raw(operand))?.as_int().map(|it| it as u32)
        };
        Some([weight(first)?, weight(first + 1)?])
    }
}

impl Function {
    /// Reads the function's own symbol. `read` must not edit.
    pub fn with_symbol<T>(self, read: impl FnOnce(&[u8]) -> T) -> T {
        self.raw().with_name(read)
    }

    /// The argument that points to the result, if that is returned in memory.
    pub fn result_pointer(self) -> Option<Value> {
        let has_one = !c_api!(LLVMGetEnumAttributeAtIndex(self.raw(), 1, *STRUCT_RETURN)).is_null();
        self.arguments().next().filter(|_| has_one)
    }

    /// Sets or removes the weights of a conditional branch or a select.
    pub fn set_weights(self, inst: Inst, weights: Option<[u32; 2]>) {
        assert!(inst.opcode() != Opcode::Switch && inst.condition().is_some());
        // LLVM keeps its frequencies across any lesser edit.
        self.note_edit(inst.is_terminator());
        let context = c_api!(LLVMGetTypeContext(inst.ty()));
        // SAFETY: LLVM reads `len` bytes of the name, and `len` operands.
        let node = weights.map_or(std::ptr::null_mut(), |weights| unsafe {
            let name = LLVMMDStringInContext2(
                context,
                BRANCH_WEIGHTS.as_ptr().cast(),
                BRANCH_WEIGHTS.len(),
            );
            let [yes, no] = weights.map(|weight| {
                LLVMValueAsMetadata(LLVMConstInt(LLVMInt32TypeInContext(context), weight.into(), 0))
            });
            let mut operands = [name, yes, no];
            let node = LLVMMDNodeInContext2(context, operands.as_mut_ptr(), operands.len());
            LLVMMetadataAsValue(context, node)
        });
        let kind = inst.metadata_kind(PROF);
        c_api!(LLVMSetMetadata(inst, kind, node));
    }
}
