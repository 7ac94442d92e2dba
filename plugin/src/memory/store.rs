//! A write on its way down, and what each statement that it meets means to it.
//!
//! While a local object has not escaped it is *private*, and only the statements that name it can
//! see it. All other memory is *shared*. The start of a private object's lifetime counts as a write
//! of "undefined".

use std::rc::Rc;

use dde_graph::Node;

use super::address::{Scope, Span};
use super::effect::Actions;
use super::escape::{Escape, Escapes, is_alloca};
use super::visibility::exposes;
use super::{Direction, Memory};
use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::llvm::{Access, Inst, Intrinsic, Location, Opcode, Value};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Event {
    /// It may need the bytes as the write left them.
    Uses,
    /// All of them are overwritten, or die.
    Modifies,
    /// The two must keep their order, but the value is not needed for that.
    Blocks,
}

pub struct Store {
    memory: Memory,
    pub inst: Inst,
    location: Location,
    pub base: Value,
    span: Span,
    pub object: Value,
    /// Who can reach the object, if it is private.
    private: Option<Rc<Escape>>,
    /// The same for an `alloca`, private or not.
    slot: Option<Rc<Escape>>,
    pub scope: Scope,
    is_lifetime: bool,
    /// It reads memory too.
    is_copy: bool,
}

impl Store {
    /// `None` unless `inst` is a plain write, a call that only fills a local, or the start of a
    /// private object's lifetime.
    pub fn new(
        memory: Memory,
        cfg: &Cfg,
        escapes: &Escapes,
        inst: Inst,
        budget: &Budget,
    ) -> Budgeted<Option<Self>> {
        let is_lifetime = inst.intrinsic() == Intrinsic::LifetimeStart;
        let whole = |pointer| Location::whole_object(pointer, None);
        let (is_copy, location) = match memory.plain_accesses(inst) {
            _ if is_lifetime => (false, memory.object_marked(inst).map(whole)),
            (source, Some(written)) => (source.is_some(), Some(written)),
            (_, None) => (true, memory.local_filled(inst).map(whole)),
        };
        let Some((location, node)) = location.zip(cfg.node_of(inst)) else { return Ok(None) };
        let (base, span) = memory.span(location);
        let object = base.underlying_object();
        let escape = escapes.of(memory, cfg, object, budget)?;
        let private = escape.clone().filter(|it| !it.has_escaped(node, inst));
        let slot = escape.filter(|_| is_alloca(object));
        let length = inst.is_block_operation().then(|| inst.operand(2));
        let scope = Scope::of(cfg, [base].into_iter().chain(length));
        let store = Self {
            memory,
            inst,
            location,
            base,
            span,
            object,
            private,
            slot,
            scope,
            is_lifetime,
            is_copy,
        };
        Ok((!is_lifetime || store.is_private()).then_some(store))
    }

    pub fn is_private(&self) -> bool {
        self.private.is_some()
    }

    /// Its distance from [`Self::base`].
    pub fn offset(&self) -> i64 {
        self.span.offset
    }

    /// Whether the pointer is its address, however that is spelt.
    pub fn is_at(&self, pointer: Value) -> bool {
        self.memory.function.base_and_offset(pointer) == (self.base, self.span.offset)
    }

    /// Whether the same answers hold for `other`, in `node`, which has the same address and length.
    pub fn answers_for(&self, node: Node, other: Inst) -> bool {
        self.memory.llvm.has_same_alias_tags(other, self.inst)
            && self.memory.mobility(other) == self.memory.mobility(self.inst)
            && self.private.as_ref().is_none_or(|escape| !escape.has_escaped(node, other))
    }

    pub fn is_seen_by_caller(&self) -> bool {
        !self.is_private() && !self.memory.is_on_stack(self.object)
    }

    /// Whether it may be pending in the node: its address is in scope, and shared memory is not left
    /// waiting for ever.
    pub fn may_enter(&self, cfg: &Cfg, node: Node) -> bool {
        self.scope.contains(cfg, node) && (self.is_private() || !cfg.is_endless(node))
    }

    /// What a statement means to the write, in a node that it may enter.
    pub fn event(&self, inst: Inst, budget: &Budget) -> Budgeted<Option<Event>> {
        self.event_at(inst, self.location, budget)
    }

    /// The first of the node's statements that uses or modifies the bytes, in any node at all.
    pub fn first_access(&self, cfg: &Cfg, node: Node, budget: &Budget) -> Budgeted<Option<Event>> {
        let insts = cfg.block(node).insts();
        if self.may_enter(cfg, node) {
            return self.first_among(insts, self.location, budget);
        }
        let is_in_frame = self.object.as_inst().is_some_and(Inst::is_static_alloca);
        if !is_in_frame || (!self.is_private() && cfg.is_endless(node)) {
            return Ok(Some(Event::Uses));
        }
        let event = self.first_among(insts, Location::whole_object(self.object, None), budget)?;
        // Past its definition the address is in scope again, but it is another address.
        Ok(event.or(self.scope.begins_in(node).then_some(Event::Uses)))
    }

    /// The same for the rest of its own block.
    pub fn first_access_below(&self, budget: &Budget) -> Budgeted<Option<Event>> {
        match self.is_lifetime {
            true => Ok(Some(Event::Uses)),
            false => self.first_among(self.inst.following(), self.location, budget),
        }
    }

    fn first_among(
        &self,
        insts: impl Iterator<Item = Inst>,
        location: Location,
        budget: &Budget,
    ) -> Budgeted<Option<Event>> {
        for inst in insts {
            budget.spend(1)?;
            if let event @ Some(Event::Uses | Event::Modifies) =
                self.event_at(inst, location, budget)?
            {
                return Ok(event);
            }
        }
        Ok(None)
    }

    fn event_at(&self, inst: Inst, location: Location, budget: &Budget) -> Budgeted<Option<Event>> {
        let (memory, actions) = (self.memory, self.memory.actions(inst));
        let is_in_reach = self.private.as_ref().is_none_or(|escape| escape.is_named_by(inst));
        let is_exact = location == self.location;
        let is_used = match &self.private {
            // An object must be alive wherever its address is looked at.
            Some(escape) if is_in_reach => {
                let only_derives = matches!(inst.opcode(), Opcode::GetElementPtr | Opcode::Phi);
                escape.escapes_through(inst) || (self.is_lifetime && !only_derives)
            }
            _ => false,
        };
        if !is_used && actions.is_empty() {
            return Ok(None);
        }
        if actions.contains(Actions::ALLOCATES_OR_FREES)
            && memory.object_emptied(inst) == Some(self.object)
        {
            return Ok(Some(Event::Modifies));
        }
        let is_exposed = match self.private {
            Some(_) => actions.contains(Actions::UNKNOWN),
            None => exposes(actions, memory.is_on_stack(self.object)),
        };
        let ends_tags =
            || inst.callee().is_some() && memory.llvm.declares_scope_of(inst, self.inst);
        if is_used || is_exposed || ends_tags() {
            return Ok(Some(Event::Uses));
        }
        // Rule 5: the write may be all that keeps two locals at different addresses. The first of a
        // row of markers answers for all.
        if actions.contains(Actions::ENDS_LIFETIME)
            && let Some(slot) = &self.slot
            && inst.previous().is_none_or(|it| it.intrinsic() != Intrinsic::LifetimeEnd)
            && slot.may_show_address_after(inst, budget)?
        {
            return Ok(Some(Event::Uses));
        }

        let mut access = Access::empty();
        if is_in_reach && !(is_exact && self.is_beside(inst, actions)) {
            budget.spend(Budget::ALIAS_QUERY)?;
            access = memory.access((inst, actions), location, Access::WRITES, Direction::Down);
        }
        Ok(if access.contains(Access::READS) {
            Some(Event::Uses)
        } else if !access.is_empty() && is_exact && memory.overwrites(inst, self.inst) {
            Some(Event::Modifies)
        } else {
            (!access.is_empty() || self.is_held_back_by(inst, actions)).then_some(Event::Blocks)
        })
    }

    /// The reasons to stay above a statement that does not touch the bytes.
    fn is_held_back_by(&self, inst: Inst, actions: Actions) -> bool {
        let memory = self.memory;
        // A release followed by a relaxed store publishes the object as it was at the release.
        let is_published = !self.is_lifetime
            && actions.intersects(Actions::SYNCHRONIZES | Actions::BARRIER)
            && self.private.as_ref().is_some_and(|escape| escape.ever_escapes());
        is_published
            || (self.is_private() && memory.may_end_storage((inst, actions), Some(self.object)))
            || (actions.contains(Actions::ENDS_LIFETIME) && memory.names_local(self.inst))
            || (self.is_copy
                && memory.changes_read(
                    (inst, actions),
                    (self.inst, memory.actions(self.inst)),
                    Direction::Down,
                ))
    }

    /// Whether `inst` is a plain load or store of other bytes at the same base, which is the commonest
    /// reason for two accesses not to alias and needs no query.
    fn is_beside(&self, inst: Inst, actions: Actions) -> bool {
        let theirs = match (inst.opcode(), actions) {
            (Opcode::Load, Actions::READS) => self.memory.location_read(inst),
            (Opcode::Store, Actions::WRITES) => self.memory.location_written(inst),
            _ => None,
        };
        theirs
            .map(|theirs| self.memory.span(theirs))
            .is_some_and(|(base, span)| base == self.base && span.is_apart_from(self.span))
    }
}
