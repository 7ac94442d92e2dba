//! Values, their uses and their types.

use std::fmt;
use std::iter::successors;
use std::num::NonZero;

use inkwell::context::ContextRef;
use inkwell::llvm_sys::core::*;
use inkwell::llvm_sys::{LLVMLinkage, LLVMType, LLVMTypeKind, LLVMValue};
use inkwell::types::AsTypeRef;
use inkwell::values::GlobalValue;

use super::ffi::{Optional, c_api, handle, plain, shim};
use super::{Block, Inst, Symbol, Type, Value};

/// One operand of one user.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(C)]
pub struct Use {
    user: Inst,
    index: u32,
}

plain!(Use);
impl Optional for Use {}

handle!(
    /// A value whose uses are asked for. Those of an erased one are safe to read: it has none.
    Used(LLVMValue)
);

shim! {
    impl Value {
        /// The pointer without its offsets and casts, as far as LLVM looks.
        pub fn underlying_object(self) -> Value = dde_value_underlying_object;
        /// Such a pointer may only be loaded, stored to and passed on, never put in a phi.
        pub fn is_swift_error(self) -> bool = dde_value_is_swift_error;
        /// Surely neither undef nor poison.
        pub fn is_well_defined(self) -> bool = dde_value_is_well_defined;
        fn print(self) -> String = list(dde_value_print);
    }

    impl Used {
        fn first_use(self) -> Option<Use> = dde_value_first_use;
        fn use_after(self, last: Use) -> Option<Use> = dde_value_next_use;
    }
}

impl Value {
    pub(super) fn from_raw(raw: *mut LLVMValue) -> Self {
        Self::wrap(raw).expect("a value, not an operand of erased code")
    }

    pub fn ty(self) -> Type {
        Type::from_raw(c_api!(LLVMTypeOf(self)))
    }

    pub fn as_inst(self) -> Option<Inst> {
        Inst::wrap(c_api!(LLVMIsAInstruction(self)))
    }

    /// The value of an integer constant of at most 64 bits, sign-extended.
    pub fn as_int(self) -> Option<i64> {
        let is_int = !c_api!(LLVMIsAConstantInt(self)).is_null();
        (is_int && self.ty().int_width()? <= i64::BITS)
            .then(|| c_api!(LLVMConstIntGetSExtValue(self)))
    }

    /// The value at the end of `from` that equals this one at the start of `to`.
    pub fn on_edge(self, from: Block, to: Block) -> Value {
        let phi = self.as_inst().filter(|inst| inst.block() == to);
        phi.and_then(|phi| phi.incoming_from(from)).unwrap_or(self)
    }

    /// Constants include globals and functions.
    pub fn is_constant(self) -> bool {
        c_api!(LLVMIsConstant(self)) != 0
    }

    pub fn is_global(self) -> bool {
        !c_api!(LLVMIsAGlobalValue(self)).is_null()
    }

    pub(super) fn as_symbol(self) -> Option<Symbol> {
        Symbol::wrap(c_api!(LLVMIsAFunction(self)))
    }

    /// A function whose body is in this module.
    pub fn is_defined_function(self) -> bool {
        self.as_symbol().is_some_and(Symbol::is_defined)
    }

    /// Whether it is a function with a name that LLVM reserves, even one that this LLVM does not know.
    pub fn is_named_as_intrinsic(self) -> bool {
        self.with_symbol(|name| name.starts_with(b"llvm.")) == Some(true)
    }

    /// Undef or poison.
    pub fn is_undef(self) -> bool {
        c_api!(LLVMIsUndef(self)) != 0
    }

    /// The constant zero or null of any type.
    pub fn is_zero(self) -> bool {
        c_api!(LLVMIsNull(self)) != 0
    }

    /// The uses of an instruction or argument. A constant has users in other functions, so it
    /// lists none.
    pub fn uses(self) -> impl Iterator<Item = Use> {
        let used = Used(self.0);
        successors(used.first_use(), move |&last| used.use_after(last))
    }

    pub fn users(self) -> impl Iterator<Item = Inst> {
        self.uses().map(Use::user)
    }

    pub fn is_unused(self) -> bool {
        self.uses().next().is_none()
    }

    pub fn has_one_use(self) -> bool {
        self.uses().take(2).count() == 1
    }

    /// Empty for most values in clang, which discards names. Never let it decide anything.
    pub fn name(self) -> String {
        self.with_name(|name| String::from_utf8_lossy(name).into_owned())
    }

    /// `read` must not edit, as a new name frees the old.
    pub(super) fn with_name<T>(self, read: impl FnOnce(&[u8]) -> T) -> T {
        let mut size = 0;
        let data = c_api!(LLVMGetValueName2(self, &mut size));
        // SAFETY: LLVM returned `size` bytes at `data`.
        read(if size == 0 { &[] } else { unsafe { std::slice::from_raw_parts(data.cast(), size) } })
    }

    /// Reads the symbol of a function. `read` must not edit.
    pub fn with_symbol<T>(self, read: impl FnOnce(&[u8]) -> T) -> Option<T> {
        self.as_symbol().map(|symbol| symbol.with_name(read))
    }

    /// What a constant global holds in this module.
    fn constant_contents(self) -> Option<Value> {
        Value::wrap(c_api!(LLVMIsAGlobalVariable(self)))?;
        // SAFETY: the kind was just checked.
        let global = unsafe { GlobalValue::new(self.as_ptr()) };
        (global.is_constant() && !global.is_declaration())
            .then(|| Value::from_raw(c_api!(LLVMGetInitializer(self))))
    }

    /// Whether it is the address of a constant array of bytes.
    pub fn is_string_literal(self) -> bool {
        self.constant_contents().is_some_and(|contents| {
            !c_api!(LLVMIsAConstantDataSequential(contents)).is_null()
                && c_api!(LLVMIsConstantString(contents)) != 0
        })
    }

    /// Whether it is the address of a private constant that has no value, as rustc's `MaybeUninit::uninit()`.
    pub fn points_to_undef(self) -> bool {
        self.constant_contents().is_some_and(Value::is_undef)
            && c_api!(LLVMGetLinkage(self)) == LLVMLinkage::LLVMPrivateLinkage
    }
}

/// The value as IR. Each call numbers the whole function, so keep it out of remarks.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.print())
    }
}

impl Use {
    pub fn user(self) -> Inst {
        self.user
    }

    pub fn index(self) -> u32 {
        self.index
    }

    /// For a use by a phi, the block that the value comes from.
    pub fn incoming_block(self) -> Option<Block> {
        self.user.is_phi().then(|| self.user.incoming_block(self.index))
    }

    /// The instruction before which the value is needed: the user, unless that is a phi.
    pub fn position(self) -> Inst {
        self.incoming_block().map_or(self.user, Block::terminator)
    }

    /// The block where the value is needed: that of the user, unless the user is a phi.
    pub fn block(self) -> Block {
        self.incoming_block().unwrap_or_else(|| self.user.block())
    }
}

impl Type {
    pub(super) fn from_raw(raw: *mut LLVMType) -> Self {
        Self::wrap(raw).expect("every value has a type")
    }

    fn is_one_of(self, kinds: &[LLVMTypeKind]) -> bool {
        // The result is read as a number, because the enum lacks LLVM 19's `x86_mmx`.
        unsafe extern "C" {
            fn LLVMGetTypeKind(ty: *mut LLVMType) -> u32;
        }
        let found = c_api!(LLVMGetTypeKind(self));
        kinds.iter().any(|&kind| kind as u32 == found)
    }

    pub fn is_void(self) -> bool {
        self.is_one_of(&[LLVMTypeKind::LLVMVoidTypeKind])
    }

    pub fn is_pointer(self) -> bool {
        self.is_one_of(&[LLVMTypeKind::LLVMPointerTypeKind])
    }

    /// The width of a scalar integer type.
    pub fn int_width(self) -> Option<u32> {
        self.is_one_of(&[LLVMTypeKind::LLVMIntegerTypeKind])
            .then(|| c_api!(LLVMGetIntTypeWidth(self)))
    }

    pub fn is_float(self) -> bool {
        use LLVMTypeKind::*;
        self.is_one_of(&[
            LLVMHalfTypeKind,
            LLVMBFloatTypeKind,
            LLVMFloatTypeKind,
            LLVMDoubleTypeKind,
            LLVMX86_FP80TypeKind,
            LLVMFP128TypeKind,
            LLVMPPC_FP128TypeKind,
        ])
    }

    pub fn is_number(self) -> bool {
        self.int_width().is_some() || self.is_float()
    }

    pub fn is_vector(self) -> bool {
        self.is_one_of(&[
            LLVMTypeKind::LLVMVectorTypeKind,
            LLVMTypeKind::LLVMScalableVectorTypeKind,
        ])
    }

    pub fn is_struct(self) -> bool {
        self.is_one_of(&[LLVMTypeKind::LLVMStructTypeKind])
    }

    pub fn is_aggregate(self) -> bool {
        self.is_one_of(&[LLVMTypeKind::LLVMStructTypeKind, LLVMTypeKind::LLVMArrayTypeKind])
    }

    /// Whether any instruction may pass the value on. Tokens, labels and target types have rules of
    /// their own.
    pub fn is_data(self) -> bool {
        self.is_number() || self.is_pointer() || self.is_vector() || self.is_aggregate()
    }

    /// The integer type of this width, in this type's context.
    pub fn integer(self, width: u32) -> Type {
        assert!((1..=u128::BITS).contains(&width));
        let width = NonZero::new(width).expect("a width");
        Type::from_raw(self.context().custom_width_int_type(width).expect("a width").as_type_ref())
    }

    pub fn vector_of(self, lanes: u32) -> Type {
        assert!(lanes > 0 && (self.is_number() || self.is_pointer()));
        Type::from_raw(c_api!(LLVMVectorType(self, lanes)))
    }

    pub fn poison(self) -> Value {
        Value::from_raw(c_api!(LLVMGetPoison(self)))
    }

    pub fn zero(self) -> Value {
        assert!(self.is_data());
        Value::from_raw(c_api!(LLVMConstNull(self)))
    }

    pub fn int(self, value: i64) -> Value {
        let width = self.int_width().expect("an integer type");
        let unused = 64u32.saturating_sub(width);
        Value::from_raw(c_api!(LLVMConstInt(self, (value << unused >> unused) as u64, 1)))
    }

    /// The fields of a struct, the element of a vector, or else nothing.
    pub fn parts(self) -> Vec<Type> {
        if self.is_vector() {
            return vec![Type::from_raw(c_api!(LLVMGetElementType(self)))];
        }
        let count = if self.is_struct() { c_api!(LLVMCountStructElementTypes(self)) } else { 0 };
        (0..count).map(|at| Type::from_raw(c_api!(LLVMStructGetTypeAtIndex(self, at)))).collect()
    }

    pub(super) fn context(self) -> ContextRef<'static> {
        let context = c_api!(LLVMGetTypeContext(self));
        // SAFETY: the context outlives the pass.
        unsafe { ContextRef::new(context) }
    }
}
