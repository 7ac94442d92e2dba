//! Phi translation: what an instruction computes, in terms of the values at some point above it.
//!
//! Going up through a join, each phi among the operands becomes its value for the edge. So every
//! value in an expression always means the latest one at the point in question, in loops too.

use std::ops::Deref;

use dde_graph::Node;
use smallvec::SmallVec;

use crate::analysis::cfg::Cfg;
use crate::llvm::{Block, Function, Inst, Opcode, Value};
use crate::memory::Memory;
use crate::memory::address::Address;
use crate::memory::derivation::equality_is_identity;
use crate::memory::hoisting::{Hoisted, Operands};
use crate::memory::summary::Step;

/// How many instructions are tried as the equivalent of one expression.
pub const MOST_EQUIVALENTS: usize = 24;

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

    /// Those of its values that instructions define.
    pub fn definitions(&self) -> impl Iterator<Item = Inst> {
        self.values().filter_map(Value::as_inst)
    }

    /// The expression at the end of `pred` that equals this one at the top of `block`.
    pub fn translated(&self, function: Function, block: Block, pred: Block) -> Self {
        let value_for = |value: Value| value.on_edge(pred, block);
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

    /// A store of a constant, restated for an edge on which a test has found a load of its address to give that.
    pub fn with_tested_load(self, cfg: &Cfg, from: Node, to: Node) -> Self {
        match self {
            Self::Store(address, value)
                if value.is_constant()
                    && (!value.ty().is_pointer() || equality_is_identity(value)) =>
            {
                let found = cfg.tested_load(from).filter(|&(load, constant, equal)| {
                    (constant, equal) == (value, to) && Address::of(cfg.function, load) == address
                });
                Self::Store(address, found.map_or(value, |(load, ..)| *load))
            }
            _ => self,
        }
    }
}

/// An instruction that may be redundant.
pub struct Occurrence {
    hoisted: Hoisted,
    pub opcode: Opcode,
    /// What it computes where it stands.
    pub expression: Expression,
}

impl Deref for Occurrence {
    type Target = Hoisted;

    fn deref(&self) -> &Hoisted {
        &self.hoisted
    }
}

impl Occurrence {
    pub fn new(memory: Memory, inst: Inst) -> Option<Self> {
        let (hoisted, opcode) = (Hoisted::new(memory, inst)?, inst.opcode());
        let expression = match hoisted.place {
            Some(place) if opcode == Opcode::Store => {
                Expression::Store(place.address, inst.operand(0))
            }
            Some(place) => Expression::Load(place.address),
            // Translation replaces operands, and only data may be replaced.
            None if inst.operands().any(|operand| !operand.ty().is_data()) => return None,
            None => Expression::Operation(inst.operands().collect()),
        };
        Some(Self { hoisted, opcode, expression })
    }

    /// A translation of its expression, as the memory model asks for it.
    pub fn operands(&self, expression: &Expression) -> Operands {
        match expression.address() {
            Some(address) => Operands::At(address),
            None if *expression == self.expression => Operands::AsWritten,
            None => Operands::Translated,
        }
    }

    /// The instructions that compute an operation, as far as one operand's users show them.
    pub fn equivalents_among_users(&self, expression: &Expression) -> SmallVec<[Inst; 4]> {
        let operand = expression.values().find(|value| !value.is_constant());
        let users = operand.into_iter().flat_map(Value::users).take(MOST_EQUIVALENTS);
        users
            .filter(|&user| user.opcode() == self.opcode && self.is_equivalent(user, expression))
            .collect()
    }

    fn is_equivalent(&self, other: Inst, expression: &Expression) -> bool {
        matches!(expression, Expression::Operation(operands) if has_operands(other, operands))
            && (other == self.inst
                || (other.is_same_operation(self.inst)
                    && self.memory.mobility(other) == self.mobility))
    }

    /// Whether `expression` is available just after the step.
    pub fn is_provided_by(&self, step: &Step, expression: &Expression) -> bool {
        match *expression {
            Expression::Load(address) => self.is_loaded_by(step, address),
            Expression::Store(address, value) => self.is_stored_by(step, address, value),
            Expression::Operation(_) => {
                step.opcode == self.opcode
                    && !step.inst.is_erased()
                    && self.is_equivalent(step.inst, expression)
            }
        }
    }
}

/// Whether these are the operands of `inst`, in either order if that makes no difference.
pub fn has_operands(inst: Inst, operands: &[Value]) -> bool {
    inst.operands().eq(operands.iter().copied())
        || (operands.len() == 2
            && inst.operands().rev().eq(operands.iter().copied())
            && inst.may_swap_operands())
}
