//! The code of a lean version, before any of it is in the function.

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::llvm::{Inst, Type, Value};

/// A value or an effect.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Term(u32);
entity_impl!(Term);

/// A basic block. A term's part has a lower number than those of its users.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Part(u32);
entity_impl!(Part);

pub type Operands = SmallVec<[Term; 4]>;

#[derive(Clone)]
pub enum Definition {
    /// A constant, or a value from above the start.
    Outer(Value),
    /// The address of every block that is left out.
    StandIn(Type),
    /// A phi.
    Parameter(Type),
    Like(Replica),
    /// A pointer plus a number of bytes.
    Offset(Term, i64),
    /// The address that is as far from the second as the first is from the stand-in.
    Rebased([Term; 2]),
    /// A truncation, or a cast between an integer and a pointer.
    Cast(Term, Type),
    Frozen(Term),
}

/// An instruction of the original with other operands.
#[derive(Clone)]
pub struct Replica {
    pub inst: Inst,
    pub operands: Operands,
    /// The instruction itself, or the call that leads to it if it is a callee's.
    pub site: Inst,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It may stand for several instructions, so it keeps none of their promises.
    Value,
    /// Likewise, but it reads the source of a copy in place of the copy, at any alignment.
    Forwarded,
    /// It stays even if nothing uses it.
    Effect,
}

#[derive(Clone, Default)]
pub enum End {
    /// The path needs its objects.
    #[default]
    Restart,
    /// It passes a value for each parameter.
    Jump(Part, Vec<Term>),
    /// A branch, switch or invoke, with a part for each successor. A branch on what is lost has no
    /// term, and must turn out not to matter.
    Fork { inst: Inst, term: Option<Term>, targets: Vec<Part> },
    /// It goes on in the original, before `at`, with these values for the instructions that it passed.
    Rejoin { at: Inst, values: Vec<(Inst, Term)> },
}

#[derive(Default)]
pub struct Code {
    pub parameters: Vec<Term>,
    pub steps: Vec<Term>,
    pub end: End,
    /// How many releases it leaves out.
    pub releases: u32,
    /// It leads only to an abort or a `throw`.
    pub is_dead_end: bool,
    pub(super) is_committed: bool,
    /// It closes a loop that may be endless.
    pub(super) may_spin: bool,
}

#[derive(Default)]
pub struct Plan {
    pub terms: PrimaryMap<Term, Definition>,
    pub parts: PrimaryMap<Part, Code>,
    /// The declarations of `noalias` scopes that were passed. The code after a rejoin may rely on them.
    pub scopes: Vec<Inst>,
    /// The instructions of the function whose values it computes or does without.
    pub passed: Vec<Inst>,
    outer: FxHashMap<Value, Term>,
}

impl End {
    pub fn targets(&self) -> &[Part] {
        match self {
            Self::Jump(to, _) => std::slice::from_ref(to),
            Self::Fork { targets, .. } => targets,
            Self::Restart | Self::Rejoin { .. } => &[],
        }
    }
}

impl Definition {
    pub fn operands(&self) -> &[Term] {
        match self {
            Self::Like(replica) => &replica.operands,
            Self::Rebased(terms) => terms,
            Self::Offset(term, _) | Self::Cast(term, _) | Self::Frozen(term) => {
                std::slice::from_ref(term)
            }
            Self::Outer(_) | Self::StandIn(_) | Self::Parameter(_) => &[],
        }
    }
}

impl Plan {
    pub const ENTRY: Part = Part(0);

    pub(super) fn outer(&mut self, value: Value) -> Term {
        *self.outer.entry(value).or_insert_with(|| self.terms.push(Definition::Outer(value)))
    }

    pub(super) fn constant(&self, term: Term) -> Option<Value> {
        match self.terms[term] {
            Definition::Outer(value) if value.is_constant() => Some(value),
            _ => None,
        }
    }

    pub(super) fn int(&self, term: Term) -> Option<i64> {
        self.constant(term)?.as_int()
    }

    pub fn ty(&self, term: Term) -> Type {
        match self.terms[term] {
            Definition::Outer(value) => value.ty(),
            Definition::StandIn(ty) | Definition::Parameter(ty) | Definition::Cast(_, ty) => ty,
            Definition::Like(Replica { inst, .. }) => inst.ty(),
            Definition::Offset(term, _)
            | Definition::Rebased([term, _])
            | Definition::Frozen(term) => self.ty(term),
        }
    }

    /// The instruction that computes the term, in the plan or above the start, and its operands.
    pub(super) fn computation(&mut self, term: Term) -> Option<(Inst, Operands)> {
        match &self.terms[term] {
            Definition::Like(replica) => Some((replica.inst, replica.operands.clone())),
            Definition::Outer(value) => {
                let inst = value.as_inst().filter(|inst| inst.opcode().is_computation())?;
                Some((inst, inst.operands().map(|operand| self.outer(operand)).collect()))
            }
            _ => None,
        }
    }

    /// The parts that can be reached without going on from one that `stops`, in order.
    pub fn reached(&self, stops: impl Fn(&Code) -> bool) -> Vec<Part> {
        let (mut seen, mut next) = (vec![false; self.parts.len()], vec![Self::ENTRY]);
        while let Some(part) = next.pop() {
            if !std::mem::replace(&mut seen[part.0 as usize], true) && !stops(&self.parts[part]) {
                next.extend(self.parts[part].end.targets());
            }
        }
        self.parts.keys().filter(|part| seen[part.0 as usize]).collect()
    }
}
