//! What a frame costs, and what it costs to build it in another function.

use super::blocks::Fill;
use super::tuning::SIZE;
use crate::llvm::{Function, Inst, Intrinsic, Opcode};
use crate::memory::frame::{Convention, awaits_frame, needs_own_prototype};

/// Instructions of IR: a larger fast part takes long enough to repay a frame.
pub const LARGEST_FAST_PART: usize = 200;
/// Instructions that a second function takes the space of: its alignment and its unwind table.
const SECOND_FUNCTION: f64 = 8.0;
/// Instructions that pass the number of an exit and branch on it.
const DISPATCH: f64 = 3.0;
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

/// Whether the call becomes a jump, since the function only returns its result.
pub fn is_jump(function: Function, convention: Convention, call: Inst) -> bool {
    let next = |inst: Inst| inst.following().find(|&inst| !awaits_frame(inst));
    let Some(last) = next(call).filter(|_| call.is_marked_tail()) else { return false };
    let result = match (last.opcode(), last.block().successors().next()) {
        (Opcode::Ret, _) => last.operands().next(),
        (Opcode::Br, Some(end)) if last.condition().is_none() => {
            let ret = end.insts().find(|&inst| !inst.is_phi() && !awaits_frame(inst));
            let Some(ret) = ret.filter(|ret| ret.opcode() == Opcode::Ret) else { return false };
            let phi = end.phis().find(|phi| ret.operands().next() == Some(**phi));
            phi.map_or(ret.operands().next(), |phi| phi.incoming_from(call.block()))
        }
        _ => return false,
    };
    result.is_none_or(|result| result == *call)
        && convention.passes(function, call.arguments())
        && !needs_own_prototype(function)
}

/// The frame of a function that is left whole.
#[derive(Debug)]
pub struct Frame {
    /// The registers that it saves.
    pub saved: usize,
    pub has_locals: bool,
    /// The arguments that it moves to saved registers.
    pub held_arguments: usize,
    pub held: usize,
    pub held_used: usize,
    pub exits: usize,
    pub rejoined: usize,
    pub fast_size: usize,
    pub fast_demand: usize,
    pub fast_loop: bool,
}

impl Frame {
    /// The instructions of its prologue and epilogue.
    fn cost(&self) -> f64 {
        // The return address and an odd number of saved registers keep the stack aligned.
        let adjusts_stack = self.has_locals || self.saved.is_multiple_of(2);
        (2 * (self.saved + usize::from(adjusts_stack)) + self.held_arguments) as f64
    }
}

/// One way to split a function.
#[derive(Debug)]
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
        let entering = 1.0 + if self.exits > 1 { DISPATCH } else { 0.0 };
        let growth = SECOND_FUNCTION + self.copied as f64 + self.exits as f64 * entering;
        (1.0 - self.slow_share) * frame.cost()
            - self.slow_share * entering
            - self.detour
            - SIZE * growth
    }
}
