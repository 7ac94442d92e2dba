//! May one instruction pass another? Rules 1, 2, 3 and 5 of the module's argument.

use super::address::pointer_of;
use super::derivation::comes_from_outside;
use super::effect::{Actions, Effect};
use super::{Memory, escape};
use crate::llvm::{Access, ArgumentAttributes, Attributes, Inst, Location, Opcode, Value};

/// How far above a store its own load is looked for.
const NEARBY: usize = 16;
/// How many casts and comparisons are looked through.
const MOST_CASTS: u32 = 3;
const ERRNO_BYTES: i64 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Down,
    Up,
}

/// Rule 2, for a mover that goes past an obstacle.
fn types_hold(mover: Access, obstacle: Actions, direction: Direction) -> bool {
    match direction {
        Direction::Down => !obstacle.contains(Actions::WRITES),
        Direction::Up => !mover.contains(Access::WRITES),
    }
}

/// The back end repeats a comparison or a cast in the block of each user, which so mentions its
/// operands too.
fn mentions_local(inst: Inst, depth: u32) -> bool {
    use Opcode::{BitCast, ICmp, IntToPtr, PtrToInt, Trunc};
    let shown = if inst.opcode() == Opcode::Store { 1 } else { usize::MAX };
    inst.operands().take(shown).any(|operand| match operand.as_inst() {
        Some(inner) if matches!(inner.opcode(), ICmp | PtrToInt | IntToPtr | Trunc | BitCast) => {
            depth == 0 || mentions_local(inner, depth - 1)
        }
        Some(_) => operand.ty().is_pointer() && escape::is_alloca(operand.underlying_object()),
        None => false,
    })
}

impl Memory {
    /// Whether `values`, which write nothing, might give other results or fault on the other side of
    /// the obstacle. Their operands must be the same on both sides.
    pub fn clobbers(self, obstacle: &Effect, values: &Effect, direction: Direction) -> bool {
        let (ours, theirs) = (values.actions, obstacle.actions);
        if !theirs.intersects(Actions::CHANGES) {
            return false;
        }
        let may_share_slot = direction == Direction::Down
            && theirs.contains(Actions::ENDS_LIFETIME)
            && values.members.iter().any(|&(inst, _)| self.names_local(inst));
        let is_read_changed = || {
            let mut readers = values.members.iter().filter(|it| it.1.contains(Actions::READS));
            (ours | theirs).intersects(Actions::ANYWHERE | Actions::BARRIER)
                || readers.any(|&reader| {
                    obstacle
                        .members
                        .iter()
                        .any(|&writer| self.changes_read(writer, reader, direction))
                })
        };
        may_share_slot || (ours.contains(Actions::READS) && is_read_changed())
    }

    /// Whether a value may go down past each of these instructions.
    pub fn may_sink_past(self, value: Inst, passed: impl IntoIterator<Item = Inst>) -> bool {
        let effect = self.effect(value);
        !passed.into_iter().any(|inst| self.clobbers(&self.effect(inst), &effect, Direction::Down))
    }

    /// What `inst` may do to the bytes, whatever their type, if they are accessed in the way `ours` above it.
    pub fn mod_ref(self, inst: Inst, place: Location, ours: Access) -> Access {
        let mut untagged = place;
        untagged.tags_of = None;
        self.access((inst, self.actions(inst)), untagged, ours, Direction::Down)
    }

    /// Rule 1 by [`Self::mod_ref`]: whether `inst` may write the bytes, or read them if `ours` is a write.
    pub fn conflicts(self, inst: Inst, place: Location, ours: Access) -> bool {
        let theirs = self.mod_ref(inst, place, ours);
        theirs.contains(Access::WRITES) || (ours == Access::WRITES && !theirs.is_empty())
    }

    /// Whether the instruction could be the first mention of a local that lets anyone see its address.
    /// To load from it or store to it does not, though a store may come before one that does.
    pub fn names_local(self, inst: Inst) -> bool {
        inst.opcode() != Opcode::Load && mentions_local(inst, MOST_CASTS)
    }

    pub(super) fn changes_read(
        self,
        obstacle @ (writer, theirs): (Inst, Actions),
        (reader, ours): (Inst, Actions),
        direction: Direction,
    ) -> bool {
        if !theirs.intersects(Actions::CHANGES) {
            return false;
        }
        let changes = |location| {
            self.access(obstacle, location, Access::READS, direction).contains(Access::WRITES)
        };
        if let Some(location) = self.location_read(reader) {
            return changes(location);
        }
        if self.llvm.declares_scope_of(writer, reader) {
            return true;
        }
        if direction == Direction::Down && self.may_end_memory_of(reader, obstacle) {
            return true;
        }
        if self.llvm.access_to_memory_of(writer, reader).contains(Access::WRITES) {
            return true;
        }
        // Where alias analysis has left something out, only a call that reads
        // through its arguments alone can be asked about again.
        let is_incomplete = ours.contains(Actions::COPIES_ARGUMENT)
            || theirs.intersects(Actions::SYNCHRONIZES | Actions::SETS_ERRNO | Actions::BARRIER)
            || (direction == Direction::Down && reader.has_metadata("tbaa"));
        let changes_argument = |argument: Value| match argument.ty() {
            ty if ty.is_pointer() => changes(Location::whole_object(argument, Some(reader))),
            ty => ty.is_vector() || ty.is_aggregate(),
        };
        is_incomplete
            && (self.llvm.attributes(reader).contains(Attributes::READS_OTHER)
                || reader.arguments().any(changes_argument))
    }

    /// Whether the obstacle may end the storage of anything that a call reads.
    fn may_end_memory_of(self, call: Inst, obstacle: (Inst, Actions)) -> bool {
        let mut arguments = call.arguments().filter(|it| !it.ty().is_number());
        arguments.any(|it| self.may_end_storage(obstacle, it.ty().is_pointer().then_some(it)))
            || (self.llvm.attributes(call).contains(Attributes::READS_OTHER)
                && self.may_end_storage(obstacle, None))
    }

    /// What the obstacle may do to the bytes that a mover accesses in the way `ours`. To end their
    /// storage is to write them. A mover that rises found them still there, so that cannot stop it.
    pub(super) fn access(
        self,
        obstacle: (Inst, Actions),
        location: Location,
        ours: Access,
        direction: Direction,
    ) -> Access {
        let touch = self.touch(obstacle, location, ours, direction);
        let ends_them = direction == Direction::Down
            && !touch.contains(Access::WRITES)
            && self.may_end_storage(obstacle, Some(location.pointer));
        if ends_them { touch | Access::WRITES } else { touch }
    }

    fn touch(
        self,
        (obstacle, actions): (Inst, Actions),
        location: Location,
        ours: Access,
        direction: Direction,
    ) -> Access {
        if !actions.intersects(Actions::TOUCHES) {
            return Access::empty();
        }
        let mover = location.tags_of;
        let is_call = obstacle.callee().is_some();
        if actions.contains(Actions::BARRIER)
            || (is_call && mover.is_some_and(|mover| self.llvm.declares_scope_of(obstacle, mover)))
        {
            return Access::all();
        }
        let ask = |is_typed| self.llvm.access_to(obstacle, location.typed(is_typed));
        let is_typed = types_hold(ours, actions, direction);
        if is_call {
            return self.access_by_call((obstacle, actions), location, || ask(is_typed));
        }
        let is_apart = || {
            matches!(obstacle.opcode(), Opcode::Load | Opcode::Store)
                && escape::is_alloca(location.pointer.underlying_object())
                && comes_from_outside(pointer_of(obstacle))
        };
        match ask(is_typed) {
            access if !access.is_empty() && is_apart() => Access::empty(),
            Access::WRITES
                if direction == Direction::Down
                    && mover.is_some_and(|mover| self.keeps_type(obstacle, mover, ours)) =>
            {
                ask(true)
            }
            access => access,
        }
    }

    fn access_by_call(
        self,
        (call, actions): (Inst, Actions),
        location: Location,
        ask: impl FnOnce() -> Access,
    ) -> Access {
        let (object, attributes) =
            (location.pointer.underlying_object(), self.llvm.attributes(call));
        let is_opaque = attributes.contains(Attributes::READS_OTHER | Attributes::WRITES_OTHER);
        // Alias analysis is slow to say that an unknown callee may touch an unknown object.
        let is_unknown = || match object.as_inst() {
            Some(inst) => inst.opcode() == Opcode::Load,
            None => self.llvm.argument_attributes(object) == ArgumentAttributes::POINTER,
        };
        if is_opaque && !attributes.contains(Attributes::NOALIAS_SCOPES) && is_unknown() {
            return Access::all();
        }
        let mut access = ask();
        if actions.contains(Actions::COPIES_ARGUMENT) {
            access |= Access::READS;
        }
        if actions.contains(Actions::SETS_ERRNO) && self.may_be_errno(location, object) {
            access |= Access::WRITES;
        }
        // What an opaque callee cannot reach, no thread can. But for a global, LLVM has looked inside.
        let is_settled = access.is_all() || (is_opaque && !object.is_global());
        if actions.contains(Actions::SYNCHRONIZES)
            && !is_settled
            && !self.is_thread_private(object)
            && !self.llvm.is_constant(location)
        {
            return Access::all();
        }
        access
    }

    /// Whether the store writes bytes that were just read with its own type tag, while the mover's
    /// bytes had theirs. Then it gives nothing a new type, as in `counter++`.
    fn keeps_type(self, store: Inst, mover: Inst, ours: Access) -> bool {
        let mover_writes = ours.contains(Access::WRITES);
        // What `calloc` or `fread` left has no type yet, and may be read as any. A variable has one.
        let has_type = || mover_writes || pointer_of(store).underlying_object().is_global();
        if store.opcode() != Opcode::Store || !has_type() {
            return false;
        }
        let mut is_above_mover = false;
        for inst in store.preceding().take(NEARBY) {
            if inst.opcode() == Opcode::Load
                && inst.operand(0) == store.operand(1)
                && inst.ty() == store.operand(0).ty()
                && self.llvm.has_same_alias_tags(inst, store)
            {
                return true;
            }
            is_above_mover |= inst == mover;
            let is_like_mover = || mover_writes && self.llvm.has_same_alias_tags(inst, mover);
            if inst.may_write() && (is_above_mover || is_like_mover()) {
                return false;
            }
        }
        false
    }

    /// `errno` is an `int` that is no field of anything, and that no function makes for itself.
    fn may_be_errno(self, location: Location, object: Value) -> bool {
        let offset = self.function.base_and_offset(location.pointer).1;
        location.size().is_none_or(|size| offset.max(0) + size as i64 <= ERRNO_BYTES)
            && !escape::is_local(object)
            && !self.is_own_argument(object)
            && (!object.is_global() || object.name().contains("errno"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn types_hold_only_if_the_later_access_is_a_read() {
        let [load, store] = [(Access::READS, Actions::READS), (Access::WRITES, Actions::WRITES)];
        for (earlier, later) in [(load, store), (store, load), (store, store)] {
            let is_read = later == load;
            assert_eq!(types_hold(earlier.0, later.1, Direction::Down), is_read);
            assert_eq!(types_hold(later.0, earlier.1, Direction::Up), is_read);
        }
    }
}
