//! `dde-adce`: aggressive dead code elimination over values, branches and memory.
//!
//! After Kennedy, "SETL Newsletter 111", and Kim, Kim and Yoo, "Dead Code Elimination in CTOC".
//! Everything is dead until [`mark`] shows it live, starting from the function's real effects and
//! going along three kinds of dependence:
//!
//! - a live instruction needs its operands;
//! - a live block needs the branches that it is [`control`] dependent on;
//! - a live read needs the writes that reach it, byte range by byte range ([`cells`]).
//!
//! What no effect depends on cannot change one, so [`sweep`] removes it. A fill (a `memset`,
//! `memcpy` or `memmove`) of which only some bytes are live goes to [`trim`], and one that a loop
//! overwrites to [`covers`].

mod cells;
mod control;
mod covers;
mod mark;
mod steps;
mod sweep;
mod trim;

use dde_graph::chains::{Form, Marker};
use rustc_hash::FxHashSet;

use self::cells::Cells;
use self::control::Control;
use self::steps::Steps;
use crate::analysis::budget::{Budgeted, Exhausted};
use crate::analysis::cfg::Cfg;
use crate::cost::reserved;
use crate::edit;
use crate::llvm::{Block, Inst, Value};
use crate::memory::Hazards;
use crate::pass::context::Context;
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::pass::options::PassOption;

const CHAINS: PassOption = PassOption::choice(
    "chains",
    &["instruction", "block", "interval"],
    "where the use-definition chains of memory are kept",
)
.excluding(&["no-sweep"]);
pub const QUICK: PassOption = PassOption::off(
    "quick",
    "skip a function unless a write to memory, or a loop, may be dead in it",
);
pub const COVERS: PassOption =
    PassOption::off("covers", "remove a fill of variable length that a later copy covers");
const SWEEP: PassOption = PassOption::on("sweep", "only propagate copies");
const TRIM: PassOption =
    PassOption::on("trim", "keep or remove each memset and memcpy whole").excluding(&["no-sweep"]);

pub const ENTRY: Entry = Entry {
    name: "dde-adce",
    about: "removes the values, branches, loops and writes to memory that no effect depends on",
    options: &[CHAINS, QUICK, COVERS, SWEEP, TRIM],
    variants: &[
        ("", Promise::Nothing),
        ("chains=block", Promise::Nothing),
        ("chains=interval", Promise::Nothing),
        ("quick", Promise::Nothing),
    ],
    body: Body::Pass(Pass { budget: 50, allows_for: Hazards::SETJMP, run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    let is_quick = cx.options.is_on(&QUICK);
    let has_lost_use = is_quick && has_ignored_argument(cx);
    if is_quick && !has_lost_use && !steps::has_objects(cx) {
        return Ok(());
    }
    let mut cfg = Cfg::new(cx.function);
    if !sweep::unreachable_blocks(cx, &cfg) {
        return Ok(());
    }
    if !is_quick {
        propagate_copies(cx, &cfg);
    }
    if !cx.options.is_on(&SWEEP) {
        return Ok(());
    }

    let outcome = view_memory(cx, &mut cfg)
        .and_then(|cells| eliminate(cx, &cfg, &cells, is_quick && !has_lost_use));
    if outcome.is_err() && !is_quick {
        // Values and branches take linear time, so they go even if memory is over budget.
        eliminate(cx, &cfg, &Cells::untracked(), false)?;
    }
    outcome
}

/// LLVM passes poison for a parameter that the callee ignores, after its own last search for dead loops.
fn has_ignored_argument(cx: &Context) -> bool {
    let ignores = |call: Inst| {
        call.callee().is_some_and(Value::is_defined_function)
            && call.arguments().any(Value::is_undef)
    };
    cx.function.insts().any(ignores) && !cx.function.loop_headers().is_empty()
}

/// Every block of the function must be reachable: only then does a phi's only operand dominate it.
fn propagate_copies(cx: &Context, cfg: &Cfg) {
    let mut phis = Vec::from_iter(cfg.nodes().flat_map(|node| cfg.block(node).phis()));
    phis.reverse();
    let text = || "replaced a phi by its only value".into();
    edit::propagate_copies(cx.function, phis, |phi| cx.change("Copy", phi, text));
}

fn view_memory(cx: &Context, cfg: &mut Cfg) -> Budgeted<Cells> {
    // A second return from setjmp may read what no path of the graph does.
    if cx.function.calls_setjmp() {
        return Ok(Cells::untracked());
    }
    let mut steps = Steps::new(cx.memory, cfg);
    if covers::remove_covered_fills(cx, cfg, &steps)? {
        *cfg = Cfg::new(cx.function);
        steps = Steps::new(cx.memory, cfg);
    }
    Cells::new(cx, cfg, &steps, cx.options.is_on(&QUICK))
}

fn eliminate(cx: &Context, cfg: &Cfg, cells: &Cells, is_quick: bool) -> Budgeted<()> {
    if is_quick && !cells.has_candidates() {
        return Ok(());
    }
    let form = match cx.options.choice(&CHAINS) {
        "block" => Form::Block,
        "interval" => Form::Interval,
        _ => Form::Instruction,
    };
    let afford = |work| cx.budget.spend(work).is_ok();
    let mut marker = Marker::new(&cells.program, form, afford).ok_or(Exhausted)?;
    // The figure serves only someone who compares the forms.
    if cells.has_candidates() && cx.options.asks_for(&CHAINS) {
        cx.note("Chains", None, || format!("the chains take {} bytes", marker.storage()));
    }

    let mut changed = FxHashSet::default();
    if !(is_quick && cells.mark_shared_reads(&mut marker)) {
        marker.clear();
        let control = Control::new(cfg);
        let live = mark::mark(cx.memory, cfg, &control, cells, &mut marker);
        let dead = cfg.insts().filter(|&inst| !live.contains(inst) && !control::is_jump(inst));
        changed.extend(dead.map(Inst::block));
        if !sweep::dead_code(cx, cfg, &control, &live) {
            return Ok(());
        }
    }
    if cx.options.is_on(&TRIM) {
        for fill in cells.fills().iter().filter(|fill| !fill.inst.is_erased()) {
            let block = fill.inst.block();
            trim::trim(cx, fill.inst, &fill.live_bytes(&marker));
            changed.extend(fill.inst.is_erased().then_some(block));
        }
    }
    if cx.options.is_on(&QUICK) && !changed.is_empty() && cfg.has_cycle() {
        forgo_loops_round(cx, &changed);
    }
    Ok(())
}

/// Less work in a loop may tip the back end into branching on one of its conditional moves. Some of the
/// blocks may be gone.
fn forgo_loops_round(cx: &Context, changed: &FxHashSet<Block>) {
    let blocks = cx.function.blocks().filter(|block| changed.contains(block));
    let headers = FxHashSet::from_iter(blocks.filter_map(|block| cx.function.loop_header(block)));
    headers.into_iter().for_each(|header| reserved::forgo(cx.function, header));
}
