//! `pde`: Knoop, Rüthing and Steffen, "Partial Dead Code Elimination", as Takimoto gives it.
//!
//! A round solves the equations for all assignments at once, a machine word of them at a time, and
//! then moves them all. What one move makes possible waits for the next round. This is the baseline
//! that `ddpde` is measured against, and the oracle of `ddpde<textbook>`: the assignments, their
//! local predicates and the edits are the same ones, from [`super::sinking`].
//!
//! The rounds end, since each takes some assignment further from the entry and none goes back.

mod equations;
mod local;
mod moves;
mod patterns;

use rustc_hash::FxHashSet;

use self::patterns::Pattern;
use super::sinking::Scene;
use crate::budget::Budgeted;
use crate::context::Context;
use crate::legality::{self, Mobility};
use crate::llvm::{Inst, Value};
use crate::options::PassOption;
use crate::pass::{PassInfo, Promise};

const ROUNDS: PassOption =
    PassOption::number("rounds", "stop after N rounds, and not at the fixed point");

pub const PASS: PassInfo = PassInfo {
    name: "pde",
    remarks_as: c"dde-pde",
    about: "exhaustive partial dead code elimination (Knoop, Rüthing and Steffen)",
    options: &[ROUNDS],
    budget: 4000,
    knows_setjmp: false,
    variants: &[("", Promise::NoLongerPath), ("rounds=1", Promise::NoLongerPath)],
    run,
};

fn run(cx: &Context) -> Budgeted<()> {
    let mut scene = Scene::new(cx, true);
    let mut stirred = FxHashSet::default();
    for count in 1..=cx.options.number(&ROUNDS).unwrap_or(u64::MAX) {
        if !round(&mut scene, &mut stirred)? {
            cx.note("Rounds", None, || format!("reached a fixed point in {count} rounds"));
            break;
        }
    }
    Ok(())
}

/// Gives whether the function changed. `stirred` holds the objects whose stores have moved: their
/// lifetime markers follow.
fn round(scene: &mut Scene, stirred: &mut FxHashSet<Value>) -> Budgeted<bool> {
    let mut has_changed = eliminate_unused(scene)?;
    let (assignments, allocations) = patterns::collect(scene, stirred)?;
    has_changed |= sink(scene, &assignments, stirred)?;
    // An allocation may take a branch with it, so it does not move together with the rest.
    let allocations = patterns::of_allocations(scene, &allocations)?;
    has_changed |= sink(scene, &allocations, stirred)?;
    Ok(has_changed)
}

/// In SSA form, a value that is totally dead has no use.
fn eliminate_unused(scene: &mut Scene) -> Budgeted<bool> {
    let (cx, cfg) = (scene.cx, &scene.cfg);
    scene.budget.spend(cx.function.size() as usize)?;
    let may_go = |inst: Inst| match legality::mobility(inst) {
        Mobility::Pure => true,
        Mobility::Reader => cx.may_change_accesses(),
        Mobility::Writer | Mobility::Pinned => inst.is_phi(),
    };
    let insts = cfg.nodes().flat_map(|node| cfg.block(node).insts());
    let unused: Vec<Inst> = insts.filter(|&inst| inst.is_unused() && may_go(inst)).collect();
    Ok(unused.into_iter().filter(|&inst| scene.eliminate(inst)).count() > 0)
}

fn sink(scene: &mut Scene, patterns: &[Pattern], stirred: &mut FxHashSet<Value>) -> Budgeted<bool> {
    if patterns.is_empty() {
        return Ok(false);
    }
    let plans = equations::plans(scene, patterns)?;
    let moved = moves::carry_out(scene, patterns, plans)?;
    stirred.extend(moved.iter().filter_map(|pattern| pattern.object));
    Ok(!moved.is_empty())
}
