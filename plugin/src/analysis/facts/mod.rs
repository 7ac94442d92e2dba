//! Facts from branches: what a condition implies, what one path therefore knows of its values, and
//! whether that decides a later branch.
//!
//! A path passes no value's definition twice, so each value has one meaning on it. A range speaks only of
//! a value that is not poison. That is enough, since a branch on poison is undefined, but it rules out
//! looking through a `freeze`.

mod arithmetic;

use crate::llvm::{Block, Inst, Opcode, Range, Relation, Value};

/// How many operations are looked through, from a condition down.
pub const DEPTH: u32 = 4;

#[derive(Clone, Copy)]
enum Fact {
    /// The path came by the edge on which the phi takes this value.
    Takes(Value, Value),
    Compares(Value, Relation, Value),
    Is(Value, Range),
}

#[derive(Default)]
pub struct Facts(Vec<Fact>);

impl Facts {
    /// Runs `explore`, and then forgets what it has learnt.
    pub fn trying<T>(&mut self, explore: impl FnOnce(&mut Self) -> T) -> T {
        let known = self.0.len();
        let result = explore(self);
        self.0.truncate(known);
        result
    }

    /// The path takes this edge, which does not lead back.
    pub fn enter(&mut self, from: Block, to: Block) {
        self.leave(from, to);
        for phi in to.phis() {
            let value = phi.incoming_from(from).expect("a phi covers each edge");
            self.0.push(Fact::Takes(*phi, self.meaning(value)));
        }
    }

    /// The last run of `from` went on to `to`.
    pub fn leave(&mut self, from: Block, to: Block) {
        let branch = from.terminator();
        let Some(condition) = branch.condition() else { return };
        let mut sides = from.successors().enumerate().filter(|&(_, it)| it == to);
        match (branch.opcode(), sides.next(), sides.next()) {
            (Opcode::Br, Some((side, _)), None) => self.assume(condition, side == 0, DEPTH),
            (Opcode::Switch, Some((side @ 1.., _)), None) => {
                self.compare(condition, Relation::Eq, branch.cases()[side - 1]);
            }
            _ => {}
        }
    }

    fn assume(&mut self, condition: Value, holds: bool, depth: u32) {
        let condition = self.meaning(condition);
        self.0.push(Fact::Is(condition, Range::single(1, holds.into())));
        let Some(inst) = condition.as_inst().filter(|_| depth > 0) else { return };
        if let Some(relation) = inst.relation() {
            let relation = if holds { relation } else { relation.negated() };
            self.compare(inst.operand(0), relation, inst.operand(1));
        } else if let Some(parts) = implied_operands(inst, holds) {
            parts.into_iter().for_each(|part| self.assume(inst.operand(part), holds, depth - 1));
        }
    }

    fn compare(&mut self, left: Value, relation: Relation, right: Value) {
        let (left, right) = (self.meaning(left), self.meaning(right));
        self.0.push(match constant(right).filter(|_| has_meaning_for(relation, left)) {
            Some(bound) => Fact::Is(left, bound.allowed_by(relation)),
            None => Fact::Compares(left, relation, right),
        });
    }

    /// The number of the successor that the branch or switch must take.
    pub fn side_taken(&self, branch: Inst) -> Option<usize> {
        let range = self.range(branch.condition()?, DEPTH)?;
        if branch.opcode() == Opcode::Br {
            return range.as_single().map(|it| usize::from(it == 0));
        }
        if range.is_full() {
            return None;
        }
        let is_possible = |case: Value| constant(case).is_some_and(|it| range.contains(it.first()));
        match branch.cases().into_iter().position(is_possible) {
            Some(case) => range.as_single().map(|_| 1 + case),
            None => Some(0),
        }
    }

    /// The same, for a comparison that the facts may imply by way of arithmetic. That takes far longer.
    pub fn side_implied(&self, branch: Inst) -> Option<usize> {
        self.side_taken(branch).or_else(|| {
            let test = self.meaning(branch.condition()?).as_inst();
            let test = test.filter(|_| branch.opcode() == Opcode::Br)?;
            let relation = test.relation()?;
            let holds = |it| arithmetic::implies(self, test.operand(0), it, test.operand(1));
            [relation, relation.negated()].into_iter().position(holds)
        })
    }

    fn meaning(&self, value: Value) -> Value {
        let taken = |fact: &Fact| match *fact {
            Fact::Takes(phi, taken) if phi == value => Some(taken),
            _ => None,
        };
        self.0.iter().find_map(taken).unwrap_or(value)
    }

    fn range(&self, value: Value, depth: u32) -> Option<Range> {
        let value = self.meaning(value);
        if let Some(single) = constant(value) {
            return Some(single);
        }
        let full = Range::full(width(value)?);
        let computed =
            value.as_inst().filter(|_| depth > 0).and_then(|it| self.result(it, depth - 1));
        let own = computed.or_else(|| value.declared_range()).unwrap_or(full);
        Some(self.0.iter().fold(own, |range, fact| match *fact {
            Fact::Is(subject, known) if subject == value => range.intersection(known),
            _ => range,
        }))
    }

    fn result(&self, inst: Inst, depth: u32) -> Option<Range> {
        let operand = |index: u32| self.range(inst.operand(index), depth);
        if let Some(relation) = inst.relation() {
            let holds = self.decide(inst.operand(0), relation, inst.operand(1), depth)?;
            return Some(Range::single(1, holds.into()));
        }
        match inst.opcode() {
            Opcode::Select => match operand(0)?.as_single() {
                Some(holds) => operand(if holds == 1 { 1 } else { 2 }),
                None => Some(operand(1)?.union(operand(2)?)),
            },
            Opcode::Call => None,
            _ if !inst.has_range_rule() => None,
            _ if inst.operand_count() == 1 => Some(inst.range_from(&[operand(0)?])),
            _ => Some(inst.range_from(&[operand(0)?, operand(1)?])),
        }
    }

    fn decide(&self, left: Value, relation: Relation, right: Value, depth: u32) -> Option<bool> {
        let pair = (self.meaning(left), self.meaning(right));
        let known = self.0.iter().filter_map(|fact| match *fact {
            Fact::Compares(a, known, b) if (a, b) == pair => Some(known),
            Fact::Compares(a, known, b) if (b, a) == pair => Some(known.swapped()),
            _ => None,
        });
        let outcomes = [(relation, true), (relation.negated(), false)];
        let by = |implies: &dyn Fn(Relation) -> bool| {
            outcomes.into_iter().find(|&(it, _)| implies(it)).map(|(_, holds)| holds)
        };
        by(&|wanted| known.clone().any(|known| known.implies(wanted))).or_else(|| {
            let ranges = self.range(left, depth).zip(self.range(right, depth));
            let (ours, theirs) = ranges.filter(|_| has_meaning_for(relation, left))?;
            by(&|wanted| ours.always(wanted, theirs))
        })
    }
}

/// The operands that hold if an `&&` does, or fail if an `||` does.
pub fn implied_operands(inst: Inst, holds: bool) -> Option<[u32; 2]> {
    match (inst.opcode(), holds) {
        (Opcode::And, true) | (Opcode::Or, false) => Some([0, 1]),
        (Opcode::Select, true) if inst.operand(2).is_zero() => Some([0, 1]),
        (Opcode::Select, false) if inst.operand(1).as_int() == Some(-1) => Some([0, 2]),
        _ => None,
    }
}

/// A pointer's range only says whether it is null, so any width with several other values will do.
fn width(value: Value) -> Option<u32> {
    if value.ty().is_pointer() { Some(u64::BITS) } else { value.ty().range_width() }
}

/// Whether a range can tell anything of this comparison of the value.
fn has_meaning_for(relation: Relation, value: Value) -> bool {
    !value.ty().is_pointer() || matches!(relation, Relation::Eq | Relation::Ne)
}

fn constant(value: Value) -> Option<Range> {
    let number = if value.is_zero() { 0 } else { value.as_int()? };
    Some(Range::single(width(value)?, number as u64))
}
