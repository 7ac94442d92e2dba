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
use super::sinking::Program;
use crate::analysis::budget::Budgeted;
use crate::llvm::{Inst, Value};
use crate::memory::Hazards;
use crate::pass::context::Context;
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::pass::options::PassOption;

const ROUNDS: PassOption =
    PassOption::number("rounds", "stop after N rounds, and not at the fixed point");

pub const ENTRY: Entry = Entry {
    name: "dde-pde",
    about: "exhaustive partial dead code elimination (Knoop, Rüthing and Steffen)",
    options: &[ROUNDS],
    variants: &[("", Promise::NoLongerPath), ("rounds=1", Promise::NoLongerPath)],
    body: Body::Pass(Pass { budget: 4000, allows_for: Hazards::SANITIZER, run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    let mut program = Program::new(cx, true);
    let mut moved_objects = FxHashSet::default();
    for count in 1..=cx.options.number(&ROUNDS).unwrap_or(u64::MAX) {
        if !round(&mut program, &mut moved_objects)? {
            cx.note("Rounds", None, || format!("reached a fixed point in {count} rounds"));
            break;
        }
    }
    Ok(())
}

/// Gives whether the function changed. `moved_objects` holds the objects whose stores have moved: their
/// lifetime markers follow.
fn round(program: &mut Program, moved_objects: &mut FxHashSet<Value>) -> Budgeted<bool> {
    let mut has_changed = eliminate_unused(program)?;
    let (assignments, allocations) = patterns::collect(program, moved_objects)?;
    has_changed |= sink(program, &assignments, moved_objects)?;
    // An allocation may take a branch with it, so it does not move together with the rest.
    let allocations = patterns::of_allocations(program, &allocations)?;
    has_changed |= sink(program, &allocations, moved_objects)?;
    Ok(has_changed)
}

/// In SSA form, a value that is totally dead has no use.
fn eliminate_unused(program: &mut Program) -> Budgeted<bool> {
    let (cx, cfg) = (program.cx, &program.cfg);
    program.budget.spend(cx.function.size() as usize)?;
    let may_go = |inst: Inst| inst.is_phi() || cx.memory.is_value(inst);
    let unused: Vec<Inst> = cfg.insts().filter(|&inst| inst.is_unused() && may_go(inst)).collect();
    Ok(unused.into_iter().filter(|&inst| program.eliminate(inst)).count() > 0)
}

fn sink(
    program: &mut Program,
    patterns: &[Pattern],
    moved_objects: &mut FxHashSet<Value>,
) -> Budgeted<bool> {
    if patterns.is_empty() {
        return Ok(false);
    }
    let plans = equations::plans(program, patterns)?;
    let moved = moves::carry_out(program, patterns, plans)?;
    moved_objects.extend(moved.iter().filter_map(|pattern| pattern.object));
    Ok(!moved.is_empty())
}
