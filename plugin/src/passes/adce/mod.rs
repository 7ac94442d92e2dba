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
    &["block", "instruction", "interval"],
    "where the use-definition chains of memory are kept",
);
const QUICK: PassOption =
    PassOption::off("quick", "skip a function unless a write to memory may be dead in it");
const SWEEP: PassOption = PassOption::on("sweep", "only propagate copies");

pub const PASS: PassInfo = PassInfo {
    name: "dde-adce",
    remarks_as: c"dde-adce",
    about: "removes the values, branches, loops and writes to memory that no effect depends on",
    options: &[CHAINS, QUICK, SWEEP],
    budget: 50,
    variants: &[
        ("", Promise::Nothing),
        ("chains=instruction", Promise::Nothing),
        ("chains=interval", Promise::Nothing),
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

    // Values and branches take linear time, so they are swept even if memory is over budget.
    let outcome = with_memory(cx, &mut cfg);
    if outcome.is_err() && !is_quick {
        let cfg = Cfg::new(cx.function);
        let nothing = Memory::untracked();
        let marker = Marker::new(&nothing.program, Form::Block, |_| true);
        mark_and_sweep(cx, &cfg, &nothing, marker.expect("it was refused nothing"));
    }
    outcome
}

fn with_memory(cx: &Context, cfg: &mut Cfg) -> Budgeted<()> {
    let is_quick = cx.options.is_on(&QUICK);
    let memory = if cx.may_change_accesses() {
        let mut steps = Steps::new(cfg);
        if memory::remove_covered_fills(cx, cfg, &steps)? {
            *cfg = Cfg::new(cx.function);
            steps = Steps::new(cfg);
        }
        Memory::new(cfg, &steps, &cx.budget)?
    } else {
        Memory::untracked()
    };

    let form = match cx.options.choice(&CHAINS) {
        "instruction" => Form::Instruction,
        "interval" => Form::Interval,
        _ => Form::Block,
    };
    if is_quick && !memory.has_candidates() {
        return Ok(());
    }
    let afford = |work| cx.budget.spend(work).is_ok();
    let marker = Marker::new(&memory.program, form, afford).ok_or(Exhausted)?;
    if memory.has_candidates() {
        cx.note("Chains", None, || format!("the chains take {} bytes", marker.storage()));
    }
    mark_and_sweep(cx, cfg, &memory, marker);
    Ok(())
}

fn mark_and_sweep(cx: &Context, cfg: &Cfg, memory: &Memory, mut marker: Marker) {
    let control = Control::new(cfg);
    let live = mark::mark(cfg, &control, memory, &mut marker);
    if sweep::dead_code(cx, cfg, &control, &live) {
        for fill in memory.fills().filter(|fill| live.contains(fill.inst)) {
            let live_bytes = fill.live_bytes(&marker);
            if !cx.function.is_replaceable_calloc(fill.inst) {
                trim::trim(cx, fill.inst, &live_bytes);
            } else if live_bytes.is_empty() {
                trim::leave_uncleared(cx, fill.inst);
            }
        }
    }
}
