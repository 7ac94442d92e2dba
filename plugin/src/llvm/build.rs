//! New instructions, through inkwell's builder.
//!
//! inkwell panics on types that it does not know, so only integers, pointers and their vectors come here.

use inkwell::IntPredicate;
use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::context::ContextRef;
use inkwell::llvm_sys::core::LLVMBuildFreeze;
use inkwell::types::{BasicType, IntType};
use inkwell::values::{AsValueRef, BasicValueEnum, IntValue, PointerValue, VectorValue};

use super::ffi::Lower;
use super::{Block, Function, Inst, Type, Value};

const POSITIONED: &str = "the builder has a position";

/// Inserts at one place. Constants are folded, and nothing that it builds has flags.
pub struct Builder {
    function: Function,
    context: ContextRef<'static>,
    builder: inkwell::builder::Builder<'static>,
}

impl Builder {
    /// What it builds has the source location of `inst`.
    pub fn before(function: Function, inst: Inst) -> Self {
        assert!(inst.is_insertion_point());
        let this = Self::at_end(function, inst.block());
        this.builder.position_before(&inst.0);
        this
    }

    pub(super) fn at_end(function: Function, end: Block) -> Self {
        function.note_edit(false);
        let context = end.0.get_context();
        let builder = context.create_builder();
        builder.position_at_end(end.lower().0);
        Self { function, context, builder }
    }

    pub(super) fn jump(&self, to: Block) -> Inst {
        Inst(self.builder.build_unconditional_branch(to.lower().0).expect(POSITIONED))
    }

    pub(super) fn branch(&self, condition: Value, then: Block, otherwise: Block) -> Inst {
        assert_eq!(condition.ty().int_width(), Some(1));
        let (condition, then, otherwise) = (int(condition), then.lower().0, otherwise.lower().0);
        Inst(self.builder.build_conditional_branch(condition, then, otherwise).expect(POSITIONED))
    }

    pub fn add(&self, a: Value, b: Value) -> Value {
        assert_eq!(a.ty(), b.ty());
        value(self.builder.build_int_add(int(a), int(b), "").expect(POSITIONED))
    }

    pub fn sub(&self, a: Value, b: Value) -> Value {
        assert_eq!(a.ty(), b.ty());
        value(self.builder.build_int_sub(int(a), int(b), "").expect(POSITIONED))
    }

    /// Extends or truncates an integer.
    pub fn resize(&self, operand: Value, to: Type, signed: bool) -> Value {
        let resized = self.builder.build_int_cast_sign_flag(int(operand), int_type(to), signed, "");
        value(resized.expect(POSITIONED))
    }

    /// `base` plus a number of bytes.
    pub fn offset(&self, base: Value, bytes: i64) -> Value {
        match bytes {
            0 => base,
            _ => self.element(self.context.i8_type(), base, self.index_type(base).int(bytes)),
        }
    }

    /// `base + index * scale`.
    pub fn index(&self, base: Value, index: Value, signed: bool, scale: u32) -> Value {
        let index = self.resize(index, self.index_type(base), signed);
        self.element(self.context.i8_type().array_type(scale), base, index)
    }

    fn index_type(&self, base: Value) -> Type {
        base.ty().integer(self.function.index_width(base))
    }

    fn element(&self, ty: impl BasicType<'static>, base: Value, index: Value) -> Value {
        // SAFETY: one index suits any sized type.
        let element = unsafe { self.builder.build_gep(ty, pointer(base), &[int(index)], "") };
        value(element.expect(POSITIONED))
    }

    /// Compares two integers or two pointers.
    pub fn compare(&self, predicate: IntPredicate, a: Value, b: Value) -> Value {
        assert_eq!(a.ty(), b.ty());
        let result = if a.ty().is_pointer() {
            self.builder.build_int_compare(predicate, pointer(a), pointer(b), "")
        } else {
            self.builder.build_int_compare(predicate, int(a), int(b), "")
        };
        value(result.expect(POSITIONED))
    }

    /// Chooses between two integers. The condition must not be a constant.
    pub fn select(&self, condition: Value, then: Value, otherwise: Value) -> Inst {
        assert!(condition.ty().int_width() == Some(1) && then.ty() == otherwise.ty());
        let built = self.builder.build_select(int(condition), int(then), int(otherwise), "");
        value(built.expect(POSITIONED)).as_inst().expect("there is nothing to fold")
    }

    /// A vector whose other lanes are poison.
    pub fn in_first_lane(&self, ty: Type, element: Value) -> Value {
        assert!(ty.is_vector() && ty.parts() == [element.ty()]);
        let element: BasicValueEnum =
            if element.ty().is_pointer() { pointer(element).into() } else { int(element).into() };
        let first = self.context.i32_type().const_zero();
        let built = self.builder.build_insert_element(vector(ty.poison()), element, first, "");
        value(built.expect(POSITIONED))
    }

    pub fn first_lane(&self, operand: Value) -> Value {
        let first = self.context.i32_type().const_zero();
        value(self.builder.build_extract_element(vector(operand), first, "").expect(POSITIONED))
    }

    /// Loads a vector of integers, and promises nothing of its address.
    pub fn load_unaligned(&self, ty: Type, address: Value) -> Value {
        let load = self.builder.build_load(vector(ty.poison()).get_type(), pointer(address), "");
        let load = value(load.expect(POSITIONED));
        self.function.set_alignment(load.as_inst().expect("it is a load"), 1);
        load
    }

    pub fn store_unaligned(&self, content: Value, address: Value) {
        let store = self.builder.build_store(pointer(address), vector(content));
        self.function.set_alignment(Inst(store.expect(POSITIONED)), 1);
    }

    /// The value itself if it is surely well defined.
    pub fn freeze(&self, operand: Value) -> Value {
        if operand.is_well_defined() { operand } else { self.materialize(operand) }
    }

    /// A `freeze` even of a constant, which so becomes an instruction with a place of its own.
    pub fn materialize(&self, operand: Value) -> Value {
        // SAFETY: `freeze` takes a value of any type.
        Value::from_raw(unsafe {
            LLVMBuildFreeze(self.builder.as_mut_ptr(), operand.lower().as_ptr(), c"".as_ptr())
        })
    }
}

impl Function {
    /// The same integer, through an empty piece of assembly that no later pass can see into.
    pub fn opaque_copy(self, value: Value, before: Inst) -> Value {
        assert!(matches!(value.ty().int_width(), Some(32 | 64)));
        let Builder { context, builder, .. } = Builder::before(self, before);
        let ty = int_type(value.ty());
        let ty = ty.fn_type(&[ty.into()], false);
        let code =
            context.create_inline_asm(ty, String::new(), "=r,0".into(), false, false, None, false);
        let copy =
            builder.build_indirect_call(ty, code, &[int(value).into()], "").expect(POSITIONED);
        // A `memory` of 0 is `memory(none)`.
        for name in ["memory", "nounwind", "willreturn"] {
            let kind = Attribute::get_named_enum_kind_id(name);
            copy.add_attribute(AttributeLoc::Function, context.create_enum_attribute(kind, 0));
        }
        Value::from_raw(copy.as_value_ref())
    }
}

fn int(value: Value) -> IntValue<'static> {
    assert!(value.ty().int_width().is_some());
    // SAFETY: the type was just checked.
    unsafe { IntValue::new(value.lower().as_ptr()) }
}

fn int_type(ty: Type) -> IntType<'static> {
    assert!(ty.int_width().is_some());
    // SAFETY: the type was just checked.
    unsafe { IntType::new(ty.as_ptr()) }
}

fn pointer(value: Value) -> PointerValue<'static> {
    assert!(value.ty().is_pointer());
    // SAFETY: the type was just checked.
    unsafe { PointerValue::new(value.lower().as_ptr()) }
}

fn vector(value: Value) -> VectorValue<'static> {
    assert!(value.ty().is_vector());
    // SAFETY: the type was just checked.
    unsafe { VectorValue::new(value.lower().as_ptr()) }
}

fn value(built: impl AsValueRef) -> Value {
    Value::from_raw(built.as_value_ref())
}
