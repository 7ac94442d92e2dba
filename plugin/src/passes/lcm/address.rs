//! Addresses in a normal form, so that `v[i + 1]` in one iteration is `v[i]` in the next.

use crate::llvm::{Function, Inst, Opcode, Value};

/// Offsets stay this small, so that their differences are exact with 32-bit pointers too.
const LARGEST_OFFSET: i64 = 1 << 30;
/// How many instructions of a chain are looked through.
const MOST_STEPS: usize = 6;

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

/// The bytes that a load or store touches, unless that depends on the machine.
pub fn size_of(function: Function, access: Inst) -> Option<i64> {
    function.store_size(content_of(access).ty())?.try_into().ok()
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

    /// How many bytes `other` lies above this address, if that is a constant.
    pub fn distance_to(self, other: Self) -> Option<i64> {
        (self.base == other.base && self.index == other.index).then(|| other.offset - self.offset)
    }

    /// Computes the address anew. It has no flags, so it is never poison by itself.
    pub fn build_before(self, function: Function, before: Inst) -> Value {
        let indexed = self.index.map_or(self.base, |Index { value, signed, scale }| {
            function.index_before(self.base, value, signed, scale, before)
        });
        function.offset_before(indexed, self.offset, before)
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
