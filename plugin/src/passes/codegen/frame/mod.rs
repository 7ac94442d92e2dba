//! `dde-frame`: shrink-wrapping. A prologue is partially dead code: it saves registers and makes room for
//! locals on every path, though a function's cheap paths need neither.
//!
//! The blocks that lead from the entry to a return without needing a frame are the *fast part*, and
//! stay. Each edge that leaves them becomes a jump to one internal copy of the function, the *slow
//! part*, which builds the frame and never comes back.
//!
//! ```text
//!   f:  prologue            f:  test ──► jump f.slow      f.slow:  prologue
//!       test ──► call           rest                               call
//!       rest ◄───┘              return                             rest
//!       epilogue                                                   epilogue
//! ```
//!
//! The slow part *resumes* where the fast one left off, with the live values as its arguments. If
//! the fast part has done nothing that can be seen, the slow one may *restart* from the entry instead.

mod arguments;
mod convention;
mod legality;
mod live;
mod plan;
mod prices;
mod region;
mod split;

use self::convention::Convention;
use self::legality::reason_to_stay_whole;
use self::live::Live;
use self::plan::{COST, Plan};
use self::region::Region;
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::cost::tuning::frame::LARGEST_GUESSED_FUNCTION;
use crate::llvm::FunctionTraits;
use crate::memory::Hazards;
use crate::pass::context::{Context, whereabouts};
use crate::pass::entry::{Body, Entry, Pass, Promise};

pub const ENTRY: Entry = Entry {
    name: "dde-frame",
    about: "builds a function's frame only on the paths that need one",
    options: &[COST],
    variants: &[("", Promise::Nothing), ("no-cost", Promise::Nothing)],
    body: Body::ModulePass(Pass { budget: 100, allows_for: Hazards::empty(), run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    let function = cx.function;
    // Until the link, the inliner must see the function whole.
    if cx.awaits_link || !cx.may_grow() || !region::may_start_fast(function) {
        return Ok(());
    }
    let is_guess = cx.options.is_on(&COST) && !cx.traits.contains(FunctionTraits::PROFILED);
    if is_guess && function.insts().nth(LARGEST_GUESSED_FUNCTION.get()).is_some() {
        return Ok(());
    }
    let Some(convention) = Convention::of(function) else { return Ok(()) };
    let cfg = &Cfg::new(function);
    if function.has_attribute("cold") || !region::may_split(cfg, convention) {
        return Ok(());
    }
    if let Some(reason) = reason_to_stay_whole(function, convention) {
        cx.missed("Whole", None, || format!("left {} whole: it {reason}", function.name()));
        return Ok(());
    }

    let live = Live::new(cfg, &cx.budget)?;
    let Some(region) = Region::new(cfg, convention, &live) else { return Ok(()) };
    let best = Plan::best(cx, &region, &live);
    let Some(plan) = best.filter(|plan| plan.gain > 0.0 || !cx.options.is_on(&COST)) else {
        return Ok(());
    };

    let at = cfg.block(region.exits[0].to).first_insertion_point().expect("it is no landing pad");
    let (name, verb) =
        if plan.restarts { ("Restarted", "restarts") } else { ("Resumed", "resumes") };
    let text = || {
        let (function, place) = (function.name(), whereabouts(at));
        format!("kept the frame off the fast paths of {function}; a copy {verb} it for {place}")
    };
    if cx.change(name, at, text) {
        split::apply(&region, &plan);
    }
    Ok(())
}
