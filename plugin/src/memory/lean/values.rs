//! Computing on symbols: addresses, constants, and what the branches so far have decided.

use super::plan::{Definition, Operands, Replica, Role, Term};
use super::state::{Place, Symbol};
use super::walk::Walk;
use crate::llvm::{Inst, Opcode, Relation, Value};

/// How far down its operands a value's bits or a condition's parts are looked for.
const DEPTH: u32 = 5;
/// How many recent values are searched for an equal one, and how many conditions are remembered.
const MOST_AVAILABLE: usize = 24;
const MOST_FACTS: usize = 16;

/// The bits that are known to be zero, and those known to be one.
#[derive(Clone, Copy, Default)]
struct Bits {
    zeros: u64,
    ones: u64,
}

impl Walk<'_> {
    pub fn symbol(&mut self, value: Value) -> Symbol {
        let own = || self.state.frames.last()?.values.iter().rfind(|it| it.0 == value);
        if let Some(&(_, symbol)) = (!value.is_constant()).then(own).flatten() {
            return symbol;
        }
        let term = Some(self.plan.outer(value));
        Symbol { term, place: self.place_in_local(value) }
    }

    pub fn symbols(&mut self, inst: Inst) -> Vec<Symbol> {
        inst.operands().map(|operand| self.symbol(operand)).collect()
    }

    /// Adds a step to the current part.
    pub fn push(&mut self, definition: Definition) -> Term {
        let term = self.plan.terms.push(definition);
        self.plan.parts[self.part].steps.push(term);
        term
    }

    pub fn replica(&self, inst: Inst, operands: Operands, role: Role) -> Definition {
        Definition::Like(Replica { inst, operands, site: self.site(inst), role })
    }

    /// What a pure instruction or a read gives for these operands.
    pub fn value(&mut self, inst: Inst, operands: Operands, role: Role) -> Term {
        let constants =
            operands.iter().map(|&it| self.plan.constant(it)).collect::<Option<Vec<_>>>();
        let constants = constants.filter(|_| inst.opcode() != Opcode::Load);
        if let Some(folded) = constants.and_then(|it| self.memory.function.fold(inst, &it)) {
            return self.plan.outer(folded);
        }
        let is_equal = |&&term: &&Term| match &self.plan.terms[term] {
            Definition::Like(other) if other.operands == operands => match inst.opcode() {
                Opcode::Load => other.inst.opcode() == Opcode::Load && other.inst.ty() == inst.ty(),
                _ => other.inst.is_same_operation(inst),
            },
            _ => false,
        };
        if let Some(&term) = self.state.available.iter().rev().find(is_equal) {
            return term;
        }
        let term = self.push(self.replica(inst, operands, role));
        remember(&mut self.state.available, term, MOST_AVAILABLE);
        term
    }

    pub fn compute(&mut self, inst: Inst) -> Symbol {
        let operands = self.symbols(inst);
        if let Some(symbol) = self.simplify(inst, &operands) {
            return symbol;
        }
        let place = self.place_of(inst, &operands);
        let is_relative = matches!(inst.opcode(), Opcode::Sub | Opcode::ICmp)
            && operands[0].place.zip(operands[1].place).is_some_and(|(a, b)| a.object == b.object);
        let is_known =
            place.is_some() || is_relative || operands.iter().all(|it| it.place.is_none());
        let terms = operands.iter().map(|it| it.term).collect::<Option<Operands>>();
        Symbol {
            term: terms.filter(|_| is_known).map(|it| self.value(inst, it, Role::Value)),
            place,
        }
    }

    /// Where the result points, if it is an address in the same object as an operand.
    fn place_of(&self, inst: Inst, operands: &[Symbol]) -> Option<Place> {
        let constant = |symbol: &Symbol| self.plan.constant(symbol.plain()?);
        if inst.opcode() == Opcode::Select {
            let (a, b) =
                operands[1].place.zip(operands[2].place).filter(|(a, b)| a.object == b.object)?;
            return Some(Place {
                least: a.least.min(b.least),
                is_exact: a == b && a.is_exact,
                ..a
            });
        }
        let place =
            operands[0].place.filter(|_| operands[1..].iter().all(|it| it.place.is_none()))?;
        match inst.opcode() {
            Opcode::GetElementPtr if inst.ty().is_pointer() => {
                let indices = operands[1..].iter().map(constant).collect::<Option<Vec<_>>>();
                Some(match indices.and_then(|indices| inst.constant_offset(&indices)) {
                    Some(offset) => place.plus(offset),
                    None if inst.is_forward_offset() => Place { is_exact: false, ..place },
                    None => place.anywhere(),
                })
            }
            Opcode::PtrToInt | Opcode::IntToPtr if self.memory.keeps_address(inst) => Some(place),
            _ => None,
        }
    }

    /// The result, if it is a constant or an operand.
    fn simplify(&mut self, inst: Inst, operands: &[Symbol]) -> Option<Symbol> {
        let is_flag = inst.ty().int_width() == Some(1);
        match inst.opcode() {
            Opcode::Select => Some(operands[if self.truth(operands[0])? { 1 } else { 2 }]),
            Opcode::And | Opcode::Or if is_flag => (0..2).find_map(|side| {
                let decides = self.truth(operands[side])? == (inst.opcode() == Opcode::Or);
                Some(operands[if decides { side } else { 1 - side }])
            }),
            Opcode::ICmp if is_flag => {
                let holds = self.compare(inst, operands[0], operands[1])?;
                Some(self.plan.outer(inst.ty().int(holds.into())).into())
            }
            Opcode::Sub => {
                let (a, b) = operands[0].place.zip(operands[1].place)?;
                let difference = a.offset().filter(|_| a.object == b.object)? - b.offset()?;
                Some(self.plan.outer(inst.ty().int(difference)).into())
            }
            Opcode::ExtractValue => {
                self.field(operands[0].plain()?, inst.field()?).map(Symbol::from)
            }
            _ => None,
        }
    }

    fn field(&mut self, mut aggregate: Term, field: u32) -> Option<Term> {
        for _ in 0..DEPTH {
            let (inst, operands) = self.plan.computation(aggregate)?;
            match inst.field().filter(|_| inst.opcode() == Opcode::InsertValue)? == field {
                true => return Some(operands[1]),
                false => aggregate = operands[0],
            }
        }
        None
    }

    fn compare(&mut self, test: Inst, a: Symbol, b: Symbol) -> Option<bool> {
        let relation = test.relation()?;
        let as_equality =
            |equal: bool| test.is_equality().then_some(equal == (relation == Relation::Eq));
        match (a.place, b.place) {
            (Some(a), Some(b)) if a.object != b.object => as_equality(false),
            (Some(a), Some(b)) => match (a.offset(), b.offset()) {
                (Some(a), Some(b)) => holds_for_offsets(relation, a, b),
                (Some(offset), None) if offset < b.least => as_equality(false),
                (None, Some(offset)) if offset < a.least => as_equality(false),
                _ => None,
            },
            // What is lost may be an address in the object.
            (Some(_), None) => b.term.and(as_equality(false)),
            (None, Some(_)) => a.term.and(as_equality(false)),
            (None, None) => {
                let (a, b) = a.term.zip(b.term)?;
                let decided = self.decided(relation, a, b);
                decided.or_else(|| as_equality(self.equality_by_bits(a, b)?))
            }
        }
    }

    fn decided(&mut self, relation: Relation, a: Term, b: Term) -> Option<bool> {
        self.state.facts.iter().find_map(|&(term, holds)| {
            let (test, _) = self.plan.computation(term).filter(|it| it.1[..] == [a, b])?;
            let known = if holds { test.relation()? } else { test.relation()?.negated() };
            (known == relation || known == relation.negated()).then_some(known == relation)
        })
    }

    fn equality_by_bits(&mut self, a: Term, b: Term) -> Option<bool> {
        let mask = mask_of(self.plan.ty(a).int_width()?)?;
        let (ones, bits) = (self.plan.int(b)? as u64, self.bits(a, DEPTH));
        let differs = (bits.zeros & ones | bits.ones & !ones) & mask != 0;
        (differs || (bits.zeros | bits.ones) & mask == mask).then_some(!differs)
    }

    /// Only the bits within the term's width mean anything.
    fn bits(&mut self, term: Term, depth: u32) -> Bits {
        if let Some(ones) = self.plan.int(term) {
            return Bits { zeros: !ones as u64, ones: ones as u64 };
        }
        let is_small = self.plan.ty(term).int_width().and_then(mask_of).is_some();
        let depth = depth.checked_sub(1).filter(|_| is_small);
        if let (Definition::Cast(wide, _), Some(depth)) = (&self.plan.terms[term], depth) {
            return self.bits(*wide, depth);
        }
        let Some((depth, (inst, operands))) = depth.zip(self.plan.computation(term)) else {
            return Bits::default();
        };
        let mut of = |index: usize| self.bits(operands[index], depth);
        let low_zeros = |bits: Bits| bits.zeros & !bits.zeros.wrapping_add(1);
        match inst.opcode() {
            Opcode::Trunc => of(0),
            Opcode::And | Opcode::Or | Opcode::Add => match (inst.opcode(), of(0), of(1)) {
                (Opcode::And, a, b) => Bits { zeros: a.zeros | b.zeros, ones: a.ones & b.ones },
                (Opcode::Or, a, b) => Bits { zeros: a.zeros & b.zeros, ones: a.ones | b.ones },
                (_, a, b) => Bits { zeros: low_zeros(a) & low_zeros(b), ones: 0 },
            },
            Opcode::Shl => match self.plan.int(operands[1]) {
                Some(count @ 0..64) => Bits { zeros: !(!0 << count), ones: 0 },
                _ => Bits::default(),
            },
            _ => Bits::default(),
        }
    }

    pub fn truth(&mut self, condition: Symbol) -> Option<bool> {
        let term = condition.plain().filter(|&it| self.plan.ty(it).int_width() == Some(1))?;
        let fact = self.state.facts.iter().find(|fact| fact.0 == term).map(|fact| fact.1);
        fact.or_else(|| {
            let bits = self.bits(term, DEPTH);
            ((bits.zeros | bits.ones) & 1 != 0).then_some(bits.ones & 1 != 0)
        })
    }

    /// Takes note of what a branch has found.
    pub fn learn(&mut self, condition: Term, holds: bool) {
        let mut next = vec![(condition, DEPTH)];
        while let Some((term, depth)) = next.pop() {
            remember(&mut self.state.facts, (term, holds), MOST_FACTS);
            let all_hold = if holds { Opcode::And } else { Opcode::Or };
            if let Some((inst, parts)) = self.plan.computation(term).filter(|_| depth > 0)
                && inst.opcode() == all_hold
            {
                next.extend(parts.into_iter().map(|part| (part, depth - 1)));
            }
        }
    }
}

/// How two addresses in one object compare. No object wraps round, but one may hold the sign's boundary.
fn holds_for_offsets(relation: Relation, a: i64, b: i64) -> Option<bool> {
    match relation {
        Relation::Eq => Some(a == b),
        Relation::Ult if a.min(b) >= 0 => Some(a < b),
        Relation::Ugt if a.min(b) >= 0 => Some(a > b),
        Relation::Ne | Relation::Uge | Relation::Ule => {
            holds_for_offsets(relation.negated(), a, b).map(|it| !it)
        }
        _ => None,
    }
}

/// The oldest item makes room.
fn remember<T>(recent: &mut Vec<T>, item: T, most: usize) {
    if recent.len() == most {
        recent.remove(0);
    }
    recent.push(item);
}

fn mask_of(width: u32) -> Option<u64> {
    Some(u64::MAX >> u64::BITS.checked_sub(width)?)
}
