//! Do two addresses mean the same here? An address means what it did only within its [`Scope`].
//! To leave that, it is translated through phis in a normal form, so that `v[i + 1]` in one iteration
//! is `v[i]` in the next.

use dde_graph::Node;

use crate::analysis::cfg::Cfg;
use crate::analysis::liveness;
use crate::llvm::{Builder, Function, Inst, Opcode, Value};

/// Offsets stay this small, so that their differences are exact with 32-bit pointers too.
const LARGEST_OFFSET: i64 = 1 << 30;
/// How many instructions of a chain are looked through.
const MOST_STEPS: usize = 6;

/// Bytes at a constant distance from some base.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) struct Span {
    pub offset: i64,
    /// `None` for any number.
    pub size: Option<u64>,
}

impl Span {
    /// Addresses wrap, so each must end before the other starts, going round.
    pub fn is_apart_from(self, other: Self) -> bool {
        let ends_before = |a: Self, b: Self| {
            a.size.is_some_and(|size| size <= b.offset.wrapping_sub(a.offset) as u64)
        };
        ends_before(self, other) && ends_before(other, self)
    }

    pub fn contains(self, other: Self) -> bool {
        let lead = other.offset.wrapping_sub(self.offset) as u64;
        let end = other.size.and_then(|size| size.checked_add(lead));
        end.zip(self.size).is_some_and(|(end, size)| end <= size)
    }
}

/// The nodes in which some values are still those that they were at a statement below them all.
#[derive(Clone, Copy)]
pub struct Scope {
    /// The lowest node that defines one. On the way round a loop it defines another.
    anchor: Option<Node>,
}

impl Scope {
    pub(super) fn of(cfg: &Cfg, values: impl Iterator<Item = Value>) -> Self {
        let homes = values.filter_map(|value| liveness::home(cfg, value));
        let below_entry = homes.filter(|&home| home != cfg.entry());
        Self { anchor: below_entry.reduce(|a, b| if cfg.dominates(a, b) { b } else { a }) }
    }

    pub fn contains(self, cfg: &Cfg, node: Node) -> bool {
        self.anchor.is_none_or(|anchor| anchor != node && cfg.dominates(anchor, node))
    }

    /// Whether the scope begins within the node.
    pub fn begins_in(self, node: Node) -> bool {
        self.anchor == Some(node)
    }
}

/// `base + index + offset`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Address {
    pub base: Value,
    pub index: Option<Index>,
    pub offset: i64,
}

/// `value`, extended to the width of an offset, times `scale`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Index {
    pub value: Value,
    signed: bool,
    scale: i64,
}

/// The pointer that a load or store goes through.
pub fn pointer_of(access: Inst) -> Value {
    access.operand(access.operand_count() - 1)
}

/// The value that a load gives or a store writes.
pub fn content_of(access: Inst) -> Value {
    if access.opcode() == Opcode::Store { access.operand(0) } else { *access }
}

impl Address {
    pub fn of(function: Function, access: Inst) -> Self {
        Self { base: pointer_of(access), index: None, offset: 0 }.normalised(function)
    }

    /// The same sum of other values.
    pub fn substituted(self, function: Function, value_for: impl Fn(Value) -> Value) -> Self {
        let index = self.index.map(|index| Index { value: value_for(index.value), ..index });
        let new = Self { base: value_for(self.base), index, ..self };
        if new == self { self } else { new.normalised(function) }
    }

    pub fn values(self) -> impl Iterator<Item = Value> {
        std::iter::once(self.base).chain(self.index.map(|index| index.value))
    }

    /// So many bytes at `other`, counted from this address, if the distance is a constant.
    pub(super) fn span_of(self, other: Self, size: Option<u64>) -> Option<Span> {
        let is_comparable = self.base == other.base && self.index == other.index && size.is_some();
        is_comparable.then(|| Span { offset: other.offset - self.offset, size })
    }

    /// Computes the address anew. It has no flags, so it is never poison by itself.
    pub fn build(self, builder: &Builder) -> Value {
        let indexed = self.index.map_or(self.base, |Index { value, signed, scale }| {
            builder.index(self.base, value, signed, scale as u32)
        });
        builder.offset(indexed, self.offset)
    }

    fn normalised(mut self, function: Function) -> Self {
        for _ in 0..MOST_STEPS {
            match self.with_simpler_index(function).or_else(|| self.with_simpler_base(function)) {
                Some(simpler) if simpler.offset.abs() < LARGEST_OFFSET => self = simpler,
                _ => break,
            }
        }
        self
    }

    fn with_simpler_base(self, function: Function) -> Option<Self> {
        let step = function.address_step(self.base)?;
        let index = match (self.index, step.index) {
            (Some(_), Some(_)) => return None,
            (None, Some(value)) => Some(Index { value, signed: true, scale: step.scale }),
            (index, None) => index,
        };
        Some(Self { base: step.base, index, offset: self.offset + step.offset })
    }

    fn with_simpler_index(self, function: Function) -> Option<Self> {
        let index = self.index?;
        let plus = |constant: Value, rest: Option<Index>| {
            // `as_int` extends the sign, which is wrong for a negative term of an unsigned index.
            let term = constant.as_int().filter(|&term| index.signed || term >= 0)?;
            let bytes = i64::from(i32::try_from(term).ok()?) * index.scale;
            Some(Self { index: rest, offset: self.offset + bytes, ..self })
        };
        let Some(inst) = index.value.as_inst() else { return plus(index.value, None) };
        let is_extended = || inst.ty().int_width() < Some(function.index_width(self.base));
        let operand = |signed| Some(Index { value: inst.operand(0), signed, ..index });
        match inst.opcode() {
            Opcode::SExt if index.signed => Some(Self { index: operand(true), ..self }),
            Opcode::ZExt => Some(Self { index: operand(false), ..self }),
            Opcode::Add if !is_extended() => plus(inst.operand(1), operand(index.signed)),
            _ if inst.is_exact_sum(index.signed) => plus(inst.operand(1), operand(index.signed)),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Span;

    fn span(offset: i64, size: u64) -> Span {
        Span { offset, size: Some(size) }
    }

    #[test]
    fn spans_are_apart_exactly_if_they_share_no_byte() {
        for (offset, size) in (-9..9).flat_map(|offset| (1..6).map(move |size| (offset, size))) {
            let shares = (offset..offset + size).any(|byte| (0..4).contains(&byte));
            assert_eq!(span(0, 4).is_apart_from(span(offset, size as u64)), !shares);
            assert_eq!(
                span(0, 4).contains(span(offset, size as u64)),
                offset >= 0 && offset + size <= 4
            );
        }
    }

    #[test]
    fn spans_meet_where_addresses_wrap() {
        assert!(!span(i64::MAX - 1, 4).is_apart_from(span(i64::MIN, 4)));
        assert!(!span(8, 4).contains(span(4, 4)));
    }

    #[test]
    fn an_unknown_size_is_neither_apart_nor_contained() {
        let open = Span { offset: 8, size: None };
        assert!(
            !open.is_apart_from(span(0, 4))
                && !open.contains(span(8, 1))
                && !span(0, 99).contains(open)
        );
    }
}
