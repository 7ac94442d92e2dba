//! `dde-ddpde`: Takimoto, "Demand-driven Partial Dead Code Elimination".
//!
//! Each assignment in turn sinks as far as it can without making a path longer, and is left out
//! wherever it is dead. Taking them from the end of the function backward gives the second-order
//! effects in one run: by the time an assignment is reached, those that used or blocked it have
//! already moved.
//!
//! | In the paper | Here |
//! |---|---|
//! | Program 1, `isUpSafe` | `is_up_safe` in [`delay`] |
//! | Program 2, `insertForSinking` | `insert` in [`delay`], as part of Program 4 |
//! | Program 3, `isDead` | `is_dead` in [`delay`] |
//! | Program 4, `insert` | `insert` in [`delay`] |
//! | Program 5, `ddPDE` | [`Sweep::ddpde`] |
//! | `target`, `locdelayed`, `locblocked`, `used`, `mod` | [`Target`], whose `usage` is the last two |
//! | the `worklist` and `query` of Programs 1 and 3 | [`memo`] |
//! | the order of the assignments | [`order`] |
//!
//! The rest is not in the paper. [`placement`] chooses among the places that the programs allow,
//! [`sharing`] splits the price of a new block, and [`filters`] spare most assignments the search.

mod delay;
mod filters;
mod memo;
mod order;
mod placement;
mod sharing;

use dde_graph::Node;
use rustc_hash::FxHashSet;

use self::delay::Region;
use self::filters::Overwrites;
use self::memo::Memo;
use self::order::Order;
use self::placement::Placer;
use super::sinking::allocation::AllocationTarget;
use super::sinking::store::StoreTarget;
use super::sinking::value::ValueTarget;
use super::sinking::{Plan, Program, Site, Target};
use crate::analysis::budget::Budgeted;
use crate::analysis::liveness::is_used_in_own_block;
use crate::cost::cold::warm_nodes;
use crate::llvm::{Inst, Intrinsic, Opcode, Value};
use crate::memory::{Hazards, Mobility, escape};
use crate::pass::context::{Context, describe, whereabouts};
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::pass::options::{PassOption, TEXTBOOK};

pub const VALUES: PassOption = PassOption::on("values", "leave computations, loads and pure calls");
pub const STORES: PassOption = PassOption::on("stores", "leave stores, memset, memcpy and memmove");
pub const ALLOCATIONS: PassOption =
    PassOption::on("allocations", "leave malloc, new and their like");

pub const ENTRY: Entry = Entry {
    name: "dde-ddpde",
    about: "demand-driven partial dead code elimination (Takimoto)",
    options: &[TEXTBOOK, VALUES, STORES, ALLOCATIONS],
    variants: &[("", Promise::Nothing), ("textbook", Promise::NoLongerPath)],
    body: Body::Pass(Pass { budget: 200, allows_for: Hazards::SANITIZER, run }),
};

/// The most steps that one assignment may take, so that it cannot starve the others.
const STEPS_PER_ASSIGNMENT: u64 = 20_000;
/// Under the cost model, one store is not worth so long a search.
const STEPS_PER_STORE: u64 = 1_000;
const STEPS_PER_STORE_AND_NODE: u64 = 4;

fn run(cx: &Context) -> Budgeted<()> {
    match [VALUES, STORES, ALLOCATIONS].iter().any(|kind| cx.options.is_on(kind)) {
        true => Sweep::new(Program::new(cx, cx.options.is_on(&TEXTBOOK))).run(),
        false => Ok(()),
    }
}

struct Sweep<'a> {
    program: Program<'a>,
    placer: Placer,
    moves_values: bool,
    moves_stores: bool,
    moves_allocations: bool,
    /// The local objects whose stores have moved. Their lifetime markers follow.
    moved_objects: FxHashSet<Value>,
    overwrites: Option<Overwrites>,
    memo: Memo,
    order: Order,
}

impl<'a> Sweep<'a> {
    fn new(program: Program<'a>) -> Self {
        let (cx, cfg) = (program.cx, &program.cfg);
        let nodes = if program.is_textbook { cfg.nodes().collect() } else { warm_nodes(cfg) };
        Self {
            order: Order::new(cfg, &nodes),
            program,
            placer: Placer::default(),
            moves_values: cx.options.is_on(&VALUES),
            moves_stores: cx.options.is_on(&STORES),
            moves_allocations: cx.options.is_on(&ALLOCATIONS),
            moved_objects: FxHashSet::default(),
            overwrites: None,
            memo: Memo::default(),
        }
    }

    fn run(mut self) -> Budgeted<()> {
        let budget = self.program.budget;
        while let Some(inst) = self.order.next() {
            if budget.capped(self.steps_for(inst), || self.take(inst))?.is_none() {
                let text = || format!("left {} alone: it reaches too far", describe(inst));
                self.program.cx.missed("OverBudget", Some(inst), text);
            }
        }
        Ok(())
    }

    fn steps_for(&self, inst: Inst) -> u64 {
        let for_store = STEPS_PER_STORE + STEPS_PER_STORE_AND_NODE * self.program.cfg.len() as u64;
        match !self.program.is_textbook && inst.opcode() == Opcode::Store {
            true => for_store.min(STEPS_PER_ASSIGNMENT),
            false => STEPS_PER_ASSIGNMENT,
        }
    }

    fn take(&mut self, inst: Inst) -> Budgeted<()> {
        let program = &self.program;
        program.budget.spend(1)?;
        let node = || program.cfg.node_of(inst).expect("the sweep takes reachable code");
        // Most statements end here, and the tests are cheaper than `mobility`.
        let opcode = inst.opcode();
        if opcode == Opcode::Br
            || ((opcode.is_computation() || opcode == Opcode::Load) && is_used_in_own_block(inst))
        {
            return Ok(());
        }
        match program.memory.mobility(inst) {
            Mobility::Pure | Mobility::Reader if self.moves_values => self.take_value(inst)?,
            Mobility::Writer if self.moves_stores => self.take_store(inst, node())?,
            Mobility::Pinned if opcode == Opcode::Phi && inst.is_unused() => {
                self.take_value(inst)?
            }
            Mobility::Pinned if self.starts_moved_object(inst) => {
                self.placer.followers.insert(inst);
                self.take_store(inst, node())?;
            }
            Mobility::Pinned
                if self.moves_stores && program.memory.local_filled(inst).is_some() =>
            {
                self.take_store(inst, node())?
            }
            Mobility::Pinned if self.moves_allocations && opcode == Opcode::Call => {
                if let Some(target) = AllocationTarget::new(program, inst, node())? {
                    let node = node();
                    if self.ddpde(&target, node)? {
                        self.placer.forget_nodes();
                        self.overwrites = None;
                        self.program.budget.spend(self.program.cfg.len())?;
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn starts_moved_object(&self, inst: Inst) -> bool {
        let has_moved = |object| self.moved_objects.contains(&object);
        inst.intrinsic() == Intrinsic::LifetimeStart
            && self.program.memory.object_marked(inst).is_some_and(has_moved)
    }

    fn take_value(&mut self, inst: Inst) -> Budgeted<()> {
        if inst.is_unused() {
            let held_up = self.order.held_up_by(&self.program.cfg, &[inst]);
            if self.program.eliminate(inst) {
                self.order.take_again(held_up);
            }
            return Ok(());
        }
        if is_used_in_own_block(inst) {
            return Ok(());
        }
        let node = self.program.cfg.node_of(inst).expect("the sweep takes reachable code");
        let Program { cfg, is_textbook, .. } = &self.program;
        if !is_textbook
            && (filters::feeds_next_loop(cfg, node, inst)
                || self.placer.saving(&self.program, inst)? == 0.0)
        {
            return Ok(());
        }
        if let Some(web) = ValueTarget::through_phis(&self.program, inst, node)?
            && self.ddpde(&web, node)?
        {
            return Ok(());
        }
        if !self.program.is_textbook
            && filters::is_blocked_at_every_exit(&self.program.cfg, node, inst)
        {
            return Ok(());
        }
        let alone = ValueTarget::alone(&self.program, inst, node)?;
        self.ddpde(&alone, node).map(drop)
    }

    fn take_store(&mut self, inst: Inst, node: Node) -> Budgeted<()> {
        if !self.program.is_textbook
            && inst.opcode() == Opcode::Store
            && !self.may_be_dead(inst, node)?
        {
            return Ok(());
        }
        let Some(target) = StoreTarget::new(&self.program, inst)? else { return Ok(()) };
        let stored = inst.operand(0);
        if self.ddpde(&target, node)? {
            self.moved_objects.insert(target.store.object);
            if inst.opcode() == Opcode::Store && stored.ty().is_pointer() {
                self.revisit_stores_to(stored.underlying_object());
            }
        }
        Ok(())
    }

    fn may_be_dead(&mut self, store: Inst, node: Node) -> Budgeted<bool> {
        let Program { memory, cfg, escapes, budget, .. } = &self.program;
        let escape = escapes.of(*memory, cfg, store.operand(1).underlying_object(), budget)?;
        Ok(escape.is_some_and(|escape| !escape.has_escaped(node, store))
            || self.overwrites.get_or_insert_with(|| Overwrites::new(*memory, cfg)).may_kill(
                cfg,
                &mut self.memo,
                node,
                store,
            ))
    }

    /// An object whose escape has just sunk may be private where it was not.
    fn revisit_stores_to(&mut self, object: Value) {
        const MOST_USES: u32 = 32;
        let uses =
            escape::is_local(object).then(|| self.program.memory.pointer_uses(object, MOST_USES));
        let users = uses.flatten().into_iter().flatten().map(|this| this.user);
        let program = &self.program;
        self.order.take_again(users.filter(|&user| {
            let written = program.memory.location_written(user).map(|location| location.pointer);
            let written = written.or_else(|| program.memory.local_filled(user));
            written.is_some_and(|pointer| pointer.underlying_object() == object)
                && program.cfg.node_of(user).is_some()
        }));
    }

    /// Program 5, `ddPDE(target, v)`. Gives whether the function changed.
    fn ddpde(&mut self, target: &dyn Target, v: Node) -> Budgeted<bool> {
        // Lines 1 to 9.
        let Some(region) = delay::delay(&self.program, &mut self.memo, target, v)? else {
            return Ok(false);
        };
        let plan = match self.placer.place(&self.program, target, &region)? {
            Some(plan) if self.program.allows(target, &plan)? => plan,
            _ => {
                self.leave(target.seed(), &region);
                return Ok(false);
            }
        };
        let held_up = self.order.held_up_by(&self.program.cfg, &plan.done);
        // Lines 10 to 15: eliminate the target at `done`, and insert it at `ninsert` and `xinsert`.
        let Some(copies) = self.program.transform(target, &plan) else { return Ok(false) };
        self.order.take_again(held_up);
        self.follow_up(&plan, copies);
        Ok(true)
    }

    /// Sends back what may move now that the plan has been carried out.
    fn follow_up(&mut self, plan: &Plan, copies: Vec<Inst>) {
        let Program { cfg, memory, .. } = &self.program;
        self.order.take_again(self.placer.sharing.release(&plan.insertions));
        for (&site, &copy) in plan.insertions.iter().zip(&copies) {
            if let Site::Before(_, blocker) = site {
                self.order.wait_for(cfg, blocker, copy);
            }
        }
        // A copy may get further than its occurrences did together, or meet others at a phi.
        // An allocation that has come down to its null check can take that along.
        let may_go_on = |&copy: &Inst| {
            plan.done.len() > 1
                || copy.users().any(Inst::is_phi)
                || memory.is_movable_allocation(copy)
        };
        self.order.take_again(copies.into_iter().filter(may_go_on));
    }

    /// The assignment stays, until one of the statements that block it leaves.
    fn leave(&mut self, seed: Inst, region: &Region) {
        let Program { cx, cfg, memory, .. } = &self.program;
        let blockers = || region.ninsert.iter().map(|&(_, blocker)| blocker);
        blockers().for_each(|blocker| self.order.wait_for(cfg, blocker, seed));
        let has_effect =
            |&it: &Inst| !memory.effect(it).is_none() && !it.operands().any(|used| used == *seed);
        if let Some(blocker) = blockers().find(has_effect) {
            cx.missed("Blocked", Some(seed), || {
                let place = whereabouts(blocker);
                format!("{} is blocked by {} at {place}", describe(seed), describe(blocker))
            });
        }
    }
}
