//! The features of what a branch tests.

use dde_graph::Node;
use inkwell::{FloatPredicate, IntPredicate};

use super::calls;
use super::features::{Condition, Operand, Test, Width};
use crate::analysis::cfg::Cfg;
use crate::llvm::{CallTraits, Inst, Intrinsic, Opcode, Value};

/// How many levels of `and` and `or` are looked through.
const DEPTH: u32 = 2;

/// The innermost loop around each node.
pub struct Loops<'a> {
    pub cfg: &'a Cfg,
    pub header_of: &'a dyn Fn(Node) -> Option<Node>,
}

impl Loops<'_> {
    fn is_in_header(&self, inst: Inst) -> bool {
        self.cfg.node_of(inst).is_some_and(|node| (self.header_of)(node) == Some(node))
    }

    /// Whether `at` is in a loop, and the value comes from above that loop.
    fn is_invariant(&self, value: Value, at: Inst) -> bool {
        let header = self.cfg.node_of(at).and_then(self.header_of);
        let home = value.as_inst().and_then(|inst| self.cfg.node_of(inst));
        header.is_some() && home < header
    }
}

/// A condition as a plain test of up to two values.
pub struct Reading {
    test: Test,
    pub left: Value,
    right: Option<Value>,
    /// Whether the condition is true where the test fails.
    pub is_negated: bool,
}

impl Reading {
    pub fn of(condition: Value) -> Self {
        let condition = without_conversions(condition);
        let flag = Self { test: Test::Flag, left: condition, right: None, is_negated: false };
        let Some(inst) = condition.as_inst() else { return flag };
        let of = |(test, is_negated), right| Self {
            test,
            left: inst.operand(0),
            right: Some(inst.operand(right)),
            is_negated,
        };
        if let Some(predicate) = inst.int_predicate() {
            return of(integer_test(predicate), 1);
        }
        if let Some(predicate) = inst.float_predicate() {
            return of(float_test(predicate), 1);
        }
        match inst.opcode() {
            _ if inst.ty().int_width() != Some(1) => flag,
            Opcode::And => of((Test::All, false), 1),
            Opcode::Or => of((Test::Any, false), 1),
            Opcode::Select if inst.operand(2).is_zero() => of((Test::All, false), 1),
            Opcode::Select if inst.operand(1).is_constant() => of((Test::Any, false), 2),
            _ => flag,
        }
    }

    /// The features of the test, where `at` branches on it.
    pub fn features(&self, loops: &Loops, at: Inst) -> Condition {
        let values = [Some(self.left), self.right].map(|value| value.map(without_conversions));
        let describe = |value: Option<Value>| value.map_or(Operand::Other, |it| operand(loops, it));
        let invariants = values.into_iter().flatten().filter(|&it| loops.is_invariant(it, at));
        Condition {
            test: self.test,
            width: width(without_conversions(self.left)),
            operands: values.map(describe),
            origins: values.map(|value| describe(value.and_then(origin))),
            is_used_again: !self.left.has_one_use(),
            invariants: invariants.count() as u8,
            lean: self.lean(DEPTH),
        }
    }

    /// How many of its comparisons mostly hold, less those that mostly fail.
    fn lean(&self, depth: u32) -> i8 {
        let constant = self.right.and_then(Value::as_int);
        match self.test {
            Test::Equal | Test::FloatEqual | Test::NotANumber => -1,
            Test::SignedLess if matches!(constant, Some(0 | 1)) => -1,
            Test::SignedGreater if matches!(constant, Some(-1 | 0)) => 1,
            Test::All | Test::Any if depth > 0 => {
                let parts = [Some(self.left), self.right].into_iter().flatten().map(Self::of);
                parts.map(|part| part.lean(depth - 1) * if part.is_negated { -1 } else { 1 }).sum()
            }
            _ => 0,
        }
    }
}

fn integer_test(predicate: IntPredicate) -> (Test, bool) {
    use IntPredicate::*;
    match predicate {
        EQ | NE => (Test::Equal, predicate == NE),
        SLT | SGE => (Test::SignedLess, predicate == SGE),
        SGT | SLE => (Test::SignedGreater, predicate == SLE),
        ULT | UGE => (Test::UnsignedLess, predicate == UGE),
        UGT | ULE => (Test::UnsignedGreater, predicate == ULE),
    }
}

fn float_test(predicate: FloatPredicate) -> (Test, bool) {
    use FloatPredicate::*;
    match predicate {
        OEQ | UEQ => (Test::FloatEqual, false),
        ONE | UNE => (Test::FloatEqual, true),
        OLT | OLE => (Test::FloatLess, false),
        UGE | UGT => (Test::FloatLess, true),
        OGT | OGE => (Test::FloatGreater, false),
        ULE | ULT => (Test::FloatGreater, true),
        UNO | PredicateFalse => (Test::NotANumber, false),
        ORD | PredicateTrue => (Test::NotANumber, true),
    }
}

fn without_conversions(mut value: Value) -> Value {
    use Opcode::*;
    for _ in 0..2 {
        match value.as_inst() {
            Some(inst) if matches!(inst.opcode(), Freeze | Trunc | ZExt | SExt) => {
                value = inst.operand(0);
            }
            _ => break,
        }
    }
    value
}

fn width(value: Value) -> Width {
    match value.ty().int_width() {
        Some(1) => Width::Bit,
        Some(8) => Width::Byte,
        Some(16) => Width::Short,
        Some(32) => Width::Int,
        Some(64) => Width::Long,
        None if value.ty().is_pointer() => Width::Pointer,
        _ => Width::Other,
    }
}

/// The first operand of a computation.
fn origin(value: Value) -> Option<Value> {
    let inst = value.as_inst().filter(|inst| inst.opcode().is_computation())?;
    Some(without_conversions(inst.operand(0)))
}

fn operand(loops: &Loops, value: Value) -> Operand {
    let Some(inst) = value.as_inst() else {
        return match value.as_int() {
            Some(number) => constant(number),
            None if !value.is_constant() => Operand::Argument,
            None if value.is_zero() => Operand::Zero,
            None if value.ty().is_pointer() => Operand::Address,
            None => Operand::Large,
        };
    };
    if let Some(callee) = inst.callee() {
        return match inst.call_traits() {
            traits if traits.contains(CallTraits::FRESH_RESULT) => Operand::Allocation,
            _ if calls::is_ordering(callee) => Operand::Ordering,
            _ if inst.intrinsic() == Intrinsic::None => Operand::Result,
            _ => Operand::Choice,
        };
    }
    match inst.opcode() {
        Opcode::Load => loaded(loops, inst.operand(0)),
        Opcode::ExtractValue => Operand::Tag,
        Opcode::Phi if loops.is_in_header(inst) => Operand::Carried,
        Opcode::Phi => Operand::Merged,
        Opcode::Add => match inst.operand(1).as_int() {
            Some(..0) => Operand::Decrement,
            Some(_) => Operand::Increment,
            None => Operand::Sum,
        },
        Opcode::FAdd => Operand::Sum,
        Opcode::Sub | Opcode::FSub => Operand::Difference,
        Opcode::And => match inst.operand(1).as_int() {
            Some(mask) if mask.count_ones() == 1 => Operand::Bit,
            Some(_) => Operand::Mask,
            None => Operand::Bits,
        },
        Opcode::Or | Opcode::Xor | Opcode::Shl | Opcode::LShr | Opcode::AShr => Operand::Bits,
        Opcode::URem | Opcode::SRem => Operand::Mask,
        Opcode::Mul | Opcode::UDiv | Opcode::SDiv | Opcode::FMul | Opcode::FDiv => Operand::Product,
        Opcode::Select => Operand::Choice,
        Opcode::GetElementPtr | Opcode::Alloca => Operand::Address,
        _ => Operand::Other,
    }
}

fn constant(number: i64) -> Operand {
    match number {
        0 => Operand::Zero,
        1 => Operand::One,
        -1 => Operand::MinusOne,
        2..9 => Operand::Small,
        9..128 => Operand::Character,
        128.. => Operand::Large,
        _ if number < i64::MIN + 256 => Operand::Niche,
        _ => Operand::Negative,
    }
}

fn loaded(loops: &Loops, address: Value) -> Operand {
    let base = loops.cfg.function.base_and_offset(address).0;
    match base.as_inst() {
        None if base.is_constant() => Operand::Global,
        None => Operand::ArgumentField,
        Some(base) => match base.opcode() {
            Opcode::Alloca => Operand::Local,
            Opcode::GetElementPtr => Operand::Element,
            Opcode::Phi if loops.is_in_header(base) => Operand::AtCursor,
            _ => Operand::Field,
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_predicate_and_its_inverse_are_one_test() {
        use IntPredicate::*;
        for (plain, inverse) in [(EQ, NE), (SLT, SGE), (SGT, SLE), (ULT, UGE), (UGT, ULE)] {
            assert!(!integer_test(plain).1);
            assert_eq!(integer_test(inverse), (integer_test(plain).0, true));
        }
        assert_eq!(float_test(FloatPredicate::UGE), (float_test(FloatPredicate::OLT).0, true));
    }

    #[test]
    fn rusts_niches_are_no_ordinary_negative_numbers() {
        assert_eq!(constant(i64::MIN + 1), Operand::Niche);
        assert_eq!(constant(-22), Operand::Negative);
    }
}
