//! LLVM's scalar evolution: offsets as functions of a loop's iteration, and trip counts.
//!
//! A loop is named by its header.

use std::ffi::c_void;

use super::ffi::{handle, shim};
use super::{Block, Function, Value};

handle!(
    /// An integer expression. Unlike the other handles, it ends with the next edit. Expressions that
    /// meet in one question must have one type.
    Scev(c_void)
);

shim! {
    impl Scev {
        pub fn as_int(self) -> Option<i64> = dde_scev_as_int;
        /// The value in the loop's first iteration, if it changes by the same step in each.
        pub fn start_in(self, header: Block) -> Option<Scev> = dde_scev_start;
        pub fn step_in(self, header: Block) -> Option<Scev> = dde_scev_step;
    }
}

shim! {
    impl Function {
        /// The bytes from `base` to `pointer`, if one is derived from the other.
        pub fn scev_offset(self, pointer: Value, base: Value) -> Option<Scev> = dde_scev_offset;
        /// An unsigned integer, in the type of `like`.
        pub fn scev_count(self, count: Value, like: Scev) -> Scev = dde_scev_count;
        pub fn scev_sum(self, a: Scev, b: Scev) -> Scev = dde_scev_sum;
        /// `scev * factor + addend`.
        pub fn scev_scale(self, scev: Scev, factor: i64, addend: i64) -> Scev = dde_scev_scale;
        pub fn scev_least(self, scev: Scev) -> Option<i64> = dde_scev_least;
        pub fn scev_greatest(self, scev: Scev) -> Option<i64> = dde_scev_greatest;
        /// Whether `a <= b`, unsigned, whenever the loop is entered.
        pub fn scev_is_at_most(self, a: Scev, b: Scev, header: Block) -> bool = dde_scev_is_at_most;
        /// The back edges taken before the loop is left from `exiting`, in the type of `like`.
        pub fn exit_count(self, header: Block, exiting: Block, like: Scev) -> Option<Scev>
            = dde_scev_exit_count;
        /// Whether it is undefined for the loop to run forever without an effect.
        pub fn loop_must_progress(self, header: Block) -> bool = dde_loop_must_progress;
        /// Whether the loop's back edges are taken a bounded number of times.
        pub fn loop_is_bounded(self, header: Block) -> bool = dde_loop_is_bounded;
    }
}

impl Function {
    /// `a - b`, if that is a constant.
    pub fn scev_difference(self, a: Scev, b: Scev) -> Option<i64> {
        self.scev_sum(a, self.scev_scale(b, -1, 0)).as_int()
    }
}
