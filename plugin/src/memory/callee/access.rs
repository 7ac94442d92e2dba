//! What a call does to some bytes, by the summary of its callee, and the calls that are like a store.

use super::Touch;
use crate::llvm::{Access, Attributes, Inst, Intrinsic, Location, Opcode, Value};
use crate::memory::address::Span;
use crate::memory::effect::Actions;
use crate::memory::escape::is_local;
use crate::memory::{Direction, Memory};

impl Memory {
    /// What the callee may do to the bytes. Without a summary, that is anything.
    pub(in crate::memory) fn access_by_callee(
        self,
        call: Inst,
        location: Location,
        _ours: Access,
        _direction: Direction,
    ) -> Access {
        let Some(summary) = self.mod_ref(call) else { return Access::all() };
        let copies = self.llvm.attributes(call).contains(Attributes::BY_VALUE_ARGUMENT);
        let mut access = if copies { Access::READS } else { Access::empty() };
        for touch in &summary.touches {
            if !access.contains(touch.access) && self.may_meet(call, touch, location) {
                access |= touch.access;
            }
        }
        access
    }

    fn may_meet(self, call: Inst, touch: &Touch, location: Location) -> bool {
        let Some(pointer) = touch.at(call) else { return true };
        let ((their_base, lead), (our_base, ours)) =
            (self.function.base_and_offset(pointer), self.span(location));
        match their_base == our_base {
            true => !ours
                .is_apart_from(Span { offset: lead.wrapping_add(touch.span.offset), ..touch.span }),
            false => {
                self.llvm.may_alias(Location::whole_object(pointer, None), location.typed(false))
            }
        }
    }

    /// The pointer into a local that a call writes through, if that write is its one effect. The call
    /// may read anything, and may leave any of the bytes as they were.
    pub fn local_filled(self, call: Inst) -> Option<Value> {
        let is_plain = call.opcode() == Opcode::Call
            && call.is_unused()
            && call.intrinsic() == Intrinsic::None
            && !self.is_sanitized
            && (Actions::READS | Actions::WRITES | Actions::ALLOCATES_OR_FREES)
                .contains(self.actions(call))
            && call.call_traits().is_empty();
        let said = is_plain.then(|| self.llvm.attributes(call))?;
        let is_confined = said.contains(Attributes::WRITES | Attributes::NO_FREE)
            && !said.intersects(Attributes::WRITES_OTHER | Attributes::WRITES_HIDDEN)
            && call
                .arguments()
                .all(|it| it.ty().is_number() || (it.ty().is_pointer() && !it.is_swift_error()));
        let mut written = (0..)
            .zip(call.arguments())
            .filter(|&(index, it)| it.ty().is_pointer() && call.may_write_through(index));
        let (_, pointer) = written.next().filter(|_| is_confined)?;
        (written.next().is_none() && is_local(pointer.underlying_object())).then_some(pointer)
    }
}
