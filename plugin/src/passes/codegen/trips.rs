//! `dde-trips`: keeps LLVM from unrolling a loop that mostly has few iterations.
//!
//! To unroll a loop whose trip count is known only at run time, LLVM divides that count, and adds a second
//! loop for the remainder. On a short trip that work is wasted, and each of the new branches is one more
//! to mispredict. An inner loop whose count comes from the data of the outer one is mostly short: it
//! walks a row of a sparse matrix, a node's edges, a word or a match.
//!
//! The pass only adds a hint. The loop may still be vectorised.

use crate::analysis::budget::Budgeted;
use crate::cost::critical_path::TightLoop;
use crate::cost::reserved;
use crate::llvm::FunctionTraits;
use crate::memory::Hazards;
use crate::pass::context::Context;
use crate::pass::entry::{Body, Entry, Pass};

pub const ENTRY: Entry = Entry {
    name: "dde-trips",
    about: "keeps LLVM from unrolling the inner loops that mostly have few iterations",
    options: &[],
    variants: &[],
    body: Body::Pass(Pass { budget: 10, allows_for: Hazards::SETJMP, run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    let function = cx.function;
    // A profile has the trip counts, and other targets unroll by rules of their own.
    if !cx.may_grow() || cx.traits.contains(FunctionTraits::PROFILED) || !function.is_for_x86_64() {
        return Ok(());
    }
    for header in function.loop_headers() {
        if function.parent_loop_header(header).is_none() {
            continue;
        }
        let Some(body) = TightLoop::at(function, header) else { continue };
        cx.budget.spend(body.insts.len())?;
        let text = || "kept this loop from being unrolled, since its trips are likely short".into();
        // One that `dde-nest` has made an inner loop has all the trips of its outer one.
        if !reserved::is_forgone(&body.insts)
            && !body.has_choice()
            && !body.gains_by_unrolling()
            && !function.loop_has_hint(header, "llvm.loop.unroll")
            && function.trip_count_varies(header)
            && cx.change("Rolled", header.terminator(), text)
        {
            function.add_loop_hint(header, c"llvm.loop.unroll.runtime.disable");
        }
    }
    Ok(())
}
