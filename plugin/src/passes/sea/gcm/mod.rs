//! `gcm`: global code motion, after Click, "Combining Analyses, Combining Optimizations".
//!
//! [`schedule`] chooses a block for each floating node, between the earliest that its operands
//! allow and the latest that its uses allow. [`order`] then arranges each block.
//!
//! Why it is sound: a node moves only along its own path in the dominator tree. Downward it runs
//! only where it has run before, on the same operands. Upward it must be safe to speculate, and it
//! loses whatever would make it undefined there. A read crosses no write that may change it.
//!
//! It leaves out copying a node, splitting edges, and moving writes: `ddpde` and `lcm` do those.

mod order;
mod reads;
mod schedule;

use dde_graph::combine::NodeId;

pub use self::schedule::{Schedule, Strategy};
use super::graph::{Detail, Graph, block_of};
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::llvm::{Inst, Opcode};
use crate::memory::Hazards;
use crate::pass::context::{Context, describe, whereabouts};
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::pass::options::{PassOption, TEXTBOOK};

const EARLY: PassOption = PassOption::off("early", "put each value in the earliest block")
    .excluding(&["late", "textbook"]);
const LATE: PassOption =
    PassOption::off("late", "put each value in the latest block").excluding(&["textbook"]);
const ORDER: PassOption = PassOption::on("order", "leave the order within each block as it is");

pub const ENTRY: Entry = Entry {
    name: "dde-gcm",
    about: "moves each value to the least frequent block between its operands and its uses",
    options: &[EARLY, LATE, TEXTBOOK, ORDER],
    variants: &[
        ("", Promise::Nothing),
        ("early", Promise::Nothing),
        ("late", Promise::Nothing),
        ("textbook", Promise::Nothing),
    ],
    body: Body::Pass(Pass { budget: 300, allows_for: Hazards::empty(), run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    if cx.function.insts().any(|inst| inst.is_eh_pad() && inst.opcode() != Opcode::LandingPad) {
        cx.missed("Skipped", None, || {
            format!("left {} alone: it has Windows exception handlers", cx.function.name())
        });
        return Ok(());
    }
    let chosen =
        [(EARLY, Strategy::Early), (LATE, Strategy::Late), (TEXTBOOK, Strategy::LoopDepth)]
            .into_iter()
            .find(|(option, _)| cx.options.is_on(option));
    let strategy = chosen.map_or(Strategy::LeastFrequent, |(_, strategy)| strategy);

    let cfg = &Cfg::new(cx.function);
    let graph = &Graph::new(cx, cfg, Detail { views: false, effect_operands: true });
    let schedule = Schedule::new(cx, cfg, graph, strategy)?;
    let floating: Vec<(NodeId, Inst)> =
        graph.meanings.keys().filter_map(|node| Some((node, graph.floating(node)?.inst))).collect();

    let mut has_moved = move_between_blocks(cx, cfg, graph, &schedule, &floating);
    if cx.options.is_on(&ORDER) {
        cfg.nodes().for_each(|node| has_moved |= order::arrange(cx, cfg.block(node)));
    }
    if has_moved {
        // Users first: a record that is restated in terms of an operand is then checked with it.
        floating.iter().rev().for_each(|&(_, inst)| mend_debug_uses(cfg, inst));
    }
    Ok(())
}

/// Hoists operands before their users, and then sinks users before their operands, so that the
/// function is valid wherever `limit` stops it.
fn move_between_blocks(
    cx: &Context,
    cfg: &Cfg,
    graph: &Graph,
    schedule: &Schedule,
    floating: &[(NodeId, Inst)],
) -> bool {
    let function = cx.function;
    let moves = floating
        .iter()
        .map(|&(node, inst)| (inst, block_of(graph.region(node)), schedule.block(node)));
    let (hoists, sinks): (Vec<_>, Vec<_>) = moves
        .filter(|(_, from, to)| from != to)
        .partition(|&(_, from, to)| cfg.dominates(to, from));
    let mut has_moved = false;
    let mut place = |name, verb, inst: Inst, before: Inst| {
        let text = || format!("{verb} this {} to {}", describe(inst), whereabouts(before));
        let is_allowed = cx.change(name, inst, text);
        if is_allowed {
            function.move_before(inst, before);
            function.drop_location(inst);
            has_moved = true;
        }
        is_allowed
    };
    for (inst, _, to) in hoists {
        if place("Hoisted", "hoisted", inst, cfg.block(to).terminator()) {
            function.drop_ub_implying(inst);
        }
    }
    for (inst, _, to) in sinks.into_iter().rev() {
        place(
            "Sunk",
            "sank",
            inst,
            cfg.block(to).first_insertion_point().expect("it is no catchswitch"),
        );
    }
    has_moved
}

/// Salvages or ends the debug records of a value that now comes after one of them.
fn mend_debug_uses(cfg: &Cfg, inst: Inst) {
    if inst.debug_use_positions().into_iter().any(|at| !cfg.function.dominates(*inst, at)) {
        cfg.function.salvage_debug_uses(inst);
    }
}
