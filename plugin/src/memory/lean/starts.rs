//! Where a walk may be worth starting. These are only guesses, and cheap: most objects are always needed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::{is_debug_call, is_plain_call};
use super::walk::is_dead_end;
use crate::llvm::{Attributes, Block, CallTraits, Inst, Intrinsic, Opcode, Value};
use crate::memory::unit::is_prelude;
use crate::memory::{Memory, escape};
use crate::view::budget::{Budget, Budgeted};
use crate::view::cfg::Cfg;

/// How many instructions are searched: in a callee, above a site, and below it.
const MOST_IN_CALLEE: usize = 300;
const MOST_ABOVE: usize = 96;
const MOST_BELOW: usize = 300;
const MOST_CALLS_DEEP: u32 = 3;
/// After how many different effects the search goes on.
const MOST_EFFECTS: usize = 3;

/// What an instruction seems to mean for an object.
#[derive(Clone, Copy, PartialEq)]
enum Event {
    Nothing,
    Ends,
    Needs,
    /// It is an effect, after which no path can restart.
    Commits,
}

/// Finds the calls that make an object, and remembers which callees allocate.
pub struct Sites {
    memory: Memory,
    allocates: FxHashMap<Value, bool>,
}

impl Sites {
    pub fn new(memory: Memory) -> Self {
        Self { memory, allocates: FxHashMap::default() }
    }

    /// An allocation, or a call to a function that allocates for its result or for a local.
    pub fn contains(&mut self, call: Inst) -> bool {
        let Some(callee) = call.callee() else { return false };
        if !callee.is_defined_function() || self.memory.is_omissible_allocation(call) {
            return self.memory.is_omissible_allocation(call);
        }
        (call.call_traits().contains(CallTraits::FRESH_RESULT) || first_local(call).is_some())
            && self.callee_allocates(call, MOST_CALLS_DEEP)
    }

    fn callee_allocates(&mut self, call: Inst, depth: u32) -> bool {
        let Some(callee) = call.callee().filter(|it| depth > 0 && it.is_defined_function()) else {
            return false;
        };
        if let Some(&known) = self.allocates.get(&callee) {
            return known;
        }
        let entry = self.memory.function.inlinable_callee(call).map(|callee| callee.entry());
        let allocates = entry.is_some_and(|entry| {
            let mut found = false;
            search(entry.insts().next(), MOST_IN_CALLEE, |inst| {
                found = found
                    || inst.callee().is_some()
                        && (self.memory.is_omissible_allocation(inst)
                            || self.callee_allocates(inst, depth - 1));
                !found
            });
            found
        });
        self.allocates.insert(callee, allocates);
        allocates
    }
}

/// Visits at most so many instructions from `first` on, but none that only an exception or a dead end
/// leads to. A path ends where `visit` says no.
fn search(first: Option<Inst>, mut most: usize, mut visit: impl FnMut(Inst) -> bool) -> usize {
    let (mut seen, mut next, limit) = (FxHashSet::<Block>::default(), Vec::from_iter(first), most);
    while let Some(inst) = next.pop().filter(|_| most > 0) {
        most -= usize::from(!is_debug_call(inst));
        if !visit(inst) {
            continue;
        } else if let Some(following) = inst.next() {
            next.push(following);
            continue;
        }
        let successors =
            inst.block().successors().filter(|&it| !it.is_eh_pad() && !is_dead_end(it));
        next.extend(successors.filter(|&it| seen.insert(it)).filter_map(|it| it.insts().next()));
    }
    limit - most
}

fn local_of(value: Value) -> Option<Value> {
    let object = Some(value).filter(|it| it.ty().is_pointer())?.underlying_object();
    escape::is_alloca(object).then_some(object)
}

fn first_local(call: Inst) -> Option<Value> {
    call.arguments().find_map(local_of)
}

impl Sites {
    /// The locals that may come to hold what the site makes. A closure's captures count too.
    fn holders_of(&self, site: Inst) -> Vec<Value> {
        if !site.ty().is_pointer() || !site.call_traits().contains(CallTraits::FRESH_RESULT) {
            let mut holders = Vec::from_iter(first_local(site));
            let uses =
                holders.first().and_then(|&it| self.memory.pointer_uses(it, MOST_ABOVE as u32));
            let stores = uses.into_iter().flatten().filter(|it| it.user.opcode() == Opcode::Store);
            holders.extend(stores.filter_map(|it| local_of(it.user.operand(0))));
            return holders;
        }
        let passes_on =
            |it: &Inst| matches!(it.opcode(), Opcode::Phi | Opcode::PtrToInt | Opcode::Select);
        let uses =
            [site].into_iter().chain(site.users().filter(passes_on)).flat_map(|it| it.uses());
        let stores = uses.filter(|this| this.user().opcode() == Opcode::Store && this.index() == 0);
        stores.filter_map(|this| local_of(this.user().operand(1))).collect()
    }

    /// The starts to try for a site, the best first.
    pub fn starts_for(&mut self, cfg: &Cfg, site: Inst, budget: &Budget) -> Budgeted<Vec<Inst>> {
        let holders = self.holders_of(site);
        let is_holder = |local: Option<Value>| local.is_some_and(|it| holders.contains(&it));
        if !is_plain_call(site) || !self.may_go_unused(site, &holders, budget)? {
            return Ok(Vec::new());
        }
        let home = cfg.node_of(site).expect("the site is reachable");
        let dominators = cfg.dominators(home).skip(1).flat_map(|it| cfg.block(it).insts_backward());
        let is_birth = |it: Inst| {
            it.intrinsic() == Intrinsic::LifetimeStart && is_holder(self.memory.object_marked(it))
        };
        // What comes before an unknown call is committed by it.
        let is_harmless = |&it: &Inst| {
            it.callee().is_none()
                || it.intrinsic() != Intrinsic::None
                || is_prelude(it)
                || self.memory.is_value(it)
                || it.arguments().any(|argument| is_holder(local_of(argument)))
        };
        let above = site
            .preceding()
            .chain(dominators)
            .filter(|&it| !is_debug_call(it))
            .take(MOST_ABOVE)
            .take_while(is_harmless);
        let birth = above.filter(|&it| is_birth(it)).last();
        // A vector that lives in registers, and grows in a loop, is empty before the loop.
        let header = cfg.loop_header(home).filter(|&it| is_carried(site, cfg.block(it)));
        let before_loop =
            header.and_then(|it| cfg.immediate_dominator(it)).map(|it| cfg.block(it).terminator());
        let is_fit = |start: &Inst| {
            start.following().all(|it| it.opcode() != Opcode::Alloca)
                && (*start == site || matches!(start.opcode(), Opcode::Call | Opcode::Br))
        };
        let own =
            Some(site).filter(|_| birth.is_none() || self.memory.is_omissible_allocation(site));
        Ok(birth.or(before_loop).into_iter().chain(own).filter(is_fit).collect())
    }

    /// Whether some path may come to the object's end without needing it. After an effect, every path must.
    fn may_go_unused(&mut self, site: Inst, holders: &[Value], budget: &Budget) -> Budgeted<bool> {
        let (mut ends, mut effects) = (false, Vec::new());
        budget.spend(search(Some(site), MOST_BELOW, |inst| {
            let event =
                if ends || inst == site { Event::Nothing } else { self.event(inst, site, holders) };
            ends |= event == Event::Ends;
            effects.extend((event == Event::Commits).then_some(inst));
            !ends && event == Event::Nothing
        }))?;
        for effect in effects.into_iter().take(if ends { 0 } else { MOST_EFFECTS }) {
            let (mut ends, mut is_needed) = (false, false);
            budget.spend(search(Some(effect), MOST_BELOW, |inst| {
                let event = self.event(inst, site, holders);
                (ends, is_needed) =
                    (ends || event == Event::Ends, is_needed || event == Event::Needs);
                !is_needed && matches!(event, Event::Nothing | Event::Commits)
            }))?;
            if ends && !is_needed {
                return Ok(true);
            }
        }
        Ok(ends)
    }

    fn event(&mut self, inst: Inst, site: Inst, holders: &[Value]) -> Event {
        let memory = self.memory;
        let object = |value: Value| value.ty().is_pointer().then(|| value.underlying_object());
        let is_own =
            |value: Value| object(value).is_some_and(|it| it == *site || holders.contains(&it));
        let loaded =
            |value: Value| object(value)?.as_inst().filter(|it| it.opcode() == Opcode::Load);
        let is_ours =
            |value: Value| is_own(value) || loaded(value).is_some_and(|it| is_own(it.operand(0)));
        let is_foreign = |value: Value| object(value).is_some_and(|it| it.as_inst().is_none());
        match (inst.opcode(), inst.intrinsic()) {
            (Opcode::Store, _) if is_ours(inst.operand(0)) && is_foreign(inst.operand(1)) => {
                Event::Needs
            }
            (_, Intrinsic::MemCpy | Intrinsic::MemMove)
                if is_ours(inst.operand(1)) && is_foreign(inst.operand(0)) =>
            {
                Event::Needs
            }
            (Opcode::Call | Opcode::Invoke, Intrinsic::None) => {
                let is_given = inst.arguments().any(is_ours);
                if let Some(freed) = memory.llvm.freed_pointer(inst) {
                    let is_other =
                        loaded(freed).is_some() || is_foreign(freed) || escape::is_local(freed);
                    return if is_given || !is_other { Event::Ends } else { Event::Nothing };
                } else if is_prelude(inst)
                    || memory.is_value(inst)
                    || !memory.llvm.allocator_family(inst).is_empty()
                {
                    return Event::Nothing;
                }
                let may_make = || {
                    inst.call_traits().contains(CallTraits::FRESH_RESULT)
                        || first_local(inst).is_some()
                };
                let is_entered =
                    (is_given || may_make()) && memory.function.inlinable_callee(inst).is_some();
                let may_free = || !memory.llvm.attributes(inst).contains(Attributes::NO_FREE);
                match (is_given, is_entered) {
                    // It appends the object, or assigns it, to one that is not ours.
                    (true, true)
                        if inst.arguments().next().is_some_and(is_foreign)
                            && self.callee_allocates(inst, MOST_CALLS_DEEP) =>
                    {
                        Event::Needs
                    }
                    (true, true) if may_free() && !self.callee_allocates(inst, MOST_CALLS_DEEP) => {
                        Event::Ends
                    }
                    (_, true) => Event::Nothing,
                    (true, false) if memory.writes_only_into(inst, is_ours) => Event::Nothing,
                    (true, false) => Event::Needs,
                    (false, false) => Event::Commits,
                }
            }
            _ => Event::Nothing,
        }
    }
}

/// Whether the site's result goes through phis into one of the header.
fn is_carried(site: Inst, header: Block) -> bool {
    let phis = |inst: Inst| inst.users().filter(|it| it.is_phi());
    phis(site).flat_map(|phi| phis(phi).chain([phi])).any(|phi| phi.block() == header)
}
