//! What a frame costs, and what it costs to build it in another function.

use super::blocks::Fill;
use super::tuning::frame::{DISPATCH, MOST_SLOW_SHARE, SECOND_FUNCTION};
use super::tuning::shared::SIZE;
use crate::llvm::{Function, Inst, Intrinsic, Opcode};

/// Shares of the functions whose frame LLVM's shrink-wrapping leaves at the entry, by how many things
/// hinder it. Counted over 1,400 functions of the suite.
const AT_ENTRY: [f64; 3] = [0.45, 0.7, 0.9];
/// The intrinsics on floating-point numbers that every target has instructions for.
const INLINE_MATH: [&str; 7] =
    ["fabs", "fmuladd", "sqrt", "copysign", "minnum", "maxnum", "vector"];

/// Whether the machine code for it holds a call.
pub fn is_call(function: Function, inst: Inst) -> bool {
    match inst.opcode() {
        Opcode::Call if inst.is_block_operation() => {
            let length = inst.operand(2).as_int();
            length.is_none_or(|bytes| Fill::new(inst, bytes as u64).is_call(bytes as u64))
        }
        Opcode::Call if inst.intrinsic() == Intrinsic::None => true,
        Opcode::Call if inst.ty().is_float() => {
            let name = inst.callee().map(|callee| callee.name()).unwrap_or_default();
            name.split('.').nth(1).is_none_or(|word| !INLINE_MATH.contains(&word))
        }
        Opcode::Invoke | Opcode::FRem => true,
        opcode => opcode.is_division() && function.store_size(inst.ty()) > Some(8),
    }
}

/// The frame of a function that is left whole.
pub struct Frame {
    /// The registers that it saves.
    pub saved: usize,
    pub has_locals: bool,
    /// The arguments that it moves to saved registers.
    pub held_arguments: usize,
    /// The fast part computes a value that lives across a call.
    pub holds_result: bool,
    /// The slow part comes back to more of the fast one than a return.
    pub is_rejoined: bool,
    pub exits: usize,
}

impl Frame {
    /// The instructions of its prologue and epilogue that a fast path runs.
    fn cost(&self) -> f64 {
        // The return address and an odd number of saved registers keep the stack aligned.
        let adjusts_stack = self.has_locals || self.saved.is_multiple_of(2);
        let whole = 2 * (self.saved + usize::from(adjusts_stack)) + self.held_arguments;
        let hindrances = [self.holds_result, self.is_rejoined, self.exits > 1, self.exits > 1];
        whole as f64 * AT_ENTRY[hindrances.into_iter().filter(|&it| it).count().min(2)]
    }
}

/// One way to split a function.
pub struct Split {
    /// The share of the calls that come to the slow part.
    pub slow_share: f64,
    /// Instructions that moves and repeated work add to the average call.
    pub detour: f64,
    pub exits: usize,
    /// Instructions that the two parts have more than the whole.
    pub copied: usize,
}

impl Split {
    /// Instructions saved in the average call.
    pub fn gain(&self, frame: &Frame) -> f64 {
        let entering = 1.0 + if self.exits > 1 { DISPATCH.get() } else { 0.0 };
        let growth = SECOND_FUNCTION.get() + self.copied as f64 + self.exits as f64 * entering;
        let fast_share =
            if self.slow_share > MOST_SLOW_SHARE.get() { 0.0 } else { 1.0 - self.slow_share };
        fast_share * frame.cost() - self.slow_share * entering - self.detour - SIZE.get() * growth
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SMALL: Frame = Frame {
        saved: 0,
        has_locals: false,
        held_arguments: 0,
        holds_result: false,
        is_rejoined: false,
        exits: 1,
    };
    const LARGE: Frame = Frame { saved: 4, held_arguments: 4, is_rejoined: true, ..SMALL };

    fn split(slow_share: f64, copied: usize) -> Split {
        Split { slow_share, detour: 0.0, exits: 1, copied }
    }

    #[test]
    fn a_split_pays_for_a_large_frame_that_few_calls_need() {
        assert!(split(0.1, 10).gain(&LARGE) > 0.0);
        assert!(split(0.9, 10).gain(&LARGE) < 0.0);
        assert!(split(0.1, 1000).gain(&LARGE) < 0.0);
        assert!(split(0.5, 10).gain(&SMALL) < 0.0);
    }
}
