//! `dde-thread`: jump threading. A branch is partially redundant if some path to it has already
//! decided which way it goes. That path gets its own copy of the blocks on the way, in which the
//! branch is a jump. See Mueller and Whalley, "Avoiding Conditional Branches by Code Replication".
//!
//! ```text
//!   c < 128 ──┐   ┌── decode        c < 128          decode
//!             join                  copy of join     join
//!              │ c != '<'             │ c != '<'      │ c != '<'
//!           c < 128 ──► long          │             c < 128 ──► long
//!              │                      ▼               │
//!            short                  short ◄───────────┘
//! ```
//!
//! LLVM's jump threading copies one block, or two. A path here may pass several, and branches that it
//! does not decide. It enters no loop's header, so the control flow stays reducible.
//!
//! Every run executes what it did before, less the decided branches and what only they needed. So nothing
//! moves past anything, and no branch is new.

mod checks;
mod search;

use dde_graph::Node;

use self::search::{Path, Search};
use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::analysis::facts::Facts;
use crate::cost::reserved;
use crate::edit;
use crate::llvm::{Block, Function, Value};
use crate::memory::Hazards;
use crate::pass::context::{Context, whereabouts};
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::pass::options::PassOption;

pub const CHECKS: PassOption =
    PassOption::off("checks", "remove the checks that earlier ones imply by way of arithmetic");
const COST: PassOption =
    PassOption::on("cost", "copy every short path that decides a branch, for tests");

pub const ENTRY: Entry = Entry {
    name: "dde-thread",
    about: "removes a branch from the paths that have already decided it",
    options: &[COST, CHECKS],
    variants: &[
        ("", Promise::NoLongerPath),
        ("no-cost", Promise::NoLongerPath),
        ("checks;no-cost", Promise::NoLongerPath),
    ],
    body: Body::Pass(Pass { budget: 100, allows_for: Hazards::empty(), run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    // The link would merge the copies again.
    if !cx.may_add_branches() || cx.awaits_link {
        return Ok(());
    }
    let cfg = &mut Cfg::new(cx.function);
    if !cx.options.is_on(&CHECKS) {
        return thread(cx, cfg);
    }
    cx.forgoing_loops(|cx| {
        checks::remove_implied(cx, cfg)?;
        thread(cx, cfg)
    })
}

fn thread(cx: &Context, cfg: &Cfg) -> Budgeted<()> {
    let search = Search::new(cfg, &cx.budget, cx.options.is_on(&COST), cx.options.is_on(&CHECKS));
    // In this order a copy leaves each later path in place, and true of the runs that still take it.
    let mut paths = Vec::new();
    for join in cfg.nodes().filter(|&node| cfg.preds(node).len() > 1) {
        for &from in cfg.preds(join) {
            paths.extend(search.best_path(from, join)?);
        }
    }
    paths.retain(|path| !path.steps.iter().any(|step| reserved::holds(step.block)));
    let outcome = paths.iter().try_for_each(|path| {
        // Repairing SSA form may visit every block.
        cx.budget.spend(path.steps.len() * cfg.len())?;
        let branch = path.steps.last().expect("it decides a branch").block.terminator();
        let text = || {
            let start = whereabouts(path.from.terminator());
            format!("removed a branch from the path from {start}, which decides it")
        };
        if cx.change("Threaded", branch, text) {
            copy(cx.function, path);
        }
        Ok(())
    });
    if !paths.is_empty() {
        edit::erase_cut_off(cfg);
    }
    outcome
}

/// What the branches say that are the only way into these nodes.
fn facts_on_entering(
    cfg: &Cfg,
    nodes: impl Iterator<Item = Node>,
    budget: &Budget,
) -> Budgeted<Facts> {
    let mut facts = Facts::default();
    for node in nodes {
        if let &[guard] = cfg.preds(node) {
            budget.spend(cfg.succs(guard).len())?;
            facts.leave(cfg.block(guard), cfg.block(node));
        }
    }
    Ok(facts)
}

fn copy(function: Function, path: &Path) {
    let mut from = path.from;
    let mut copies = Vec::new();
    for step in &path.steps {
        from = edit::copy_for_edge(function, from, step.block);
        copies.push(from);
    }
    // From the last, since a later test may share what an earlier one computes.
    for (step, copy) in path.steps.iter().zip(copies).rev() {
        if let Some(side) = step.decided {
            decide(function, copy, side);
        }
    }
}

/// Has the block always go to the successor of this number, and gives that.
fn decide(function: Function, block: Block, side: usize) -> Block {
    let condition = block.terminator().condition().and_then(Value::as_inst);
    let taken = block.successors().nth(side).expect("it has that side");
    edit::fold_branch(function, block, taken);
    condition.into_iter().for_each(|test| edit::erase_if_dead(function, test));
    taken
}
