//! What is known of a value.
//!
//! ```text
//!            Undefined               no execution has computed it yet
//!                |
//!              Undef                 the literal undef or poison
//!            /       \
//!     one integer   any other constant
//!          |            |
//!     wider ranges      |
//!            \       /
//!             Unknown
//! ```
//!
//! Every fact means "poison, or this". That is enough to replace a value by a constant, and it lets
//! ranges use `nsw`, `nuw` and `!range`.

use std::fmt;

use crate::llvm::{Range, Type, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lattice {
    Undefined,
    Undef,
    /// An integer of at most 64 bits, in a range that is neither empty nor full.
    Int(Range, Certainty),
    Constant(Value),
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    Always,
    /// The value may come from undef, and is in the range only if we choose so. Folding a use makes
    /// that choice. Dropping a mask or a clamp does not, and is not allowed.
    ByChoice,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Constant {
    Int(u32, u64),
    Other(Value),
}

impl Constant {
    pub fn to_value(self, ty: Type) -> Value {
        match self {
            Self::Int(_, bits) => ty.int(bits as i64),
            Self::Other(value) => value,
        }
    }
}

impl Lattice {
    pub fn of_constant(constant: Value) -> Self {
        match (constant.ty().range_width(), constant.as_int()) {
            _ if constant.is_undef() => Self::Undef,
            (Some(width), Some(int)) => {
                Self::Int(Range::single(width, int as u64), Certainty::Always)
            }
            _ if constant.is_constant() => Self::Constant(constant),
            _ => Self::Unknown,
        }
    }

    pub fn of_range(range: Range, certainty: Certainty) -> Self {
        match range {
            _ if range.is_empty() => Self::Undefined,
            _ if range.is_full() => Self::Unknown,
            _ => Self::Int(range, certainty),
        }
    }

    pub fn meet(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Undefined, any) | (any, Self::Undefined) => any,
            (Self::Undef, any) | (any, Self::Undef) => match any {
                // Undef may become any value, but not poison.
                Self::Constant(constant) if !constant.is_well_defined() => Self::Unknown,
                _ => any.by_choice(),
            },
            (Self::Int(a, of_a), Self::Int(b, of_b)) => Self::of_range(a.union(b), of_a.max(of_b)),
            _ => Self::Unknown,
        }
    }

    pub fn by_choice(self) -> Self {
        if let Self::Int(range, _) = self { Self::Int(range, Certainty::ByChoice) } else { self }
    }

    pub fn constant(self) -> Option<Constant> {
        match self {
            Self::Int(range, _) => Some(Constant::Int(range.width(), range.as_single()?)),
            Self::Constant(value) => Some(Constant::Other(value)),
            _ => None,
        }
    }

    pub fn as_int(self) -> Option<u64> {
        if let Self::Int(range, _) = self { range.as_single() } else { None }
    }

    pub fn is_zero(self) -> bool {
        self.as_int() == Some(0) || matches!(self, Self::Constant(value) if value.is_zero())
    }

    pub fn range(self, width: u32) -> Range {
        if let Self::Int(range, _) = self { range } else { Range::full(width) }
    }

    pub fn certainty(self) -> Certainty {
        if let Self::Int(_, certainty) = self { certainty } else { Certainty::Always }
    }
}

impl fmt::Display for Lattice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Undefined => f.write_str("undefined"),
            Self::Undef => f.write_str("undef"),
            Self::Int(range, _) => range.fmt(f),
            Self::Constant(value) => value.fmt(f),
            Self::Unknown => f.write_str("unknown"),
        }
    }
}
