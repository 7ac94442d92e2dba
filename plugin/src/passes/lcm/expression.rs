//! What an instruction computes, in terms of the values at some point above it.
//!
//! Going up through a join, each phi among the operands becomes its value for the edge. So every
//! value in an expression always means the latest one at the point in question, in loops too.

use smallvec::SmallVec;

use super::address::{self, Address};
use super::summary::Step;
use crate::legality::{self, Mobility};
use crate::llvm::{Access, Block, Function, Inst, Location, Opcode, Value};

/// How many instructions are tried as the twin of one expression.
pub const MOST_TWINS: usize = 24;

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
    /// Of a load or store.
    pub size: Option<i64>,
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
        let size = expression.address().and_then(|_| address::size_of(function, inst));
        Some(Self { function, inst, opcode, mobility, size, expression })
    }

    /// The instructions that compute an operation, as far as one operand's users show them.
    pub fn twins_among_users(&self, expression: &Expression) -> SmallVec<[Inst; 4]> {
        let operand = expression.values().find(|value| !value.is_constant());
        let users = operand.into_iter().flat_map(Value::users).take(MOST_TWINS);
        users
            .filter(|&user| user.opcode() == self.opcode && self.is_twin(user, expression))
            .collect()
    }

    fn is_twin(&self, other: Inst, expression: &Expression) -> bool {
        matches!(expression, Expression::Operation(operands) if has_operands(other, operands))
            && (other == self.inst
                || (other.is_same_operation(self.inst)
                    && legality::mobility(other) == self.mobility))
    }

    /// Whether `expression` is available just after the step.
    pub fn is_provided_by(&self, step: &Step, expression: &Expression) -> bool {
        let Some(address) = expression.address() else {
            return step.opcode == self.opcode
                && !step.inst.is_erased()
                && self.is_twin(step.inst, expression);
        };
        let Some(place) = step.place.filter(|place| place.address == address) else { return false };
        !step.inst.is_erased()
            && match *expression {
                // A store also gives memory its type, which the tags stand for.
                Expression::Store(_, value) => {
                    address::content_of(step.inst) == value
                        && step.inst.has_same_alias_tags(self.inst)
                }
                _ => place.ty == self.inst.ty(),
            }
    }

    /// Whether the step may change the memory that `expression` depends on.
    pub fn is_clobbered_by(&self, step: &Step, expression: &Expression) -> bool {
        if self.mobility == Mobility::Pure {
            return false;
        }
        let (traits, is_call) = (step.traits(), step.place.is_none());
        if !traits.writes && !traits.is_barrier {
            return false;
        }
        if traits.is_barrier || (is_call && step.inst.declares_scope_of(self.inst)) {
            return true;
        }
        let is_as_written = || *expression == self.expression;
        let Some(address) = expression.address() else {
            // Alias analysis knows only the arguments that the call has where it stands.
            return !is_as_written() || legality::clobbers(self.function, step.inst, self.inst);
        };
        self.access_by(step, address).contains(Access::WRITES)
            || (is_call
                && legality::may_set_errno(self.function, step.inst)
                && (!is_as_written() || legality::may_be_errno(self.function, self.inst)))
    }

    /// Whether computing `expression` above the step could be told from computing it below.
    pub fn is_held_down_by(&self, step: &Step, expression: &Expression) -> bool {
        let traits = step.traits();
        let sees_store = |address| {
            traits.synchronizes || (traits.reads && !self.access_by(step, address).is_empty())
        };
        traits.may_not_continue
            || traits.is_barrier
            || matches!(*expression, Expression::Store(address, _) if sees_store(address))
    }

    fn access_by(&self, step: &Step, address: Address) -> Access {
        let (function, size) = (self.function, self.size);
        if let Some(place) = step.place
            && let Some(distance) = address.distance_to(place.address)
            && let Some((ours, theirs)) = size.zip(place.size)
        {
            let is_apart = distance >= ours || distance <= -theirs;
            return if is_apart { Access::empty() } else { Access::all() };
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
        function.access_to(step.inst, location)
    }
}

/// Whether these are the operands of `inst`, in either order if that makes no difference.
pub fn has_operands(inst: Inst, operands: &[Value]) -> bool {
    inst.operands().eq(operands.iter().copied())
        || (operands.len() == 2
            && inst.operands().rev().eq(operands.iter().copied())
            && inst.is_commutative())
}
