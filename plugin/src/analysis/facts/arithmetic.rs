//! What the facts imply by way of arithmetic, as that `length + 3` is not `capacity` if `capacity - length`
//! is at least 4.
//!
//! Sums wrap round. That two values differ follows even so, from a fact about their difference. For an
//! ordering, each operation gives the inequalities that hold between unsigned numbers whether it wraps or
//! not, and LLVM looks for a contradiction.

use smallvec::SmallVec;

use super::{DEPTH, Fact, Facts};
use crate::analysis::walk::small_closure;
use crate::llvm::{Inequalities, Inst, Opcode, Range, Relation, Value};

/// The time for a system grows faster than its unknowns.
const MOST_UNKNOWNS: usize = 20;
/// A larger constant counts as an unknown, so that no sum of them overflows.
const LARGEST: i64 = 1 << 24;

pub fn implies(facts: &Facts, left: Value, relation: Relation, right: Value) -> bool {
    match relation {
        Relation::Ne if differ_by_a_fact(facts, left, right) => true,
        Relation::Ne => {
            [Relation::Ult, Relation::Ugt].iter().any(|&it| implies(facts, left, it, right))
        }
        Relation::Ugt | Relation::Uge => implies(facts, right, relation.swapped(), left),
        Relation::Ult | Relation::Ule => {
            System::around(facts, [left, right]).is_some_and(|system| {
                system.implies(&[(1, left), (-1, right)], -i64::from(relation == Relation::Ult))
            })
        }
        _ => false,
    }
}

/// A constant plus multiples of values, modulo their width.
#[derive(Default)]
struct Sum {
    terms: SmallVec<[(i64, Value); 4]>,
    constant: i64,
}

impl Sum {
    fn of(facts: &Facts, terms: &[(i64, Value)]) -> Self {
        let mut sum = Self::default();
        terms.iter().for_each(|&(sign, value)| sum.add(facts, sign, value, DEPTH));
        sum.terms.retain(|term| term.0 != 0);
        sum
    }

    fn add(&mut self, facts: &Facts, sign: i64, value: Value, depth: u32) {
        let value = facts.meaning(value);
        match value.as_inst().filter(|_| depth > 0).map(|inst| (inst, inst.opcode())) {
            Some((inst, opcode @ (Opcode::Add | Opcode::Sub))) => {
                self.add(facts, sign, inst.operand(0), depth - 1);
                self.add(
                    facts,
                    if opcode == Opcode::Add { sign } else { -sign },
                    inst.operand(1),
                    depth - 1,
                );
            }
            Some((inst, Opcode::PtrToInt)) => self.add(facts, sign, inst.operand(0), 0),
            _ => match (value.as_int(), self.terms.iter_mut().find(|term| term.1 == value)) {
                (Some(number), _) => {
                    self.constant = self.constant.wrapping_add(number.wrapping_mul(sign))
                }
                (_, Some(term)) => term.0 += sign,
                (_, None) => self.terms.push((sign, value)),
            },
        }
    }
}

/// Whether some fact would be false if the two were equal.
fn differ_by_a_fact(facts: &Facts, left: Value, right: Value) -> bool {
    let excludes = |subject: &[(i64, Value)], is_allowed: &dyn Fn(u64) -> bool| {
        let ty = subject[0].1.ty();
        // Take away the difference, which would be zero, and see whether a constant is left.
        let rest = |sign: i64| Sum::of(facts, &[subject, &[(sign, left), (-sign, right)]].concat());
        ty.range_width().filter(|_| ty == left.ty() || left.ty().is_pointer()).is_some_and(
            |width| {
                let mut constants = [1, -1].into_iter().map(rest).filter(|it| it.terms.is_empty());
                constants.any(|it| !is_allowed(it.constant as u64 & Range::full(width).mask()))
            },
        )
    };
    facts.0.iter().any(|fact| match *fact {
        Fact::Is(value, range) => excludes(&[(1, value)], &|it| range.contains(it)),
        Fact::Compares(a, relation, b) => {
            relation.implies(Relation::Ne) && excludes(&[(1, a), (-1, b)], &|it| it != 0)
        }
        Fact::Takes(..) => false,
    })
}

/// Inequalities between values, read as unsigned numbers.
#[derive(Clone)]
struct System<'a> {
    facts: &'a Facts,
    unknowns: SmallVec<[Value; 16]>,
    rows: Vec<i64>,
}

impl<'a> System<'a> {
    /// For the two values, and those that operations and facts tie to them.
    fn around(facts: &'a Facts, pair: [Value; 2]) -> Option<Self> {
        pair[0].ty().range_width()?;
        let operands = |value: Value| {
            let operation = value.as_inst().filter(|&it| has_rule(it));
            operation.into_iter().flat_map(Inst::operands).map(|it| facts.meaning(it))
        };
        let is_tied =
            |subject: Value, to: Value| subject == to || operands(subject).any(|it| it == to);
        let neighbours = |value: Value| {
            let subjects = facts.0.iter().flat_map(move |fact| match *fact {
                Fact::Is(it, _) if is_tied(it, value) => vec![it],
                Fact::Compares(a, _, b) if is_tied(a, value) || is_tied(b, value) => vec![a, b],
                _ => Vec::new(),
            });
            let is_unknown = |it: &Value| small(*it).is_none() && it.ty().range_width().is_some();
            Some(
                operands(value)
                    .chain(subjects.filter(move |_| !value.is_constant()))
                    .filter(is_unknown),
            )
        };
        let unknowns = small_closure(&pair.map(|it| facts.meaning(it)), MOST_UNKNOWNS, neighbours)?;
        let mut this = Self { facts, unknowns: unknowns.clone(), rows: Vec::new() };
        unknowns.iter().for_each(|&value| this.add(&[(-1, value)], 0));
        facts.0.iter().for_each(|&fact| this.add_fact(fact));
        unknowns.iter().rev().filter_map(|it| it.as_inst()).for_each(|it| this.add_operation(it));
        Some(this)
    }

    /// Notes that the sum is at most `bound`, unless it is of other values.
    fn add(&mut self, sum: &[(i64, Value)], bound: i64) {
        let mut row = vec![0; 1 + self.unknowns.len()];
        row[0] = bound;
        for &(factor, value) in sum {
            let value = self.facts.meaning(value);
            match (small(value), self.unknowns.iter().position(|&it| it == value)) {
                (Some(number), _) => row[0] -= factor * number,
                (_, Some(column)) => row[1 + column] += factor,
                _ => return,
            }
        }
        self.rows.extend(row);
    }

    fn add_opposite(&mut self, sum: &[(i64, Value)], bound: i64) {
        self.add(&Vec::from_iter(sum.iter().map(|&(factor, value)| (-factor, value))), bound);
    }

    fn implies(mut self, sum: &[(i64, Value)], bound: i64) -> bool {
        self.add_opposite(sum, -bound - 1);
        !Inequalities(&self.rows).may_have_solution(1 + self.unknowns.len() as u32)
    }

    fn add_fact(&mut self, fact: Fact) {
        match fact {
            Fact::Compares(a, relation, b) => {
                for (a, relation, b) in [(a, relation, b), (b, relation.swapped(), a)] {
                    if relation.implies(Relation::Ule) {
                        self.add(&[(1, a), (-1, b)], -i64::from(relation == Relation::Ult));
                    }
                }
            }
            Fact::Is(value, range) if !range.is_full() && range.first() <= range.last() => {
                self.add(&[(-1, value)], -(range.first().min(LARGEST as u64) as i64));
                if range.last() <= LARGEST as u64 {
                    self.add(&[(1, value)], range.last() as i64);
                }
            }
            _ => {}
        }
    }

    fn add_operation(&mut self, inst: Inst) {
        if !has_rule(inst) {
            return;
        }
        let (result, a, b) =
            (*inst, inst.operand(0), inst.operands().next_back().expect("it has a rule"));
        let factor = match inst.opcode() {
            Opcode::Shl | Opcode::LShr => small(b).filter(|&it| it < 16).map(|it| 1 << it),
            _ => small(b).filter(|&it| it > 0),
        };
        // A result that wraps round is less than the true one, unless that is negative.
        let mut is_at_most = |sum: &[(i64, Value)], is_exact: bool| {
            let difference = [sum, &[(-1, result)]].concat();
            self.add_opposite(&difference, 0);
            is_exact.then(|| self.add(&difference, 0));
        };
        match (inst.opcode(), factor) {
            (Opcode::Add | Opcode::Or, _) => {
                is_at_most(&[(1, a), (1, b)], inst.is_exact_sum(false))
            }
            (Opcode::Mul | Opcode::Shl, Some(factor)) => {
                is_at_most(&[(factor, a)], inst.never_wraps())
            }
            (Opcode::ZExt, _) => is_at_most(&[(1, a)], true),
            (Opcode::And, _) => [a, b].into_iter().for_each(|it| is_at_most(&[(1, it)], false)),
            (Opcode::URem, _) => self.add(&[(1, result), (-1, b)], -1),
            (Opcode::UDiv | Opcode::LShr, Some(factor)) => {
                self.add(&[(factor, result), (-1, a)], 0);
                self.add(&[(1, a), (-factor, result)], factor - 1);
            }
            (Opcode::Sub, _)
                if inst.never_wraps() || self.clone().implies(&[(1, b), (-1, a)], 0) =>
            {
                self.add(&[(1, result), (1, b), (-1, a)], 0);
                self.add(&[(1, a), (-1, b), (-1, result)], 0);
            }
            _ => {}
        }
    }
}

fn has_rule(inst: Inst) -> bool {
    use Opcode::*;
    matches!(inst.opcode(), Add | Sub | Mul | Shl | UDiv | LShr | URem | And | Or | ZExt)
}

fn small(value: Value) -> Option<i64> {
    value.as_int().filter(|number| (0..=LARGEST).contains(number))
}
