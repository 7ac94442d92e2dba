//! What a branch costs beside a conditional move. Instruction counts do not show a misprediction, so it
//! is estimated from the form of the condition.

use inkwell::IntPredicate;

use super::critical_path;
use super::tuning::branches::{
    BRANCH, MISPREDICTION, MISSED_IF_ERRATIC, MISSED_IF_STEADY, MOST_KEPT_FLAT, NESTING,
};
use crate::llvm::{Function, Inst, Opcode, Value};

/// Bits: a value of so few often equals a constant by chance.
const FEW_BITS: u32 = 3;
/// How many levels of `and`, `or` and the like are looked through.
const DEPTH: u32 = 3;

/// How well a branch on some condition is taken to be predicted.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Pattern {
    Steady,
    Erratic,
    /// The worst case: each of its rarer outcomes is missed.
    Random,
}

impl Pattern {
    /// A guess from the form of the condition.
    pub fn likely(function: Function, condition: Value) -> Self {
        if is_erratic(function, condition) { Self::Erratic } else { Self::Steady }
    }

    /// The same if the worst case is small beside the loop or the function that holds the choice, and else
    /// that worst case. A loop learns a condition that it does not change.
    pub fn cautious(function: Function, condition: Value, choice: Inst) -> Self {
        let header = function.loop_header(choice.block());
        let is_short = match header {
            Some(header) => critical_path::is_short(function, function.loop_blocks(header)),
            None => critical_path::is_short(function, function.blocks()),
        };
        let test = condition.as_inst().into_iter();
        let mut changes_in = test.flat_map(|test| function.loop_headers_around(test.block()));
        match header {
            _ if !is_short => Self::likely(function, condition),
            Some(header) if !changes_in.any(|it| it == header) => Self::Steady,
            _ => Self::Random,
        }
    }

    /// The expected loss for each run of a branch that is `taken` with this probability.
    fn misprediction(self, taken: f64) -> f64 {
        let missed = match self {
            Self::Steady => MISSED_IF_STEADY.get(),
            Self::Erratic => MISSED_IF_ERRATIC.get(),
            Self::Random => 1.0,
        };
        MISPREDICTION.get() * missed * taken.min(1.0 - taken)
    }
}

/// What it costs to turn a select into a branch that is `taken` with this probability.
pub fn of_diamond(pattern: Pattern, taken: f64) -> f64 {
    BRANCH.get() + pattern.misprediction(taken)
}

/// The same for turning `br (a && b)` into two. `second` is the cost of `b`, if the order is kept.
pub fn of_nesting(pattern: Pattern, taken: f64, second: Option<f64>) -> f64 {
    let is_branch_anyway = second.is_some_and(|cost| cost > MOST_KEPT_FLAT.get());
    let is_free = pattern == Pattern::Steady || is_branch_anyway;
    NESTING.get() + if is_free { 0.0 } else { pattern.misprediction(taken) }
}

/// Whether the condition orders two numbers or tests a few bits of one, and may do so often in one
/// call. Flags, null pointers, bounds of pointers and sentinels mostly give the same answer.
fn is_erratic(function: Function, condition: Value) -> bool {
    has_erratic_part(function, condition, DEPTH)
}

/// Whether a select that stands for a branch of the source should stay a move: the branch may be
/// mispredicted, and would skip no division.
pub fn is_better_as_move(function: Function, select: Inst) -> bool {
    let is_division = |arm: Value| arm.as_inst().is_some_and(|it| it.opcode().is_division());
    is_erratic(function, select.operand(0)) && !select.operands().any(is_division)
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

#[cfg(test)]
mod tests {
    use super::Pattern::*;
    use super::*;

    #[test]
    fn a_branch_costs_most_at_even_odds_on_erratic_data() {
        assert!(of_diamond(Erratic, 0.5) > of_diamond(Steady, 0.5));
        assert!(of_diamond(Erratic, 0.5) > of_diamond(Erratic, 0.875));
        assert_eq!(of_diamond(Erratic, 0.125), of_diamond(Erratic, 0.875));
        assert_eq!(of_diamond(Erratic, 1.0), BRANCH.get());
    }

    #[test]
    fn a_branch_that_the_back_end_makes_anyway_risks_nothing() {
        assert_eq!(of_nesting(Erratic, 0.5, Some(MOST_KEPT_FLAT.get() + 1.0)), NESTING.get());
        assert!(of_nesting(Erratic, 0.5, None) > NESTING.get());
    }
}
