//! `dde-trips`: keeps LLVM from unrolling a loop that would run no faster for it.
//!
//! To unroll a loop whose trip count is known only at run time, LLVM divides that count, and adds a second
//! loop for the remainder. That takes several times the space. On a short trip the work is wasted, and
//! each of the new branches is one more to mispredict. A long trip gains nothing either if each iteration
//! waits for the one before, or has so much to do that its test hardly counts.
//!
//! The pass only adds a hint. The loop may still be vectorised. One with a choice is left alone, since
//! the back end may make something else of that in a rolled loop: a branch, or a load from a table.

use crate::analysis::budget::Budgeted;
use crate::cost::critical_path::TightLoop;
use crate::cost::reserved;
use crate::memory::{Hazards, masks};
use crate::pass::context::Context;
use crate::pass::entry::{Body, Entry, Pass};

pub const ENTRY: Entry = Entry {
    name: "dde-trips",
    about: "keeps LLVM from unrolling the loops that would run no faster for it",
    options: &[],
    variants: &[],
    body: Body::Pass(Pass { budget: 10, allows_for: Hazards::SETJMP, run }),
};

/// A wish to unroll may also be kept within one of the others.
const PRAGMAS: [&str; 4] =
    ["llvm.loop.unroll", "llvm.loop.vectorize", "llvm.loop.interleave", "llvm.loop.distribute"];

fn run(cx: &Context) -> Budgeted<()> {
    let function = cx.function;
    // Other targets unroll by rules of their own.
    if !cx.may_grow() || !function.is_for_x86_64() {
        return Ok(());
    }
    for header in function.loop_headers() {
        let Some(body) = TightLoop::at(function, header) else { continue };
        cx.budget.spend(body.insts.len())?;
        let text = || "kept this loop from being unrolled, since that would not speed it up".into();
        // LICM has yet to shorten one that `dde-nest` has changed.
        if !reserved::is_forgone(&body.insts)
            && !body.insts.iter().any(|&inst| masks::is_choice(function, inst))
            && !PRAGMAS.iter().any(|hint| function.loop_has_hint(header, hint))
            && function
                .trip_count_varies(header)
                .is_some_and(|varies| !body.gains_by_unrolling(!varies))
            && cx.change("Rolled", header.terminator(), text)
        {
            function.add_loop_hint(header, c"llvm.loop.unroll.runtime.disable");
        }
    }
    Ok(())
}
