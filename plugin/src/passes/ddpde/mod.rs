//! `ddpde`: Takimoto, "Demand-driven Partial Dead Code Elimination".
//!
//! Each assignment in turn sinks as far as it can without making a path longer, and is left out
//! wherever it is dead. Taking them from the end of the function backward gives the second-order
//! effects in one run: by the time an assignment is reached, those that used or blocked it have
//! already moved.
//!
//! [`delay`] is the paper's Programs 1 to 5, on the assignments of [`super::sinking`]. [`placement`]
//! then chooses among the places that they allow. Two steps give the engine more to do: [`selects`]
//! turns a select back into a branch, and [`loops`] makes a store conditional so that it can leave a
//! loop.

mod chain;
mod constants;
mod delay;
mod loops;
mod memo;
mod order;
mod placement;
mod prospects;
mod selects;
mod sharing;
mod updates;

use dde_graph::Node;
use rustc_hash::FxHashSet;

use self::memo::Memo;
use self::order::Order;
use self::placement::Placer;
use self::prospects::Overwrites;
use super::sinking::allocation::AllocationTarget;
use super::sinking::store::StoreTarget;
use super::sinking::value::{self, ValueTarget};
use super::sinking::{Scene, Site, Target};
use crate::budget::Budgeted;
use crate::context::{Context, describe, whereabouts};
use crate::cost::warmth::warm_nodes;
use crate::legality::{self, Mobility, objects};
use crate::llvm::{Inst, Intrinsic, Opcode, Value};
use crate::options::{PassOption, TEXTBOOK};
use crate::pass::{PassInfo, Promise};

const VALUES: PassOption = PassOption::on("values", "leave computations, loads and pure calls");
const STORES: PassOption = PassOption::on("stores", "leave stores, memset, memcpy and memmove");
const ALLOCATIONS: PassOption = PassOption::on("allocations", "leave malloc, new and their like");
pub const SELECTS: PassOption = PassOption::on("selects", "never turn a select into a branch");
const CONSTANTS: PassOption = PassOption::on("constants", "leave the constants that phis assign");
pub const GUARDS: PassOption =
    PassOption::on("guards", "never put a store behind a test to get it out of a loop");

pub const PASS: PassInfo = PassInfo {
    name: "ddpde",
    remarks_as: c"dde-ddpde",
    about: "demand-driven partial dead code elimination (Takimoto)",
    options: &[TEXTBOOK, VALUES, STORES, ALLOCATIONS, SELECTS, GUARDS, CONSTANTS],
    budget: 200,
    knows_setjmp: false,
    variants: &[("", Promise::Nothing), ("textbook", Promise::NoLongerPath)],
    run,
};

/// The most steps that one assignment may take, so that it cannot starve the others.
const STEPS_PER_ASSIGNMENT: u64 = 20_000;
/// Under the cost model, one store is not worth so long a search.
const STEPS_PER_STORE: u64 = 1_000;
const STEPS_PER_STORE_AND_NODE: u64 = 4;

fn run(cx: &Context) -> Budgeted<()> {
    let is_textbook = cx.options.is_on(&TEXTBOOK);
    let may_add_branches = !is_textbook && cx.may_grow() && !cx.function.has_branch_divergence();
    let opens_selects = may_add_branches && cx.options.is_on(&SELECTS) && cx.options.is_on(&VALUES);
    let chains = if opens_selects { selects::open_branches(cx)? } else { Vec::new() };
    let mut scene = Scene::new(cx, is_textbook);
    if [VALUES, STORES, ALLOCATIONS].iter().any(|kind| cx.options.is_on(kind)) {
        scene = Sweep::new(scene, chains).run()?;
    }
    if may_add_branches && cx.may_change_accesses() && cx.options.is_on(&GUARDS) {
        loops::sink_guarded_stores(&mut scene)?;
    }
    if !is_textbook && cx.options.is_on(&CONSTANTS) {
        constants::sink(&mut scene)?;
    }
    Ok(())
}

struct Sweep<'a> {
    scene: Scene<'a>,
    placer: Placer,
    moves_values: bool,
    moves_stores: bool,
    moves_allocations: bool,
    /// The local objects whose stores have moved. Their lifetime markers follow.
    stirred: FxHashSet<Value>,
    overwrites: Option<Overwrites>,
    memo: Memo,
    order: Order,
}

impl<'a> Sweep<'a> {
    /// `chains` are to sink into the branches that were opened for them, however cold.
    fn new(scene: Scene<'a>, chains: Vec<Inst>) -> Self {
        let (cx, cfg) = (scene.cx, &scene.cfg);
        let mut nodes = if scene.is_textbook { cfg.nodes().collect() } else { warm_nodes(cfg) };
        nodes.extend(
            chains.iter().filter(|inst| !inst.is_erased()).filter_map(|&inst| cfg.node_of(inst)),
        );
        nodes.sort();
        nodes.dedup();
        let mut placer = Placer::default();
        placer.followers.extend(chains);
        Self {
            order: Order::new(cfg, &nodes),
            scene,
            placer,
            moves_values: cx.options.is_on(&VALUES),
            moves_stores: cx.options.is_on(&STORES) && cx.may_change_accesses(),
            moves_allocations: cx.options.is_on(&ALLOCATIONS) && cx.may_change_accesses(),
            stirred: FxHashSet::default(),
            overwrites: None,
            memo: Memo::default(),
        }
    }

    fn run(mut self) -> Budgeted<Scene<'a>> {
        let budget = self.scene.budget;
        while let Some(inst) = self.order.next() {
            if budget.capped(self.steps_for(inst), || self.take(inst))?.is_none() {
                let text = || format!("left {} alone: it reaches too far", describe(inst));
                self.scene.cx.missed("OverBudget", Some(inst), text);
            }
        }
        Ok(self.scene)
    }

    fn steps_for(&self, inst: Inst) -> u64 {
        let for_store = STEPS_PER_STORE + STEPS_PER_STORE_AND_NODE * self.scene.cfg.len() as u64;
        match !self.scene.is_textbook && inst.opcode() == Opcode::Store {
            true => for_store.min(STEPS_PER_ASSIGNMENT),
            false => STEPS_PER_ASSIGNMENT,
        }
    }

    fn take(&mut self, inst: Inst) -> Budgeted<()> {
        let scene = &self.scene;
        scene.budget.spend(1)?;
        let node = || scene.cfg.node_of(inst).expect("the sweep takes reachable code");
        // Most statements end here, and the tests are cheaper than `mobility`.
        let opcode = inst.opcode();
        if opcode == Opcode::Br
            || ((opcode.is_computation() || opcode == Opcode::Load) && value::is_used_at_home(inst))
        {
            return Ok(());
        }
        match legality::mobility(inst) {
            Mobility::Reader if !scene.cx.may_change_accesses() => {}
            Mobility::Pure | Mobility::Reader if self.moves_values => self.take_value(inst)?,
            Mobility::Writer if self.moves_stores => self.take_store(inst, node())?,
            Mobility::Pinned if opcode == Opcode::Phi && inst.is_unused() => {
                self.take_value(inst)?
            }
            Mobility::Pinned if self.starts_stirred_object(inst) => {
                self.placer.followers.insert(inst);
                self.take_store(inst, node())?;
            }
            Mobility::Pinned if self.moves_allocations && opcode == Opcode::Call => {
                if let Some(target) = AllocationTarget::new(scene, inst, node())? {
                    let node = node();
                    if self.ddpde(&target, node)? {
                        self.placer.forget_nodes();
                        self.overwrites = None;
                        self.scene.budget.spend(self.scene.cfg.len())?;
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn starts_stirred_object(&self, inst: Inst) -> bool {
        inst.intrinsic() == Intrinsic::LifetimeStart
            && self
                .scene
                .function
                .object_marked(inst)
                .is_some_and(|object| self.stirred.contains(&object))
    }

    fn take_value(&mut self, inst: Inst) -> Budgeted<()> {
        if inst.is_unused() {
            let held_up = self.order.held_up_by(&self.scene.cfg, &[inst]);
            if self.scene.eliminate(inst) {
                self.order.take_again(held_up);
            }
            return Ok(());
        }
        if value::is_used_at_home(inst) {
            return Ok(());
        }
        let node = self.scene.cfg.node_of(inst).expect("the sweep takes reachable code");
        let Scene { cfg, function, is_textbook, .. } = &self.scene;
        if !is_textbook
            && (prospects::feeds_next_loop(cfg, node, inst)
                || self.placer.stake(*function, inst)? == 0.0)
        {
            return Ok(());
        }
        if let Some(web) = ValueTarget::through_phis(&self.scene, inst, node)?
            && self.ddpde(&web, node)?
        {
            return Ok(());
        }
        if !self.scene.is_textbook && prospects::is_hemmed_in(&self.scene.cfg, node, inst) {
            return Ok(());
        }
        let alone = ValueTarget::alone(&self.scene, inst, node)?;
        self.ddpde(&alone, node).map(drop)
    }

    fn take_store(&mut self, inst: Inst, node: Node) -> Budgeted<()> {
        if !self.scene.is_textbook
            && inst.opcode() == Opcode::Store
            && !self.may_be_dead(inst, node)?
        {
            return Ok(());
        }
        let Some(target) = StoreTarget::new(&self.scene, inst, node)? else { return Ok(()) };
        let stored = inst.operand(0);
        if self.ddpde(&target, node)? {
            self.stirred.insert(target.object);
            if inst.opcode() == Opcode::Store && stored.ty().is_pointer() {
                self.revisit_stores_to(stored.underlying_object());
            }
        }
        Ok(())
    }

    fn may_be_dead(&mut self, store: Inst, node: Node) -> Budgeted<bool> {
        let cfg = &self.scene.cfg;
        let reach = self.scene.reach(store.operand(1).underlying_object())?;
        Ok(reach.is_some_and(|reach| !reach.has_escaped(node, store))
            || self.overwrites.get_or_insert_with(|| Overwrites::new(cfg)).may_kill(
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
            objects::is_local(object).then(|| self.scene.function.pointer_uses(object, MOST_USES));
        let users = uses.flatten().into_iter().flatten().map(|this| this.user);
        let scene = &self.scene;
        self.order.take_again(users.filter(|&user| {
            let written = scene.function.location_written(user);
            written.is_some_and(|location| location.pointer.underlying_object() == object)
                && scene.cfg.node_of(user).is_some()
        }));
    }

    /// Program 5 for one occurrence. Gives whether the function changed.
    fn ddpde(&mut self, target: &dyn Target, node: Node) -> Budgeted<bool> {
        let Some(region) = delay::delay(&self.scene, &mut self.memo, target, node)? else {
            return Ok(false);
        };
        match self.placer.place(&self.scene, target, &region)? {
            Some(plan) if self.scene.allows(target, &plan)? => {
                let held_up = self.order.held_up_by(&self.scene.cfg, &plan.done);
                let Some(copies) = self.scene.transform(target, &plan) else { return Ok(false) };
                self.order.take_again(held_up);
                self.order.take_again(self.placer.sharing.release(&plan.insertions));
                for (&site, &copy) in plan.insertions.iter().zip(&copies) {
                    if let Site::Before(_, blocker) = site {
                        self.order.wait_for(&self.scene.cfg, blocker, [copy]);
                    }
                }
                // A copy may get further than its occurrences did together, or meet others at a phi.
                // An allocation that has come down to its null check can take that along.
                let function = self.scene.function;
                let may_go_on = |&copy: &Inst| {
                    plan.done.len() > 1
                        || copy.users().any(Inst::is_phi)
                        || function.is_removable_allocation(copy)
                };
                self.order.take_again(copies.into_iter().filter(may_go_on));
                Ok(true)
            }
            _ => {
                for &(_, blocker) in &region.blocked {
                    self.order.wait_for(&self.scene.cfg, blocker, [target.seed()]);
                }
                if let Some(&(_, blocker)) = region.blocked.iter().find(|(_, blocker)| {
                    legality::concerns_memory(*blocker)
                        && !blocker.operands().any(|used| used == *target.seed())
                }) {
                    let seed = target.seed();
                    self.scene.cx.missed("Blocked", Some(seed), || {
                        format!(
                            "{} is blocked by {} at {}",
                            describe(seed),
                            describe(blocker),
                            whereabouts(blocker)
                        )
                    });
                }
                Ok(false)
            }
        }
    }
}
