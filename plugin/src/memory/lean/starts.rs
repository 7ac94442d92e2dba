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
        let entry = self.memory.function.inlinable_body(call).map(|body| body.1);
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

impl Memory {
    /// The locals that may come to hold what the site makes. A closure's captures count too.
    fn holders_of(self, site: Inst) -> Vec<Value> {
        if !site.ty().is_pointer() || !site.call_traits().contains(CallTraits::FRESH_RESULT) {
            let mut holders = Vec::from_iter(first_local(site));
            let uses = holders.first().and_then(|&it| self.pointer_uses(it, MOST_ABOVE as u32));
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
    pub fn starts_for(self, cfg: &Cfg, site: Inst, budget: &Budget) -> Budgeted<Vec<Inst>> {
        let holders = self.holders_of(site);
        let is_holder = |local: Option<Value>| local.is_some_and(|it| holders.contains(&it));
        if !is_plain_call(site) || !self.may_go_unused(site, &holders, budget)? {
            return Ok(Vec::new());
        }
        let home = cfg.node_of(site).expect("the site is reachable");
        let dominators = cfg.dominators(home).skip(1).flat_map(|it| cfg.block(it).insts_backward());
        let is_birth = |it: Inst| {
            it.intrinsic() == Intrinsic::LifetimeStart && is_holder(self.object_marked(it))
        };
        // What comes before an unknown call is committed by it.
        let is_harmless = |&it: &Inst| {
            it.callee().is_none()
                || it.intrinsic() != Intrinsic::None
                || is_prelude(it)
                || self.is_value(it)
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
        Ok(birth.or(before_loop).into_iter().chain([site]).filter(is_fit).collect())
    }

    /// Whether some path may come to the object's end without handing it to unknown code.
    fn may_go_unused(self, site: Inst, holders: &[Value], budget: &Budget) -> Budgeted<bool> {
        let is_object = |value: Value| {
            let object = value.ty().is_pointer().then(|| value.underlying_object());
            object.is_some_and(|it| it == *site || holders.contains(&it))
        };
        let mut ends = false;
        let steps = search(Some(site), MOST_BELOW, |inst| match inst.opcode() {
            _ if ends => false,
            Opcode::Store => {
                !is_object(inst.operand(0)) || escape::is_local(inst.operand(1).underlying_object())
            }
            Opcode::Call | Opcode::Invoke
                if inst != site && inst.intrinsic() == Intrinsic::None =>
            {
                let is_given = inst.arguments().any(is_object);
                let is_known = is_given && self.function.inlinable_body(inst).is_some();
                ends = self.llvm.freed_pointer(inst).is_some() || is_known && self.may_free(inst);
                !is_given
                    || is_known
                    || self.is_value(inst)
                    || self.llvm.reallocated_pointer(inst).is_some()
            }
            _ => true,
        });
        budget.spend(steps)?;
        Ok(ends)
    }

    fn may_free(self, call: Inst) -> bool {
        !self.llvm.attributes(call).contains(Attributes::NO_FREE) && call.may_write()
    }
}

/// Whether the site's result goes through phis into one of the header.
fn is_carried(site: Inst, header: Block) -> bool {
    let phis = |inst: Inst| inst.users().filter(|it| it.is_phi());
    phis(site).flat_map(|phi| phis(phi).chain([phi])).any(|phi| phi.block() == header)
}
