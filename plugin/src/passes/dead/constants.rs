//! `dde-constants`: constant sinking, for the assignments that SSA form hides. A constant in a phi
//! is `x = constant` on an edge.
//!
//! On a critical edge the back end puts it above the branch, where it is dead on the other paths.
//! If the branch has just found a variable to hold that constant, the assignment is not needed at
//! all. Otherwise, if the edge is rare, it gets a block of its own.
//!
//! With `outcomes`, a test that is used again below the join of its own branch becomes such a phi.

use dde_graph::Node;

use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::cost::reserved;
use crate::cost::tuning::constants::{LEAST_SAVED, LEAST_SAVED_PER_JUMP};
use crate::edit;
use crate::llvm::{Builder, Inst, Opcode, Use, Value};
use crate::memory::Hazards;
use crate::memory::derivation::equality_is_identity;
use crate::pass::context::{Context, whereabouts};
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::pass::options::PassOption;

pub const OUTCOMES: PassOption = PassOption::off(
    "outcomes",
    "take the outcome of a test from the path, below the join of its branch",
);

pub const ENTRY: Entry = Entry {
    name: "dde-constants",
    about: "keeps the constants that phis assign off the paths that do not need them",
    options: &[OUTCOMES],
    variants: &[("", Promise::Nothing), ("outcomes", Promise::Nothing)],
    body: Body::Pass(Pass { budget: 200, allows_for: Hazards::SANITIZER, run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    let cfg = &mut Cfg::new(cx.function);
    // Without a loop or branch weights, few edges are known to be rare enough.
    let has_cycle = cfg.has_cycle();
    for to in cfg.nodes() {
        if reserved::holds(cfg.block(to)) {
            continue;
        }
        if cx.options.is_on(&OUTCOMES) && !cx.awaits_link {
            take_outcome_from_path(cx, cfg, to);
        }
        let mut assignments: Vec<(Node, Inst, Value)> = Vec::new();
        for phi in cfg.block(to).phis() {
            cx.budget.spend(phi.operand_count() as usize)?;
            let constants = (0..)
                .zip(phi.incoming())
                .filter(|(_, (value, _))| value.is_constant() && !value.is_undef());
            for (index, (constant, from)) in constants {
                if let Some(from) = cfg.node(from)
                    && !reuse_tested_variable(cx, cfg, phi, index, from, to)
                    && (has_cycle || cfg.block(from).terminator().has_metadata("prof"))
                {
                    assignments.push((from, phi, constant));
                }
            }
        }
        assignments.sort_by_key(|&(from, ..)| from);
        assignments.dedup();
        for on_edge in assignments.chunk_by(|a, b| a.0 == b.0) {
            sink_onto_edge(cx, cfg, on_edge, to)?;
        }
    }
    Ok(())
}

/// The back end would make the test a second time, since no flag outlives its block.
fn take_outcome_from_path(cx: &Context, cfg: &Cfg, join: Node) -> Option<()> {
    use Opcode::{InsertValue, Ret, SExt, Store, ZExt};
    /// How many ways into the join, and how many users of the test, are looked at.
    const FEW: usize = 8;
    let (block, preds) = (cfg.block(join), cfg.preds(join));
    let fork = cfg.immediate_dominator(join).filter(|_| (2..=FEW).contains(&preds.len()))?;
    let branch = Some(cfg.block(fork).terminator()).filter(|it| it.opcode() == Opcode::Br)?;
    let test = branch.condition()?.as_inst().filter(|it| it.opcode() == Opcode::ICmp)?;
    let sides = Vec::from_iter(cfg.block(fork).successors().filter_map(|it| cfg.node(it)));
    let outcome = |&pred: &Node| {
        let leads = |&side: &Node| match side == join {
            true => pred == fork,
            false => cfg.preds(side) == [fork] && cfg.dominates(side, pred),
        };
        Some((pred, sides.iter().position(leads).filter(|_| sides[0] != sides[1])? == 0))
    };
    let outcomes = preds.iter().map(outcome).collect::<Option<Vec<_>>>()?;
    let is_number = |it: &Use| {
        it.user().block() == block
            && matches!(it.user().opcode(), InsertValue | Ret | SExt | Store | ZExt)
    };
    let uses = Vec::from_iter(test.uses().take(FEW).filter(is_number));
    let text = || "took the outcome of a test from the path that it chose".into();
    // An edge from a block that is never reached, or a second one from the same block, has no outcome.
    let is_whole = block.predecessor_count() == preds.len();
    (is_whole && cx.change("Decided", uses.first()?.user(), text)).then_some(())?;
    let phi = cx.function.insert_phi(block, test.ty());
    for (pred, holds) in outcomes {
        cx.function.add_incoming(phi, test.ty().int(holds.into()), cfg.block(pred));
    }
    uses.into_iter().for_each(|it| cx.function.set_operand(it.user(), it.index(), *phi));
    Some(())
}

/// Gives the phi, in place of a constant, the variable that the branch found equal to it.
fn reuse_tested_variable(
    cx: &Context,
    cfg: &Cfg,
    phi: Inst,
    index: u32,
    from: Node,
    to: Node,
) -> bool {
    let test = cfg
        .equality_test(from)
        .filter(|&(test, equal)| equal == to && test.operand(1) == phi.operand(index));
    let tested = test.map(|(test, _)| test.operand(0));
    let is_same = |_: &Value| equality_is_identity(phi.operand(index));
    let Some(variable) = tested.filter(is_same).filter(|variable| variable.as_inst().is_some())
    else {
        return false;
    };
    let at = cfg.block(from).terminator();
    let is_allowed = cx.change("Reused", at, || {
        "eliminated a constant that the tested variable already holds".into()
    });
    if is_allowed {
        cx.function.set_operand(phi, index, variable);
    }
    is_allowed
}

fn sink_onto_edge(
    cx: &Context,
    cfg: &mut Cfg,
    assignments: &[(Node, Inst, Value)],
    to: Node,
) -> Budgeted<()> {
    let (function, from) = (cx.function, assignments[0].0);
    let branch = cfg.block(from).terminator();
    // The back end keeps a block for a case of a switch where that pays, but none for the default.
    let is_eligible = match branch.opcode() {
        Opcode::Switch => cfg.succs(from)[0] == to,
        opcode => opcode == Opcode::Br,
    };
    if !is_eligible || !cx.may_grow() || !cfg.is_critical(from, to) {
        return Ok(());
    }

    let on_edge = cfg.edge_frequency(from, to);
    let saved = assignments.len() as f64 * (cfg.frequency(from) - on_edge);
    if saved <= (on_edge * LEAST_SAVED_PER_JUMP.get()).max(LEAST_SAVED.get()) {
        return Ok(());
    }
    // A split searches every phi of the block.
    cx.budget.spend(cfg.block(to).phis().count() * cfg.preds(to).len() / 16)?;
    let text = || {
        format!(
            "sank the constants of {} phis to the edge to {}",
            assignments.len(),
            whereabouts(assignments[0].1)
        )
    };
    if cx.change("Delayed", branch, text) {
        let jump = edit::insertion_point_on_edge(cfg, from, to);
        // The back end drops an empty block, so each constant becomes an instruction.
        for &(_, phi, constant) in assignments {
            let index = phi.incoming().position(|(_, block)| block == jump.block());
            let value = Builder::before(function, jump).materialize(constant);
            function.set_operand(phi, index.expect("a phi covers each edge") as u32, value);
        }
    }
    Ok(())
}
