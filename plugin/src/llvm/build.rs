//! New instructions, through inkwell's builder.
//!
//! inkwell panics on types that it does not know, so only integers and pointers come here.

use inkwell::IntPredicate;
use inkwell::context::ContextRef;
use inkwell::llvm_sys::core::{LLVMBuildFreeze, LLVMGetTypeContext, LLVMPositionBuilderBefore};
use inkwell::values::{AsValueRef, IntValue, PointerValue};

use super::ffi::c_api;
use super::{Function, Inst, Value};

const POSITIONED: &str = "the builder has a position";

/// Inserts before one instruction, with its source location. Constants are folded.
pub struct Builder(inkwell::builder::Builder<'static>);

impl Builder {
    pub fn before(function: Function, inst: Inst) -> Self {
        function.note_edit();
        let context = c_api!(LLVMGetTypeContext(inst.ty()));
        // SAFETY: the context and the block outlive the pass.
        unsafe {
            let builder = ContextRef::new(context).create_builder();
            let block = inkwell::basic_block::BasicBlock::new(inst.block().0.as_ptr());
            builder.position_at_end(block.expect("a block is not null"));
            LLVMPositionBuilderBefore(builder.as_mut_ptr(), inst.0.as_ptr());
            Self(builder)
        }
    }

    /// Compares two integers or two pointers.
    pub fn compare(&self, predicate: IntPredicate, a: Value, b: Value) -> Value {
        assert_eq!(a.ty(), b.ty());
        let result = if a.ty().is_pointer() {
            self.0.build_int_compare(predicate, pointer(a), pointer(b), "")
        } else {
            self.0.build_int_compare(predicate, int(a), int(b), "")
        };
        value(result.expect(POSITIONED))
    }

    /// The value itself if it is surely well defined.
    pub fn freeze(&self, operand: Value) -> Value {
        if operand.is_well_defined() { operand } else { self.materialize(operand) }
    }

    /// A `freeze` even of a constant, which so becomes an instruction with a place of its own.
    pub fn materialize(&self, operand: Value) -> Value {
        // SAFETY: `freeze` takes a value of any type.
        Value::from_raw(unsafe {
            LLVMBuildFreeze(self.0.as_mut_ptr(), operand.0.as_ptr(), c"".as_ptr())
        })
    }
}

fn int(value: Value) -> IntValue<'static> {
    assert!(value.ty().int_width().is_some());
    // SAFETY: the type was just checked.
    unsafe { IntValue::new(value.0.as_ptr()) }
}

fn pointer(value: Value) -> PointerValue<'static> {
    assert!(value.ty().is_pointer());
    // SAFETY: the type was just checked.
    unsafe { PointerValue::new(value.0.as_ptr()) }
}

fn value(built: impl AsValueRef) -> Value {
    Value::from_raw(built.as_value_ref())
}
