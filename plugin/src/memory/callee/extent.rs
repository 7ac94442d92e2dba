//! The object that a pointer points into, and the bytes of it that an access may reach. It needs no
//! analysis of LLVM's, so it also serves for the body of another function.

use crate::llvm::{Function, Opcode, Value};
use crate::memory::address::Span;
use crate::memory::derivation::sole_source;

/// The most offsets, phis and selects between a pointer and its object.
const MOST_STEPS: usize = 12;
/// Bytes: distances stay this small, so that they are exact with 32-bit pointers too.
const LARGEST_DISTANCE: u64 = 1 << 30;
/// Bytes: more than any object has. It stands for all that follow.
const ONWARD: u64 = 1 << 62;

pub struct Extent {
    /// The pointer itself, if it may come from several.
    pub object: Value,
    pub span: Span,
}

impl Extent {
    /// Any byte of the object, before the pointer too.
    pub const UNBOUNDED: Span = Span { offset: 0, size: None };

    /// Where the bytes lie that `span` counts from the pointer.
    pub fn of(function: Function, pointer: Value, span: Span) -> Self {
        let mut this = Self { object: pointer, span };
        for _ in 0..MOST_STEPS {
            match this.step_back(function) {
                Some(outer) => this = outer,
                None => break,
            }
        }
        match sole_source(this.object, MOST_STEPS + 1) {
            Some(object) if object != this.object => Self { object, span: Self::UNBOUNDED },
            _ => this,
        }
    }

    /// The same bytes, counted from the base of an offset.
    fn step_back(&self, function: Function) -> Option<Self> {
        let (step, size) = (function.address_step(self.object)?, self.span.size?);
        let is_forward = || self.object.as_inst().is_some_and(|it| it.is_forward_offset());
        let stride = u64::try_from(step.scale).ok()?;
        let reach = match step.index.map(|index| greatest(index)?.checked_mul(stride)) {
            None => 0,
            Some(Some(reach)) if reach < LARGEST_DISTANCE => reach,
            Some(Some(_)) if step.in_bounds => ONWARD,
            Some(_) if is_forward() => ONWARD,
            Some(_) => return None,
        };
        let span =
            Span { offset: self.span.offset + step.offset, size: Some(ONWARD.min(size + reach)) };
        (span.offset.unsigned_abs() < LARGEST_DISTANCE).then_some(Self { object: step.base, span })
    }
}

/// The greatest value of an index that is never negative.
fn greatest(index: Value) -> Option<u64> {
    let inst = index.as_inst()?;
    let constant = |value: Value| u64::try_from(value.as_int()?).ok();
    match inst.opcode() {
        Opcode::And | Opcode::URem => constant(inst.operand(1)),
        Opcode::ZExt => {
            let narrow = inst.operand(0);
            let mask = narrow.as_inst().filter(|it| it.opcode() == Opcode::And);
            let all_ones = || Some(1u64.checked_shl(narrow.ty().int_width()?)? - 1);
            mask.and_then(|mask| constant(mask.operand(1))).or_else(all_ones)
        }
        _ => None,
    }
}
