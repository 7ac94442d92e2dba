//! Which bytes an instruction reads and writes, and what they hold after it.

use super::address::Span;
use super::effect::Actions;
use super::{Memory, Mobility, escape, is_lifetime_marker, is_ordinary_call};
use crate::llvm::{Attributes, Inst, Intrinsic, Location, Opcode, Value};

impl Memory {
    /// What a load, `memcpy` or `memmove` reads.
    pub fn location_read(self, inst: Inst) -> Option<Location> {
        match inst.opcode() {
            Opcode::Load => Some(Location::new(
                inst.operand(0),
                self.function.store_size(inst.ty()),
                Some(inst),
            )),
            Opcode::Call if matches!(inst.intrinsic(), Intrinsic::MemCpy | Intrinsic::MemMove) => {
                Some(block_operand(inst, 1))
            }
            _ => None,
        }
    }

    /// What a store, `memset`, `memcpy` or `memmove` writes.
    pub fn location_written(self, inst: Inst) -> Option<Location> {
        match inst.opcode() {
            Opcode::Store => {
                let size = self.function.store_size(inst.operand(0).ty());
                Some(Location::new(inst.operand(1), size, Some(inst)))
            }
            Opcode::Call if inst.is_block_operation() => Some(block_operand(inst, 0)),
            _ => None,
        }
    }

    /// What a plain load or copy reads, and what a plain store or fill writes.
    pub fn plain_accesses(self, inst: Inst) -> (Option<Location>, Option<Location>) {
        match self.mobility(inst) {
            Mobility::Reader | Mobility::Writer => {
                (self.location_read(inst), self.location_written(inst))
            }
            Mobility::Pure | Mobility::Pinned => (None, None),
        }
    }

    /// A plain `memset`, `memcpy` or `memmove`.
    pub fn is_fill(self, inst: Inst) -> bool {
        inst.is_block_operation() && self.mobility(inst) == Mobility::Writer
    }

    /// Whether the call surely returns, and can change nothing but what its arguments point to.
    pub fn writes_only_through_arguments(self, call: Inst) -> bool {
        let stops = Actions::MAY_NOT_CONTINUE | Actions::BARRIER | Actions::SYNCHRONIZES;
        let attributes = self.llvm.attributes(call);
        call.intrinsic() == Intrinsic::None
            && attributes.contains(Attributes::NO_FREE)
            && !attributes.intersects(Attributes::WRITES_OTHER | Attributes::WRITES_HIDDEN)
            && !self.actions(call).intersects(stops)
    }

    /// The pointer into a local that a call writes through, if that write is its one effect. The call
    /// may read anything, and may leave any of the bytes as they were.
    pub fn local_filled(self, call: Inst) -> Option<Value> {
        let is_plain =
            |it: Value| it.ty().is_number() || (it.ty().is_pointer() && !it.is_swift_error());
        let is_like_store = call.opcode() == Opcode::Call
            && call.is_unused()
            && !self.is_sanitized
            && call.call_traits().is_empty()
            && self.writes_only_through_arguments(call)
            && self.actions(call) & (Actions::WRITES | Actions::COPIES_ARGUMENT) == Actions::WRITES
            && call.arguments().all(is_plain);
        let mut written = (0..)
            .zip(is_like_store.then(|| call.arguments())?)
            .filter(|&(index, it)| it.ty().is_pointer() && call.may_write_through(index));
        let (_, pointer) = written.next()?;
        (written.next().is_none() && escape::is_local(pointer.underlying_object()))
            .then_some(pointer)
    }

    /// The bytes that a `calloc` of constant size clears, if a `malloc` could take its place.
    pub fn location_cleared(self, inst: Inst) -> Option<Location> {
        let is_calloc = is_ordinary_call(inst) && self.function.is_replaceable_calloc(inst);
        let location = is_calloc.then(|| Location::new(*inst, self.llvm.object_size(*inst), None));
        location.filter(|location| location.size().is_some())
    }

    /// The size of an `alloca`. An allocator may give more than it was asked for.
    pub fn exact_size(self, object: Value) -> Option<u64> {
        self.llvm.object_size(object).filter(|_| escape::is_alloca(object))
    }

    /// The object whose life a lifetime marker begins or ends. `None` for other instructions, and
    /// for the markers of part of an object that LLVM had before 22.
    pub fn object_marked(self, marker: Inst) -> Option<Value> {
        if !is_lifetime_marker(marker) {
            return None;
        }
        let object = marker.operands().find(|operand| operand.ty().is_pointer())?;
        let is_whole =
            |size: i64| size == -1 || self.exact_size(object) == u64::try_from(size).ok();
        (escape::is_alloca(object) && marker.operand(0).as_int().is_none_or(is_whole))
            .then_some(object)
    }

    /// The object that holds nothing after a lifetime marker or a release.
    pub fn object_emptied(self, inst: Inst) -> Option<Value> {
        self.object_marked(inst).or_else(|| self.llvm.freed_pointer(inst))
    }

    /// Whether `later` is a plain write of all that `earlier` writes. Both addresses must be in scope.
    pub(super) fn overwrites(self, later: Inst, earlier: Inst) -> bool {
        let Some((theirs, ours)) = self.plain_accesses(later).1.zip(self.location_written(earlier))
        else {
            return false;
        };
        let [(their_base, mut their_span), (our_base, our_span)] =
            [theirs, ours].map(|at| self.span(at));
        if their_base != our_base {
            if !self.llvm.must_alias(theirs, ours) {
                return false;
            }
            their_span.offset = our_span.offset;
        }
        let is_same_length = || {
            their_span.offset == our_span.offset
                && later.is_block_operation()
                && earlier.is_block_operation()
                && later.operand(2) == earlier.operand(2)
        };
        their_span.contains(our_span) || is_same_length()
    }

    /// The location as bytes at a constant distance from a base.
    pub(super) fn span(self, location: Location) -> (Value, Span) {
        let (base, offset) = self.function.base_and_offset(location.pointer);
        (base, Span { offset, size: location.size() })
    }
}

fn block_operand(inst: Inst, index: u32) -> Location {
    let length = inst.operand(2).as_int().and_then(|length| u64::try_from(length).ok());
    Location::new(inst.operand(index), length, Some(inst))
}
