//! `dde-inline`: a call in a loop passes its arguments and builds its frame anew in each iteration.
//!
//! Without a profile, LLVM's inliner gives such a call no more room than any other at `-O2`. This pass
//! inlines those that [`prices`] picks, one level deep. It runs when LLVM's inliner has long
//! finished, so a caller that it enlarges has already been inlined wherever it would be.
//!
//! No InstCombine may follow it. That would see a mask made in one function and applied in the other,
//! and write a select, which may become a branch.

mod legality;
mod prices;

use self::legality::Caller;
use super::ordinary::known_platform;
use crate::analysis::budget::Budgeted;
use crate::cost::reserved;
use crate::cost::tuning::inlining::MOST_GROWTH;
use crate::llvm::{FunctionTraits, Inst, Symbol};
use crate::memory::Hazards;
use crate::pass::context::{Context, describe};
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::pass::options::PassOption;
use crate::passes::dead::selects::NEW_BRANCHES;

const COST: PassOption =
    PassOption::on("cost", "inline outside loops and in rare iterations too, for tests");

pub const ENTRY: Entry = Entry {
    name: "dde-inline",
    about: "inlines the calls that a loop makes in most of its iterations",
    options: &[COST, NEW_BRANCHES],
    variants: &[("no-cost;new-branches", Promise::Nothing)],
    body: Body::Pass(Pass { budget: 20, allows_for: Hazards::empty(), run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    // A link may bring more callers, and with a profile LLVM's inliner has known better.
    if !cx.may_add_branches() || cx.awaits_link || cx.traits.contains(FunctionTraits::PROFILED) {
        return Ok(());
    }
    let (function, is_priced) = (cx.function, cx.options.is_on(&COST));
    let is_candidate = |call: &Inst| {
        call.called_symbol().is_some_and(Symbol::is_defined)
            && (!is_priced || function.loop_header(call.block()).is_some())
    };
    let mut calls = function.insts().filter(is_candidate).peekable();
    if calls.peek().is_none() || known_platform(function).is_none() {
        return Ok(());
    }
    let keeps_secrets = !cx.options.is_on(&NEW_BRANCHES);
    let (mut caller, mut growth) = (Caller::new(function, cx.memory, keeps_secrets), 0);
    for call in calls {
        let Some(callee) = function.inlinable_callee(call) else { continue };
        let Some(size) = prices::size(callee) else { continue };
        cx.budget.spend(size)?;
        if growth + size > MOST_GROWTH.get()
            || is_priced && !prices::pays(function, call, callee, size)
        {
            continue;
        }
        if let Err(reason) = caller.admit(call, callee) {
            cx.missed("Called", Some(call), || format!("kept a {}: it {reason}", describe(call)));
        } else if cx.change("Inlined", call, || format!("inlined a {}", describe(call))) {
            reserved::forgo(function, call.block());
            function.inline_when_done(call);
            growth += size;
        }
    }
    Ok(())
}
