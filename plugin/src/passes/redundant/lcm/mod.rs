//! `dde-lcm`: partial redundancy elimination by lazy code motion. It removes computations that are
//! redundant on some paths, by computing them on the others.
//!
//! [`textbook`] is lazy code motion as published. On SSA form that finds little, so the default
//! ([`by_value`]) asks the same questions on demand and by value, and lets a minimum cut answer
//! where the code should go.

mod benefit;
mod by_value;
mod candidates;
mod chain;
mod cut;
mod duplicate;
mod expression;
mod region;
mod rewrite;
mod scopes;
mod textbook;

pub use self::by_value::remove_loads;
use crate::analysis::budget::Budgeted;
use crate::memory::Hazards;
use crate::pass::context::Context;
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::pass::options::{LATE, PassOption, TEXTBOOK};

pub const SPECULATE: PassOption =
    PassOption::on("speculate", "add no computation to a path that did not have it")
        .excluding(&["textbook"]);
pub const DUPLICATE: PassOption =
    PassOption::on("duplicate", "copy no blocks").excluding(&["textbook"]);
pub const COST: PassOption =
    PassOption::on("cost", "count every instruction as one, and no registers")
        .excluding(&["textbook"]);

pub const ENTRY: Entry = Entry {
    name: "dde-lcm",
    about: "lazy code motion: removes partially redundant loads, stores, calls and arithmetic",
    options: &[TEXTBOOK, SPECULATE, DUPLICATE, COST, LATE],
    variants: &[("", Promise::Nothing), ("textbook", Promise::NoLongerPath)],
    body: Body::Pass(Pass { budget: 400, allows_for: Hazards::empty(), run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    if cx.options.is_on(&TEXTBOOK) { textbook::run(cx) } else { by_value::run(cx) }
}
