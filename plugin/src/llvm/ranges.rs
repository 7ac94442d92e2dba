//! Ranges of integers of at most 64 bits, with LLVM's `ConstantRange` for their arithmetic.

use std::fmt;

use inkwell::IntPredicate;
use inkwell::llvm_sys::LLVMIntPredicate;

use super::ffi::{plain, shim};
use super::{Inst, Type, Value};

/// The integers from `lower` up to but not including `upper`, which may wrap round. Equal bounds
/// are 0 for the empty range and all ones for the full one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Range {
    lower: u64,
    upper: u64,
    width: u32,
}

/// The predicate of an `icmp`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[repr(u32)]
pub enum Relation {
    Eq = LLVMIntPredicate::LLVMIntEQ as u32,
    Ne,
    Ugt,
    Uge,
    Ult,
    Ule,
    Sgt,
    Sge,
    Slt,
    Sle,
}

plain!(Range, Relation);

impl Relation {
    const ALL: [Self; 10] = {
        use Relation::*;
        [Eq, Ne, Ugt, Uge, Ult, Ule, Sgt, Sge, Slt, Sle]
    };

    fn from_code(code: u32) -> Option<Self> {
        Self::ALL.into_iter().find(|&relation| relation as u32 == code)
    }

    /// What holds when this does not.
    pub fn negated(self) -> Self {
        use Relation::*;
        [Ne, Eq, Ule, Ult, Uge, Ugt, Sle, Slt, Sge, Sgt][self as usize - Eq as usize]
    }

    /// The same, but false of equal operands if it is an ordering.
    pub fn strict(self) -> Self {
        use Relation::*;
        [Eq, Ne, Ugt, Ugt, Ult, Ult, Sgt, Sgt, Slt, Slt][self as usize - Eq as usize]
    }

    /// Whether `other` holds of any two operands of which this holds.
    pub fn implies(self, other: Self) -> bool {
        let admits_equal = other.strict() != other;
        match self {
            _ if self == other => true,
            Self::Eq => admits_equal,
            _ => self == other.strict() || other == Self::Ne && self.strict() == self,
        }
    }

    /// What holds with the operands exchanged.
    pub fn swapped(self) -> Self {
        use Relation::*;
        [Eq, Ne, Ult, Ule, Ugt, Uge, Slt, Sle, Sgt, Sge][self as usize - Eq as usize]
    }
}

impl From<Relation> for IntPredicate {
    fn from(relation: Relation) -> Self {
        use IntPredicate::*;
        [EQ, NE, UGT, UGE, ULT, ULE, SGT, SGE, SLT, SLE][relation as usize - Relation::Eq as usize]
    }
}

shim! {
    impl Range {
        pub fn union(self, other: Range) -> Range = dde_range_union
            requires self.width == other.width;
        pub fn intersection(self, other: Range) -> Range = dde_range_intersection
            requires self.width == other.width;
        /// The range of `a - b`.
        pub fn minus(self, other: Range) -> Range = dde_range_minus
            requires self.width == other.width;
        /// Whether every pair from the two ranges stands in the relation.
        pub fn always(self, relation: Relation, other: Range) -> bool = dde_range_always
            requires self.width == other.width;
        pub fn truncate(self, width: u32) -> Range = dde_range_truncate
            requires (1..self.width).contains(&width);
        /// The integers that stand in the relation to some integer of this range.
        pub fn allowed_by(self, relation: Relation) -> Range = dde_range_allowed_by;
    }
}

impl Range {
    pub fn full(width: u32) -> Self {
        assert!((1..=u64::BITS).contains(&width));
        let ones = u64::MAX >> (u64::BITS - width);
        Self { lower: ones, upper: ones, width }
    }

    /// From `first` up to and including `last`, both taken modulo the width.
    pub fn spanning(width: u32, first: u64, last: u64) -> Self {
        let full = Self::full(width);
        let (lower, upper) = (first & full.mask(), last.wrapping_add(1) & full.mask());
        if lower == upper { full } else { Self { lower, upper, width } }
    }

    pub fn single(width: u32, value: u64) -> Self {
        Self::spanning(width, value, value)
    }

    pub fn width(self) -> u32 {
        self.width
    }

    /// All ones, at this width.
    pub fn mask(self) -> u64 {
        u64::MAX >> (u64::BITS - self.width)
    }

    pub fn first(self) -> u64 {
        self.lower
    }

    pub fn last(self) -> u64 {
        self.upper.wrapping_sub(1) & self.mask()
    }

    /// The steps upward from one integer to another, wrapping round.
    pub fn distance(self, from: u64, to: u64) -> u64 {
        to.wrapping_sub(from) & self.mask()
    }

    /// One less than the number of integers in a range that is not empty.
    pub fn span(self) -> u64 {
        self.distance(self.first(), self.last())
    }

    pub fn is_empty(self) -> bool {
        self.lower == 0 && self.upper == 0
    }

    pub fn is_full(self) -> bool {
        self.lower == self.upper && !self.is_empty()
    }

    pub fn as_single(self) -> Option<u64> {
        (self.span() == 0).then_some(self.lower)
    }

    pub fn contains(self, value: u64) -> bool {
        !self.is_empty() && self.distance(self.lower, value) <= self.span()
    }
}

/// With signed bounds, both included.
impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let unused = if self.width == 1 { 0 } else { u64::BITS - self.width };
        let [first, last] = [self.first(), self.last()].map(|end| (end << unused) as i64 >> unused);
        if first == last { write!(f, "{first}") } else { write!(f, "[{first}, {last}]") }
    }
}

impl Type {
    /// The width of an integer type that a [`Range`] can describe.
    pub fn range_width(self) -> Option<u32> {
        self.int_width().filter(|&width| width <= u64::BITS)
    }
}

shim! {
    impl Value {
        fn declared_range_unchecked(self) -> Range = dde_value_declared_range;
    }
}

impl Value {
    /// What attributes or metadata promise of an integer that is not poison.
    pub fn declared_range(self) -> Option<Range> {
        self.ty().range_width().map(|_| self.declared_range_unchecked())
    }
}

shim! {
    impl Inst {
        /// Whether it is arithmetic, a cast or an intrinsic that [`Self::range_from`] knows.
        pub fn has_range_rule(self) -> bool = dde_inst_has_range_rule;
        fn range_from_unchecked(self, operands: &[Range]) -> Range = dde_inst_range_from;
        fn min_max_code(self) -> u32 = dde_inst_min_max_predicate;
    }
}

impl Inst {
    /// The results that are not poison, for operands (but for a callee) in these ranges.
    pub fn range_from(self, operands: &[Range]) -> Range {
        assert!(self.has_range_rule());
        assert!(
            self.operands()
                .map_while(|it| it.ty().range_width())
                .eq(operands.iter().map(|it| it.width))
        );
        self.range_from_unchecked(operands)
    }

    /// The predicate of an `icmp`.
    pub fn relation(self) -> Option<Relation> {
        let predicate: LLVMIntPredicate = self.int_predicate()?.into();
        Relation::from_code(predicate as u32)
    }

    /// For an integer minimum or maximum, how the result relates to each operand.
    pub fn min_max_relation(self) -> Option<Relation> {
        Relation::from_code(self.min_max_code())
    }
}

#[cfg(test)]
mod tests {
    use super::Relation::{self, *};

    fn holds(relation: Relation, (a, b): (i8, i8)) -> bool {
        let (x, y) = (a as u8, b as u8);
        let truths = [a == b, a != b, x > y, x >= y, x < y, x <= y, a > b, a >= b, a < b, a <= b];
        truths[relation as usize - Eq as usize]
    }

    #[test]
    fn one_relation_implies_another_exactly_if_no_pair_says_otherwise() {
        let pairs = || (-1..=1).flat_map(|a| (-1..=1).map(move |b| (a, b)));
        for known in Relation::ALL {
            for wanted in Relation::ALL {
                let follows = pairs().all(|pair| !holds(known, pair) || holds(wanted, pair));
                assert_eq!(known.implies(wanted), follows, "{known:?} {wanted:?}");
            }
        }
    }
}
