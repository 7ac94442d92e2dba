//! `dde-reuse`: partial redundancy elimination for what is too costly to compute ahead of need: a
//! call, or a whole loop.
//!
//! Lazy code motion inserts computations until the value is available on every path. That is not safe
//! where some path then has no use for it, and a loop would have to be copied. So availability becomes
//! a variable of the program: each *source* of the value sets a flag, whatever kills the value clears
//! it, and the occurrence runs only if it is clear.
//!
//! ```text
//!   while (..) {                        while (..) {
//!       n = strlen(s);                      if (!valid) { kept = strlen(s); valid = true; }
//!       if (..) warn();                     if (..) { warn(); valid = false; }
//!   }                                   }
//! ```
//!
//! The source may be the occurrence itself, a round earlier, an equal call, or the [`twin`] of a loop.
//! No path computes what it did not, and the flag depends on the path alone, so its test reveals no data.

mod availability;
mod calls;
mod loops;
mod shape;
mod twin;

use crate::analysis::budget::Budgeted;
use crate::memory::Hazards;
use crate::pass::context::Context;
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::pass::options::PassOption;

pub const CALLS: PassOption = PassOption::on("calls", "leave calls alone");
pub const LOOPS: PassOption = PassOption::on("loops", "leave loops alone");

pub const ENTRY: Entry = Entry {
    name: "dde-reuse",
    about: "skips a call or a loop whose last result still holds",
    options: &[CALLS, LOOPS],
    variants: &[("", Promise::Nothing)],
    body: Body::Pass(Pass { budget: 200, allows_for: Hazards::empty(), run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    if cx.options.is_on(&LOOPS) && cx.may_add_branches() {
        loops::run(cx)?;
    }
    if cx.options.is_on(&CALLS) && cx.may_add_branches() {
        calls::run(cx)?;
    }
    Ok(())
}
