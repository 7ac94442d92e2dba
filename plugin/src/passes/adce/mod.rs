//! `dde-adce`: aggressive dead code elimination over values, branches and memory.
//!
//! After Kennedy, "SETL Newsletter 111", and Kim, Kim and Yoo, "Dead Code Elimination in CTOC".
//! Everything is dead until [`mark`] shows it live, starting from the function's real effects and
//! going along three kinds of dependence:
//!
//! - a live instruction needs its operands;
//! - a live block needs the branches that it is [`control`] dependent on;
//! - a live read needs the writes that reach it, byte range by byte range ([`memory`]).
//!
//! What no effect depends on cannot change one, so [`sweep`] removes it. A fill (a `memset`,
//! `memcpy` or `memmove`) of which only some bytes are live goes to [`trim`].

mod control;
mod copies;
mod mark;
mod memory;
mod sweep;
mod trim;

use dde_graph::chains::{Form, Marker};

use self::control::Control;
use self::memory::{Memory, Steps};
use crate::budget::{Budgeted, Exhausted};
use crate::cfg::Cfg;
use crate::context::Context;
use crate::options::PassOption;
use crate::pass::{PassInfo, Promise};

const CHAINS: PassOption = PassOption::choice(
    "chains",
    &["instruction", "block", "interval"],
    "where the use-definition chains of memory are kept",
);
const QUICK: PassOption =
    PassOption::off("quick", "skip a function unless a write to memory may be dead in it");
const SWEEP: PassOption = PassOption::on("sweep", "only propagate copies");
const TRIM: PassOption = PassOption::on("trim", "keep or remove each memset and memcpy whole");

pub const PASS: PassInfo = PassInfo {
    name: "dde-adce",
    remarks_as: c"dde-adce",
    about: "removes the values, branches, loops and writes to memory that no effect depends on",
    options: &[CHAINS, QUICK, SWEEP, TRIM],
    budget: 50,
    knows_setjmp: true,
    variants: &[
        ("", Promise::Nothing),
        ("chains=block", Promise::Nothing),
        ("chains=interval", Promise::Nothing),
        ("quick", Promise::Nothing),
    ],
    run,
};

fn run(cx: &Context) -> Budgeted<()> {
    let is_quick = cx.options.is_on(&QUICK);
    if is_quick && !memory::has_objects(cx.function) {
        return Ok(());
    }
    let mut cfg = Cfg::new(cx.function);
    if !sweep::unreachable_blocks(cx, &cfg) {
        return Ok(());
    }
    if !is_quick {
        copies::propagate(cx, &cfg);
    }
    if !cx.options.is_on(&SWEEP) {
        return Ok(());
    }

    let outcome = view_memory(cx, &mut cfg).and_then(|memory| eliminate(cx, &cfg, &memory));
    if outcome.is_err() && !is_quick {
        // Values and branches take linear time, so they go even if memory is over budget.
        eliminate(cx, &cfg, &Memory::untracked())?;
    }
    outcome
}

fn view_memory(cx: &Context, cfg: &mut Cfg) -> Budgeted<Memory> {
    // A second return from setjmp may read what no path of the graph does.
    if !cx.may_change_accesses() || cx.function.calls_setjmp() {
        return Ok(Memory::untracked());
    }
    let mut steps = Steps::new(cfg);
    if memory::remove_covered_fills(cx, cfg, &steps)? {
        *cfg = Cfg::new(cx.function);
        steps = Steps::new(cfg);
    }
    Memory::new(cfg, &steps, cx.options.is_on(&QUICK), &cx.budget)
}

fn eliminate(cx: &Context, cfg: &Cfg, memory: &Memory) -> Budgeted<()> {
    let is_quick = cx.options.is_on(&QUICK);
    if is_quick && !memory.has_candidates() {
        return Ok(());
    }
    let form = match cx.options.choice(&CHAINS) {
        "block" => Form::Block,
        "interval" => Form::Interval,
        _ => Form::Instruction,
    };
    let afford = |work| cx.budget.spend(work).is_ok();
    let mut marker = Marker::new(&memory.program, form, afford).ok_or(Exhausted)?;
    if memory.has_candidates() {
        cx.note("Chains", None, || format!("the chains take {} bytes", marker.storage()));
    }

    if !(is_quick && memory.mark_shared_reads(&mut marker)) {
        marker.clear();
        let control = Control::new(cfg);
        let live = mark::mark(cfg, &control, memory, &mut marker);
        if !sweep::dead_code(cx, cfg, &control, &live) {
            return Ok(());
        }
    }
    if cx.options.is_on(&TRIM) {
        for fill in memory.fills().iter().filter(|fill| !fill.inst.is_erased()) {
            trim::trim(cx, fill.inst, &fill.live_bytes(&marker));
        }
    }
    Ok(())
}
