//! LLVM's scalar evolution: offsets as functions of a loop's iteration, and trip counts.
//!
//! A loop is named by its header.

use std::ffi::c_void;
use std::marker::PhantomData;

use super::ffi::{handle, shim};
use super::{Block, Function, Value};

handle!(Raw(c_void));

/// The analysis, held for reading. An edit would free its expressions, so none is let through.
pub struct Evolution(Function);

/// An integer expression, as wide as an offset.
#[derive(Clone, Copy)]
pub struct Scev<'e> {
    raw: Raw,
    function: Function,
    evolution: PhantomData<&'e Evolution>,
}

shim! {
    impl Raw {
        fn as_int(self) -> Option<i64> = dde_scev_as_int;
        /// The start (0) or the step (1) of an affine recurrence in this loop.
        fn operand(self, header: Block, index: u32) -> Option<Raw> = dde_scev_affine_operand;
    }

    impl Function {
        fn add_readers(self, count: i64) = dde_scev_add_readers;
        fn offset(self, pointer: Value, base: Value) -> Option<Raw> = dde_scev_offset;
        fn count(self, count: Value, like: Raw) -> Raw = dde_scev_count;
        fn sum(self, a: Raw, b: Raw) -> Raw = dde_scev_sum;
        fn scale(self, scev: Raw, factor: i64, addend: i64) -> Raw = dde_scev_scale;
        fn is_at_most(self, a: Raw, b: Raw, header: Block) -> bool = dde_scev_is_at_most
            requires self.is_header(header);
        fn exit_count(self, header: Block, exiting: Block, like: Raw) -> Option<Raw> = dde_scev_exit_count
            requires self.is_header(header);
        /// Whether the trip count changes irregularly from one round of the loop around it to the next. `None`
        /// if it is a constant, or not known on entry.
        pub fn trip_count_varies(self, header: Block) -> Option<bool> = dde_trip_count_varies
            requires self.is_header(header);
        /// Whether the loop's back edges are taken a bounded number of times, or it is undefined for it
        /// to run forever without an effect.
        pub fn loop_is_finite(self, header: Block) -> bool = dde_loop_is_finite
            requires self.is_header(header);
    }
}

impl Evolution {
    pub fn of(function: Function) -> Self {
        function.add_readers(1);
        Self(function)
    }

    /// The bytes from `base` to `pointer`, if one is derived from the other.
    pub fn offset(&self, pointer: Value, base: Value) -> Option<Scev<'_>> {
        assert!(pointer.ty().is_pointer());
        let raw = self.0.offset(pointer, base)?;
        Some(Scev { raw, function: self.0, evolution: PhantomData })
    }
}

impl Drop for Evolution {
    fn drop(&mut self) {
        self.0.add_readers(-1);
    }
}

impl Scev<'_> {
    fn with(self, raw: Raw) -> Self {
        Self { raw, ..self }
    }

    pub fn as_int(self) -> Option<i64> {
        self.raw.as_int()
    }

    /// The value in the loop's first iteration and the step, if it changes by the same in each.
    pub fn progression(self, header: Block) -> Option<(Self, i64)> {
        Some((self.with(self.raw.operand(header, 0)?), self.raw.operand(header, 1)?.as_int()?))
    }

    /// An unsigned integer, in this expression's type.
    pub fn count(self, count: Value) -> Self {
        assert!(count.ty().int_width().is_some());
        self.with(self.function.count(count, self.raw))
    }

    /// The back edges taken before the loop is left from `exiting`, in this expression's type.
    pub fn exit_count(self, header: Block, exiting: Block) -> Option<Self> {
        self.function.exit_count(header, exiting, self.raw).map(|raw| self.with(raw))
    }

    pub fn plus(self, other: Self) -> Self {
        self.with(self.function.sum(self.raw, other.raw))
    }

    /// `self * factor + addend`.
    pub fn scaled(self, factor: i64, addend: i64) -> Self {
        self.with(self.function.scale(self.raw, factor, addend))
    }

    /// Whether `self <= other`, unsigned, whenever the loop is entered.
    pub fn is_at_most(self, other: Self, header: Block) -> bool {
        self.function.is_at_most(self.raw, other.raw, header)
    }
}
