//! What a new branch costs. Instruction counts do not show a misprediction, so it is estimated from
//! the form of the condition.

use inkwell::IntPredicate;

use crate::llvm::{Function, Inst, Opcode, Value};

/// The instructions lost to one misprediction.
const MISPREDICTION: f64 = 40.0;
/// The share of its rarer outcomes that a branch is taken to mispredict,
const MISSED_IF_STEADY: f64 = 0.1;
/// and the same where the data may make it a coin toss.
const MISSED_IF_ERRATIC: f64 = 0.25;
/// A value of so few bits often equals a constant by chance.
const FEW_BITS: u32 = 3;
/// How many levels of `and`, `or` and the like are looked through.
const DEPTH: u32 = 3;

/// The expected loss for each run of a branch that is `taken` with this probability.
pub fn misprediction(is_erratic: bool, taken: f64) -> f64 {
    let missed = if is_erratic { MISSED_IF_ERRATIC } else { MISSED_IF_STEADY };
    MISPREDICTION * missed * taken.min(1.0 - taken)
}

/// Whether the condition orders two numbers or tests a few bits of one, and may do so often in one
/// call. Flags, null pointers, bounds of pointers and sentinels mostly give the same answer.
pub fn is_erratic(function: Function, condition: Value) -> bool {
    has_erratic_part(function, condition, DEPTH)
}

fn has_erratic_part(function: Function, condition: Value, depth: u32) -> bool {
    let Some(inst) = condition.as_inst().filter(|inst| inst.block() != function.entry()) else {
        return false;
    };
    match (inst.opcode(), inst.int_predicate()) {
        (_, Some(IntPredicate::EQ | IntPredicate::NE)) => {
            inst.operand(0).as_inst().is_some_and(has_few_bits)
        }
        (Opcode::ICmp | Opcode::FCmp, _) => !inst.operand(0).ty().is_pointer(),
        // A `bool` comes from memory as a byte.
        (Opcode::Trunc, _) => inst.operand(0).ty().int_width() != Some(u8::BITS),
        (Opcode::And | Opcode::Or | Opcode::Xor | Opcode::Select | Opcode::Freeze, _) => {
            depth > 0 && inst.operands().any(|part| has_erratic_part(function, part, depth - 1))
        }
        _ => false,
    }
}

fn has_few_bits(inst: Inst) -> bool {
    let constant = || inst.operand(1).as_int();
    match inst.opcode() {
        Opcode::And => constant().is_some_and(|mask| mask.count_ones() <= FEW_BITS),
        Opcode::URem | Opcode::SRem => {
            constant().is_some_and(|n| n.unsigned_abs() <= 1 << FEW_BITS)
        }
        _ => false,
    }
}
