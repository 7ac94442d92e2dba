//! `lcm`: removes computations that are redundant on some paths, by computing them on the others.
//!
//! [`textbook`] is lazy code motion as published. On SSA form that finds little, so the default
//! ([`by_value`]) asks the same questions on demand and by value, and lets a minimum cut answer
//! where the code should go.

mod address;
mod by_value;
mod candidates;
mod cut;
mod duplicate;
mod expression;
mod region;
mod rewrite;
mod speculation;
mod summary;
mod textbook;
mod widen;
mod worth;

use dde_graph::Node;

use crate::budget::Budgeted;
use crate::cfg::Cfg;
use crate::context::Context;
use crate::cost::vectoriser;
use crate::options::{PassOption, TEXTBOOK};
use crate::pass::{PassInfo, Promise};

const SPECULATE: PassOption =
    PassOption::on("speculate", "add no computation to a path that did not have it");
const DUPLICATE: PassOption = PassOption::on("duplicate", "copy no blocks");
const WIDEN: PassOption =
    PassOption::on("widen", "make no integers wider to spare their extensions");
const COST: PassOption = PassOption::on("cost", "count every instruction as one, and no registers");
const LATE: PassOption =
    PassOption::off("late", "the vectoriser has run: change even the loops that it could take");

pub const PASS: PassInfo = PassInfo {
    name: "lcm",
    remarks_as: c"dde-lcm",
    about: "lazy code motion: removes partially redundant loads, stores, calls and arithmetic",
    options: &[TEXTBOOK, SPECULATE, DUPLICATE, WIDEN, COST, LATE],
    budget: 400,
    knows_setjmp: false,
    variants: &[
        ("", Promise::Nothing),
        ("no-cost;late", Promise::Nothing),
        ("textbook", Promise::NoLongerPath),
    ],
    run,
};

fn run(cx: &Context) -> Budgeted<()> {
    if cx.options.is_on(&TEXTBOOK) { textbook::run(cx) } else { by_value::run(cx) }
}

/// Whether the node's loop should stay as it is, for a vectoriser that has yet to run.
fn awaits_vectoriser(cx: &Context, cfg: &Cfg, node: Node) -> bool {
    !cx.options.is_on(&LATE) && vectoriser::may_want(cfg.function, cfg.block(node))
}
