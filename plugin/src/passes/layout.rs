//! `dde-layout`: has the back end order blocks so that the fewest jumps are taken.
//!
//! By default LLVM keeps blocks in topological order, unless a branch is very lopsided. It also has a
//! layout called ext-TSP, which weighs every edge by its frequency, and so gets more from the odds that
//! `dde-weights` guesses. This pass switches that on.
//!
//! The switch belongs to the process, not to a function. So the pass runs at the start of a compile, which
//! has one level of optimisation, and never in a link, where some modules may be built for size.

use super::context::Context;
use super::info::{Body, Entry, Pass};
use crate::cost::tuning::layout::{LARGEST_FUNCTION, LONGEST_CHAIN, LONGEST_CUT_CHAIN};
use crate::llvm::HostOption;
use crate::memory::Hazards;
use crate::view::budget::Budgeted;

pub const ENTRY: Entry = Entry {
    name: "dde-layout",
    about: "has the back end order blocks so that the fewest jumps are taken",
    options: &[],
    variants: &[],
    body: Body::Pass(Pass {
        remarks_as: c"dde-layout",
        budget: 0,
        allows_for: Hazards::SETJMP,
        run,
    }),
};

const EXT_TSP: HostOption = HostOption("enable-ext-tsp-block-placement");
/// An LLVM that lacks one of these could take too long.
const BOUNDS: [(HostOption, usize); 3] = [
    (HostOption("ext-tsp-block-placement-max-blocks"), LARGEST_FUNCTION),
    (HostOption("ext-tsp-max-chain-size"), LONGEST_CHAIN),
    (HostOption("ext-tsp-chain-split-threshold"), LONGEST_CUT_CHAIN),
];

fn run(cx: &Context) -> Budgeted<()> {
    let text = || "had the back end order this file's blocks by their frequencies".into();
    if EXT_TSP.occurrences() == Some(0)
        && cx.may_grow()
        && cx.function.is_for_x86_64()
        && BOUNDS.iter().all(|(option, _)| option.occurrences().is_some())
        && cx.change("Ordered", cx.function.entry().terminator(), text)
    {
        BOUNDS.iter().for_each(|(option, bound)| option.set_default(&bound.to_string()));
        // Last, since another thread that sees it set goes on without the bounds.
        EXT_TSP.set_default("true");
    }
    Ok(())
}
