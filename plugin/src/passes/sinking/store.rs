//! Stores, `memset`, `memcpy` and `memmove` as assignments to a range of memory.
//!
//! Whoever may see the memory uses it. While a local object has not escaped it is *private*, and
//! only the statements that name it can. All other memory is *shared*: it is also seen by the caller
//! on return or unwinding, and by other threads at anything that may synchronise.
//!
//! A store only ever moves down paths that had it, so no thread sees a store that it could not see
//! before. The start of an object's lifetime sinks the same way, as an assignment of "undefined".

use std::rc::Rc;

use dde_graph::Node;

use super::{Fate, Plan, Scene, Target};
use crate::budget::{Budget, Budgeted};
use crate::legality::objects::{self, Reach};
use crate::legality::{self, Mobility};
use crate::liveness;
use crate::llvm::{Access, Alias, Effects, Function, Inst, Intrinsic, Location, Opcode, Value};

/// What one statement means to the assignment.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Event {
    Uses,
    /// All of it is overwritten, or dies.
    Modifies,
    /// The two must keep their order, but the value is not needed for that.
    Blocks,
}

pub struct StoreTarget {
    seed: Inst,
    pub location: Location,
    /// The address, as a base and a constant offset.
    base: Value,
    offset: i64,
    pub object: Value,
    /// Who can reach the object, if it is private.
    private: Option<Rc<Reach>>,
    /// The lowest node that defines a part of the address or the length. Below it they keep their
    /// values; on the way round a loop they may not.
    anchor: Option<Node>,
}

impl StoreTarget {
    /// `None` unless `inst` is a plain write, or the start of a private object's lifetime.
    pub fn new(scene: &Scene, inst: Inst, node: Node) -> Budgeted<Option<Self>> {
        let function = scene.function;
        let location = match inst.intrinsic() {
            Intrinsic::LifetimeStart => function.object_marked(inst).map(Location::whole_object),
            _ => function
                .location_written(inst)
                .filter(|_| legality::mobility(inst) == Mobility::Writer),
        };
        let Some(location) = location else { return Ok(None) };
        let (base, offset) = function.base_and_offset(location.pointer);
        let object = base.underlying_object();
        let private = scene.reach(object)?.filter(|reach| !reach.has_escaped(node, inst));

        let parts = [Some(base), length(inst)].into_iter().flatten();
        let homes = parts.filter_map(|part| liveness::home(&scene.cfg, part));
        let anchor = homes
            .filter(|&home| home != scene.cfg.entry())
            .reduce(|a, b| if scene.cfg.dominates(a, b) { b } else { a });
        let target = Self { seed: inst, location, base, offset, object, private, anchor };
        Ok((!target.is_lifetime() || target.private.is_some()).then_some(target))
    }

    /// Whether the object has not escaped at the assignment.
    pub fn is_private(&self) -> bool {
        self.private.is_some()
    }

    fn is_lifetime(&self) -> bool {
        self.seed.intrinsic() == Intrinsic::LifetimeStart
    }

    /// The operand that occurrences may differ in: what is stored.
    fn stored_operand(&self) -> Option<u32> {
        match (self.seed.opcode(), self.seed.intrinsic()) {
            (Opcode::Store, _) => Some(0),
            (_, Intrinsic::MemSet) => Some(1),
            _ => None,
        }
    }

    fn address_operand(&self) -> Option<u32> {
        (!self.is_lifetime()).then(|| u32::from(self.seed.opcode() == Opcode::Store))
    }

    /// Whether the pointer is the address of the variable.
    pub fn is_at(&self, function: Function, pointer: Value) -> bool {
        function.base_and_offset(pointer) == (self.base, self.offset)
    }

    /// Whether `inst` is another assignment of the same pattern.
    pub fn is_occurrence(&self, scene: &Scene, node: Node, inst: Inst) -> bool {
        let seed = self.seed;
        let matches = |index: u32| {
            let (theirs, ours) = (inst.operand(index), seed.operand(index));
            // A copy of two spellings needs an address of its own. That is free only in machine code.
            let may_be_respelt = Some(index) == self.address_operand() && !scene.is_textbook;
            theirs == ours
                || (may_be_respelt && self.is_at(scene.function, theirs))
                || Some(index) == self.stored_operand()
        };
        inst == seed
            || (inst.opcode() == seed.opcode()
                && inst.is_same_operation(seed)
                && (0..seed.operand_count()).all(matches)
                && inst.has_same_alias_tags(seed)
                && legality::mobility(inst) == legality::mobility(seed)
                && self.private.as_ref().is_none_or(|reach| !reach.has_escaped(node, inst)))
    }

    /// Whether the address means in this node what it meant at the assignment.
    pub fn is_in_scope(&self, scene: &Scene, node: Node) -> bool {
        self.anchor.is_none_or(|anchor| anchor != node && scene.cfg.dominates(anchor, node))
    }

    /// What a statement means to the assignment, where the address is in scope.
    pub fn event(&self, scene: &Scene, inst: Inst) -> Budgeted<Option<Event>> {
        self.event_at(scene, inst, self.location)
    }

    fn event_at(&self, scene: &Scene, inst: Inst, location: Location) -> Budgeted<Option<Event>> {
        let function = scene.function;
        if self.is_bystander(inst) {
            return Ok(None);
        }
        if self.private.as_ref().is_some_and(|reach| reach.escapes_through(inst)) {
            return Ok(Some(Event::Uses));
        }
        if inst.opcode() == Opcode::Ret {
            return Ok(self.is_seen_by_caller().then_some(Event::Uses));
        }
        if !legality::concerns_memory(inst)
            || (location == self.location && self.is_beside(function, inst))
        {
            return Ok(None);
        }
        if function.object_marked(inst).or_else(|| function.freed_pointer(inst))
            == Some(self.object)
        {
            return Ok(Some(Event::Modifies));
        }

        let effects = inst.effects();
        let may_synchronize = legality::is_barrier(inst) || effects.contains(Effects::SYNCHRONIZES);
        let is_seen = match self.private {
            Some(_) => inst.opcode() == Opcode::Unknown,
            None => {
                may_synchronize
                    || effects.contains(Effects::DIVERGES)
                    || (effects.contains(Effects::UNWINDS) && self.is_seen_by_caller())
            }
        };
        if is_seen || inst.declares_scope_of(self.seed) {
            return Ok(Some(Event::Uses));
        }

        let access = match &self.private {
            Some(reach) if !reach.is_named_by(inst) => Access::empty(),
            Some(_) if self.is_lifetime() => Access::all(),
            _ => {
                scene.budget.spend(Budget::ALIAS_QUERY)?;
                function.access_to(inst, location)
            }
        };
        if access.contains(Access::READS) {
            return Ok(Some(Event::Uses));
        }
        if access.contains(Access::WRITES)
            && location == self.location
            && self.is_overwritten_by(function, inst)
        {
            return Ok(Some(Event::Modifies));
        }
        // A release followed by a relaxed store publishes the object as it was at the release.
        let is_published =
            may_synchronize && self.private.as_ref().is_some_and(|reach| reach.ever_escapes());
        let blocks = !access.is_empty()
            || (is_published && !self.is_lifetime())
            || inst.intrinsic() == Intrinsic::StackRestore
            || (legality::may_set_errno(function, inst)
                && legality::may_be_errno(function, self.seed))
            || (function.location_read(self.seed).is_some()
                && legality::clobbers(function, inst, self.seed));
        Ok(blocks.then_some(Event::Blocks))
    }

    /// A quick answer for most statements: they have no effect, or are plain accesses that do not name
    /// the private object.
    fn is_bystander(&self, inst: Inst) -> bool {
        let opcode = inst.opcode();
        let is_inert =
            opcode.is_computation() || matches!(opcode, Opcode::Phi | Opcode::Br | Opcode::Switch);
        let is_plain = || match opcode {
            Opcode::Load => inst.effects() == Effects::READS,
            Opcode::Store => {
                inst.effects() == Effects::WRITES && self.seed.opcode() == Opcode::Store
            }
            _ => false,
        };
        match &self.private {
            Some(reach) => (is_inert || is_plain()) && !reach.is_named_by(inst),
            None => is_inert,
        }
    }

    fn fate_among(
        &self,
        scene: &Scene,
        insts: impl Iterator<Item = Inst>,
        location: Location,
    ) -> Budgeted<Option<Fate>> {
        for inst in insts {
            scene.budget.spend(1)?;
            match self.event_at(scene, inst, location)? {
                Some(Event::Uses) => return Ok(Some(Fate::Used)),
                Some(Event::Modifies) => return Ok(Some(Fate::Modified)),
                Some(Event::Blocks) | None => {}
            }
        }
        Ok(None)
    }

    /// Whether `inst` is a plain load or store of other bytes at the same base, which is the commonest
    /// reason for two accesses not to alias and needs no query.
    fn is_beside(&self, function: Function, inst: Inst) -> bool {
        let theirs = match inst.opcode() {
            Opcode::Load => function.location_read(inst),
            Opcode::Store if self.seed.opcode() == Opcode::Store => function.location_written(inst),
            _ => None,
        };
        let Some(theirs) = theirs.filter(|_| !legality::is_barrier(inst)) else { return false };
        let (base, offset) = function.base_and_offset(theirs.pointer);
        // Addresses wrap, so each must end before the other starts, going round.
        let ends_by = |start: i64, size: Option<u64>, limit: i64| {
            size.is_some_and(|size| size <= limit.wrapping_sub(start) as u64)
        };
        base == self.base
            && ends_by(offset, theirs.size(), self.offset)
            && ends_by(self.offset, self.location.size(), offset)
    }

    fn is_seen_by_caller(&self) -> bool {
        self.private.is_none() && !objects::is_on_stack(self.object)
    }

    fn is_overwritten_by(&self, function: Function, inst: Inst) -> bool {
        let written = function
            .location_written(inst)
            .filter(|_| legality::mobility(inst) == Mobility::Writer);
        let Some(written) = written else { return false };
        let (base, offset) = function.base_and_offset(written.pointer);
        let lead = match self.offset.wrapping_sub(offset) {
            lead @ 0.. if base == self.base => lead as u64,
            _ if base != self.base && function.alias(written, self.location) == Alias::Must => 0,
            _ => return false,
        };
        match (written.size(), self.location.size()) {
            (Some(theirs), Some(ours)) => lead + ours <= theirs,
            _ => lead == 0 && length(inst).is_some() && length(inst) == length(self.seed),
        }
    }

    /// Gives a copy an address that is surely defined above it.
    pub fn readdress(&self, function: Function, copy: Inst) {
        if let Some(index) = self.address_operand() {
            function.set_operand(copy, index, function.offset_before(self.base, self.offset, copy));
        }
    }

    /// Where the function never ends, shared memory must not be left waiting for ever.
    fn is_abandoned_in(&self, scene: &Scene, node: Node) -> bool {
        self.private.is_none() && scene.is_endless(node)
    }
}

/// The length of a block operation.
fn length(inst: Inst) -> Option<Value> {
    matches!(inst.intrinsic(), Intrinsic::MemSet | Intrinsic::MemCpy | Intrinsic::MemMove)
        .then(|| inst.operand(2))
}

impl Target for StoreTarget {
    fn seed(&self) -> Inst {
        self.seed
    }

    fn locdelayed(&self, scene: &Scene, node: Node) -> Budgeted<Option<Inst>> {
        if !self.is_in_scope(scene, node) && Some(node) != self.anchor {
            return Ok(None);
        }
        let is_last =
            |inst| Ok(self.is_occurrence(scene, node, inst) || self.event(scene, inst)?.is_some());
        let last = scene.find(scene.cfg.block(node).insts_backward(), is_last)?;
        // Constants that differ would each need a register and an instruction to get to one store.
        let is_worth_joining = |inst: Inst| {
            let (theirs, ours) = (inst.operand(0), self.seed.operand(0));
            scene.is_textbook
                || theirs == ours
                || inst.opcode() != Opcode::Store
                || !(theirs.is_constant() || ours.is_constant())
        };
        Ok(last.filter(|&inst| self.is_occurrence(scene, node, inst) && is_worth_joining(inst)))
    }

    fn locblocked(&self, scene: &Scene, node: Node) -> Budgeted<Option<Inst>> {
        let block = scene.cfg.block(node);
        if !self.is_in_scope(scene, node) || self.is_abandoned_in(scene, node) {
            return Ok(block.first_insertion_point().or(Some(block.terminator())));
        }
        // Nothing may come between a `musttail` call and its return, and nothing should after any
        // other tail call.
        let is_last_call = |inst: Inst| {
            inst.callee().is_some()
                && inst.following().take(2).any(|next| next.opcode() == Opcode::Ret)
                && self.is_seen_by_caller()
        };
        scene.find(block.insts(), |inst| {
            Ok(self.event(scene, inst)?.is_some()
                || is_last_call(inst)
                || self.is_occurrence(scene, node, inst))
        })
    }

    fn fate(&self, scene: &Scene, node: Node) -> Budgeted<Option<Fate>> {
        let is_in_frame = self.object.as_inst().is_some_and(Inst::is_static_alloca);
        let location = match self.is_in_scope(scene, node) {
            _ if self.is_abandoned_in(scene, node) => return Ok(Some(Fate::Used)),
            true => self.location,
            false if is_in_frame => Location::whole_object(self.object),
            false => return Ok(Some(Fate::Used)),
        };
        let fate = self.fate_among(scene, scene.cfg.block(node).insts(), location)?;
        // Past the anchor the address is in scope again, but it is another address.
        Ok(fate.or((Some(node) == self.anchor).then_some(Fate::Used)))
    }

    fn fate_at_home(&self, scene: &Scene) -> Budgeted<Option<Fate>> {
        match self.is_lifetime() {
            true => Ok(Some(Fate::Used)),
            false => self.fate_among(scene, self.seed.following(), self.location),
        }
    }

    fn apply(&self, scene: &mut Scene, plan: &Plan) -> Vec<Inst> {
        let copies = scene.insert_copies(plan, self.stored_operand().as_slice());
        let address = |inst: &Inst| self.address_operand().map(|index| inst.operand(index));
        if plan.done.iter().any(|inst| address(inst) != address(&plan.done[0])) {
            for &copy in &copies {
                self.readdress(scene.function, copy);
            }
        }
        for &inst in &plan.done {
            scene.erase(inst);
        }
        copies
    }
}
