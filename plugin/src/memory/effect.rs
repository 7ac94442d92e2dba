//! What an instruction does besides giving its result, and the same for any set of instructions.

use bitflags::bitflags;
use smallvec::{SmallVec, smallvec};

use super::Memory;
use crate::llvm::{Attributes, Inst, Intrinsic, Opcode};

/// An effect that joins more instructions than this forgets which bytes they touch.
const MOST_MEMBERS: usize = 256;

bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
    pub(super) struct Actions: u16 {
        const READS = 1;
        const WRITES = 1 << 1;
        /// It reads through its pointer arguments, whatever their attributes say.
        const COPIES_ARGUMENT = 1 << 2;
        /// It writes `errno`, whatever its attributes say.
        const SETS_ERRNO = 1 << 3;
        /// It may make memory, or take some away.
        const ALLOCATES_OR_FREES = 1 << 4;
        const ENDS_LIFETIME = 1 << 5;
        /// Other threads may see and change memory while it runs.
        const SYNCHRONIZES = 1 << 6;
        /// A volatile or atomic access, a fence, or the freeing of part of the stack.
        const BARRIER = 1 << 7;
        const UNWINDS = 1 << 8;
        const DIVERGES = 1 << 9;
        const RETURNS = 1 << 10;
        /// Alias analysis cannot say which bytes it touches.
        const ANYWHERE = 1 << 11;
        /// It may even touch a local that it was never given.
        const UNKNOWN = 1 << 12;

        const TOUCHES = Self::READS.bits() | Self::WRITES.bits() | Self::BARRIER.bits();
        const CHANGES = Self::WRITES.bits() | Self::BARRIER.bits();
        const MAY_NOT_CONTINUE = Self::UNWINDS.bits() | Self::DIVERGES.bits();
    }
}

impl Actions {
    /// What any instruction's attributes mean.
    fn declared(attributes: Attributes) -> Self {
        const MEANINGS: [(Attributes, Actions); 6] = [
            (Attributes::READS, Actions::READS),
            (Attributes::WRITES, Actions::WRITES),
            (Attributes::UNWINDS, Actions::UNWINDS),
            (Attributes::DIVERGES, Actions::DIVERGES),
            (Attributes::VOLATILE_OR_ATOMIC, Actions::BARRIER),
            (Attributes::BY_VALUE_ARGUMENT, Actions::READS.union(Actions::COPIES_ARGUMENT)),
        ];
        MEANINGS.iter().filter(|(said, _)| attributes.contains(*said)).map(|pair| pair.1).collect()
    }

    /// What a call does besides. LLVM counts an ordered load as a write, so one that only reads
    /// cannot synchronise.
    fn of_call(attributes: Attributes, intrinsic: Intrinsic) -> Self {
        let mut actions = Self::declared(attributes);
        match intrinsic {
            _ if !actions.contains(Self::WRITES) => {}
            Intrinsic::MemSet | Intrinsic::MemCpy | Intrinsic::MemMove => {}
            Intrinsic::Assume | Intrinsic::NoAliasScopeDecl => {}
            Intrinsic::LifetimeStart => actions |= Self::ALLOCATES_OR_FREES,
            Intrinsic::LifetimeEnd => actions |= Self::ALLOCATES_OR_FREES | Self::ENDS_LIFETIME,
            Intrinsic::StackRestore => {
                actions |= Self::ALLOCATES_OR_FREES | Self::ENDS_LIFETIME | Self::BARRIER
            }
            Intrinsic::None | Intrinsic::Other | Intrinsic::Positional => {
                actions |= Self::ALLOCATES_OR_FREES;
                actions.set(Self::SYNCHRONIZES, !attributes.contains(Attributes::NO_SYNC));
                // The allocator, and so each wrapper of it, claims to write only hidden memory.
                let hides_errno = attributes.contains(Attributes::WRITES_HIDDEN)
                    && !attributes.contains(Attributes::WRITES_OTHER);
                actions.set(Self::SETS_ERRNO, hides_errno && intrinsic == Intrinsic::None);
            }
        }
        actions
    }
}

/// The effect of an instruction, a chain, a block or a loop.
#[derive(Clone, Default)]
pub struct Effect {
    pub(super) actions: Actions,
    /// The instructions that say which bytes are touched and which locals are named.
    pub(super) members: SmallVec<[(Inst, Actions); 1]>,
}

impl Effect {
    /// Adds another effect. The order of the two is not kept.
    pub fn join(&mut self, other: &Self) {
        self.actions |= other.actions;
        match self.members.len() + other.members.len() > MOST_MEMBERS {
            true => self.actions = Actions::all(),
            false => self.members.extend_from_slice(&other.members),
        }
    }

    /// The effect of the same code on operands that are not known.
    pub fn at_any_address(self) -> Self {
        Self { actions: self.actions | Actions::ANYWHERE, ..self }
    }

    /// Whether it has no bearing on anything that moves past it. That is so for most instructions.
    pub fn is_none(&self) -> bool {
        (self.actions - Actions::RETURNS).is_empty()
    }

    /// Whether it may change what some read gives.
    pub fn may_change_memory(&self) -> bool {
        self.actions.intersects(Actions::CHANGES)
    }

    /// Whether it matters even if nothing uses its result.
    pub fn is_observable(&self) -> bool {
        self.actions.intersects(Actions::CHANGES | Actions::MAY_NOT_CONTINUE | Actions::RETURNS)
    }

    pub fn may_synchronize(&self) -> bool {
        self.actions.contains(Actions::SYNCHRONIZES)
    }

    /// Whether it may unwind, or never end.
    pub fn may_not_continue(&self) -> bool {
        self.actions.intersects(Actions::MAY_NOT_CONTINUE)
    }

    /// Whether what may trap must stay below it.
    pub fn stops_hoisting(&self) -> bool {
        self.actions.intersects(Actions::MAY_NOT_CONTINUE | Actions::BARRIER)
    }
}

impl Memory {
    pub fn effect(self, inst: Inst) -> Effect {
        let actions = self.actions(inst);
        Effect { actions, members: smallvec![(inst, actions)] }
    }

    /// The joined effect of all these instructions.
    pub fn effect_of(self, insts: impl IntoIterator<Item = Inst>) -> Effect {
        let mut joined = Effect::default();
        for inst in insts {
            let effect = self.effect(inst);
            if !effect.actions.is_empty() || self.names_local(inst) {
                joined.join(&effect);
            }
        }
        joined
    }

    pub(super) fn actions(self, inst: Inst) -> Actions {
        match inst.opcode() {
            Opcode::Phi | Opcode::Br | Opcode::Switch => Actions::empty(),
            opcode if opcode.is_computation() => Actions::empty(),
            Opcode::Ret => Actions::RETURNS,
            Opcode::Unknown => Actions::all(),
            Opcode::Call | Opcode::Invoke | Opcode::CallBr => self.actions_of_call(inst),
            _ => Actions::declared(self.llvm.attributes(inst)),
        }
    }

    fn actions_of_call(self, call: Inst) -> Actions {
        let mut actions = Actions::of_call(self.llvm.attributes(call), call.intrinsic());
        // An allocator's locks order nothing that a program may rely on.
        if actions.contains(Actions::SETS_ERRNO | Actions::SYNCHRONIZES)
            && !self.llvm.allocator_family(call).is_empty()
        {
            actions -= Actions::SYNCHRONIZES;
        }
        // In inferring attributes, LLVM overlooks the copy for a `byval` argument that goes unread.
        if !actions.contains(Actions::WRITES)
            && call.callee().is_some_and(|callee| callee.is_defined_function())
            && call.arguments().any(|argument| argument.ty().is_pointer())
        {
            actions |= Actions::READS | Actions::COPIES_ARGUMENT;
        }
        actions
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WRITER: Attributes = Attributes::READS.union(Attributes::WRITES);

    fn call(attributes: Attributes) -> Actions {
        Actions::of_call(attributes, Intrinsic::None)
    }

    fn effect(actions: Actions) -> Effect {
        Effect { actions, ..Effect::default() }
    }

    #[test]
    fn only_a_call_that_writes_may_synchronise_or_free() {
        assert_eq!(call(Attributes::READS), Actions::READS);
        assert!(call(WRITER).contains(Actions::SYNCHRONIZES | Actions::ALLOCATES_OR_FREES));
        assert!(!call(WRITER | Attributes::NO_SYNC).contains(Actions::SYNCHRONIZES));
    }

    #[test]
    fn a_copy_is_only_its_accesses() {
        assert_eq!(Actions::of_call(WRITER, Intrinsic::MemCpy), Actions::READS | Actions::WRITES);
    }

    #[test]
    fn writing_hidden_memory_sets_errno_unless_it_is_an_intrinsic() {
        let hidden = WRITER | Attributes::WRITES_HIDDEN;
        assert!(call(hidden).contains(Actions::SETS_ERRNO));
        assert!(!Actions::of_call(hidden, Intrinsic::Other).contains(Actions::SETS_ERRNO));
    }

    #[test]
    fn passing_by_value_reads() {
        assert!(call(Attributes::BY_VALUE_ARGUMENT).contains(Actions::READS));
    }

    #[test]
    fn a_join_has_the_actions_of_both() {
        let mut joined = effect(Actions::READS);
        assert!(!joined.is_observable() && !joined.stops_hoisting());
        joined.join(&effect(Actions::UNWINDS));
        assert!(joined.is_observable() && joined.stops_hoisting() && !joined.may_change_memory());
        joined.join(&Effect::default());
        assert_eq!(joined.actions, Actions::READS | Actions::UNWINDS);
    }
}
