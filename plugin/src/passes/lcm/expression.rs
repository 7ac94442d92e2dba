//! What an instruction computes, in terms of the values at some point above it.
//!
//! Going up through a join, each phi among the operands becomes its value for the edge. So every
//! value in an expression always means the latest one at the point in question, in loops too.

use smallvec::SmallVec;

use super::address::{self, Address};
use crate::legality::{self, Mobility};
use crate::llvm::{Access, Block, Effects, Function, Inst, Location, Opcode, Value};

#[derive(Clone, PartialEq)]
pub enum Expression {
    Load(Address),
    /// "The address holds the value": a store is redundant where that is so already.
    Store(Address, Value),
    /// Arithmetic or a call, on these operands.
    Operation(SmallVec<[Value; 4]>),
}

impl Expression {
    pub fn address(&self) -> Option<Address> {
        match *self {
            Self::Load(address) | Self::Store(address, _) => Some(address),
            Self::Operation(_) => None,
        }
    }

    /// The values that it is computed from.
    pub fn values(&self) -> impl Iterator<Item = Value> {
        let others = match self {
            Self::Load(_) => &[],
            Self::Store(_, value) => std::slice::from_ref(value),
            Self::Operation(operands) => &operands[..],
        };
        self.address().into_iter().flat_map(Address::values).chain(others.iter().copied())
    }

    /// The expression at the end of `pred` that equals this one at the top of `block`.
    pub fn translated(&self, function: Function, block: Block, pred: Block) -> Self {
        let value_for = |value: Value| {
            let phi = value.as_inst().filter(|inst| inst.block() == block);
            phi.and_then(|phi| phi.incoming_from(pred)).unwrap_or(value)
        };
        match self {
            Self::Load(address) => Self::Load(address.substituted(function, value_for)),
            Self::Store(address, value) => {
                Self::Store(address.substituted(function, value_for), value_for(*value))
            }
            Self::Operation(operands) => {
                Self::Operation(operands.iter().copied().map(value_for).collect())
            }
        }
    }
}

/// An instruction that may be redundant.
pub struct Occurrence {
    pub function: Function,
    pub inst: Inst,
    pub opcode: Opcode,
    pub mobility: Mobility,
    /// What it computes where it stands.
    pub expression: Expression,
}

impl Occurrence {
    pub fn new(function: Function, inst: Inst) -> Option<Self> {
        let (opcode, mobility) = (inst.opcode(), legality::mobility(inst));
        let expression = match (mobility, opcode) {
            (Mobility::Reader, Opcode::Load) => Expression::Load(Address::of(function, inst)),
            (Mobility::Writer, Opcode::Store) => {
                Expression::Store(Address::of(function, inst), inst.operand(0))
            }
            (Mobility::Pure | Mobility::Reader, _) => {
                Expression::Operation(inst.operands().collect())
            }
            (Mobility::Writer | Mobility::Pinned, _) => return None,
        };
        Some(Self { function, inst, opcode, mobility, expression })
    }

    /// Whether `expression` is available just after `other`.
    pub fn is_provided_by(&self, other: Inst, expression: &Expression) -> bool {
        let accesses = |address: &Address| {
            Address::of(self.function, other) == *address
                && legality::mobility(other) != Mobility::Pinned
        };
        match (expression, other.opcode()) {
            (Expression::Load(address), Opcode::Load | Opcode::Store) => {
                address::content_of(other).ty() == self.inst.ty() && accesses(address)
            }
            // A store also gives memory its type, which the tags stand for.
            (Expression::Store(address, value), Opcode::Load | Opcode::Store) => {
                address::content_of(other) == *value
                    && other.has_same_alias_tags(self.inst)
                    && accesses(address)
            }
            (Expression::Operation(operands), opcode) if opcode == self.opcode => {
                has_operands(other, operands)
                    && other.is_same_operation(self.inst)
                    && legality::mobility(other) == self.mobility
            }
            _ => false,
        }
    }

    /// Whether `inst` may change the memory that `expression` depends on.
    pub fn is_clobbered_by(&self, inst: Inst, expression: &Expression) -> bool {
        if self.mobility == Mobility::Pure {
            return false;
        }
        if legality::is_barrier(inst) || inst.declares_scope_of(self.inst) {
            return true;
        }
        if !inst.effects().contains(Effects::WRITES) {
            return false;
        }
        let is_as_written = *expression == self.expression;
        let Some(address) = expression.address() else {
            // Alias analysis knows only the arguments that the call has where it stands.
            return !is_as_written || legality::clobbers(self.function, inst, self.inst);
        };
        self.access_by(inst, address).contains(Access::WRITES)
            || (legality::may_set_errno(self.function, inst)
                && (!is_as_written || legality::may_be_errno(self.function, self.inst)))
    }

    /// Whether computing `expression` above `inst` could be told from computing it below.
    pub fn is_held_down_by(&self, inst: Inst, expression: &Expression) -> bool {
        legality::may_not_continue(inst)
            || legality::is_barrier(inst)
            || matches!(*expression, Expression::Store(address, _)
                if inst.effects().contains(Effects::SYNCHRONIZES)
                    || !self.access_by(inst, address).is_empty())
    }

    fn access_by(&self, inst: Inst, address: Address) -> Access {
        let function = self.function;
        let size = address::size_of(function, self.inst);
        if matches!(inst.opcode(), Opcode::Load | Opcode::Store)
            && let Some(distance) = address.distance_to(Address::of(function, inst))
            && let Some((ours, theirs)) = size.zip(address::size_of(function, inst))
            && (distance >= ours || distance <= -theirs)
        {
            return Access::empty();
        }
        let exactly = |pointer| Location::new(pointer, size.map(|size| size as u64), None);
        let mut location = if Some(address) == self.expression.address() {
            exactly(address::pointer_of(self.inst))
        } else if address.index.is_none() && address.offset == 0 {
            exactly(address.base)
        } else {
            Location::whole_object(address.base)
        };
        location.tags_of = Some(self.inst);
        function.access_to(inst, location)
    }
}

/// Whether these are the operands of `inst`, in either order if that makes no difference.
pub fn has_operands(inst: Inst, operands: &[Value]) -> bool {
    inst.operands().eq(operands.iter().copied())
        || (operands.len() == 2
            && inst.operands().rev().eq(operands.iter().copied())
            && inst.is_commutative())
}
