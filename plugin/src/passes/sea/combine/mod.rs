//! `dde-combine`: constants, reachability and congruence in one optimistic analysis, after Click
//! and Cooper, "Combining Analyses, Combining Optimizations".
//!
//! [`dde_graph::combine`] solves the [`equations`] over the [`lattice`], and [`rewrite`] applies the
//! solution. It finds facts that hold only by assuming one another round a loop, which no order or
//! repetition of separate analyses can.
//!
//! Why it is sound: each value of the old program is poison or equal to the new one. A constant
//! replaces a value that is poison or that constant. A value is replaced only by a congruent one
//! that dominates it, and that keeps just the flags of both. Congruence is structural, so equal
//! pointers have equal provenance. Each `freeze` and each effect is equal to itself alone.
//!
//! It leaves out values forwarded through memory, equalities that only a branch establishes, and
//! algebra beyond the identities in [`equations`]. LLVM's GVN and InstCombine have those.

mod equations;
mod lattice;
mod prices;
mod rewrite;
mod triage;
mod widening;

use dde_graph::combine::{Solution, solve};

pub use self::equations::Analyses;
use self::equations::Equations;
pub use self::lattice::Lattice;
use self::rewrite::Rewrite;
use self::triage::is_promising;
use self::widening::Widening;
use super::graph::{Detail, Graph};
use crate::analysis::budget::{Budgeted, Exhausted};
use crate::analysis::cfg::Cfg;
use crate::memory::Hazards;
use crate::pass::context::Context;
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::pass::options::{Options, PassOption};

const CONSTANTS: PassOption = PassOption::on("constants", "know no constants but the literals");
const RANGES: PassOption = PassOption::on("ranges", "know constants, but no ranges of integers")
    .excluding(&["no-constants"]);
const REACHABILITY: PassOption = PassOption::on("reachability", "hold every edge live");
const CONGRUENCE: PassOption = PassOption::on("congruence", "hold no two values equal");
pub const QUICK: PassOption = PassOption::off(
    "quick",
    "look only for what LLVM's own passes cannot find; for use after them",
);

pub const ANALYSES: &[PassOption] = &[CONSTANTS, RANGES, REACHABILITY, CONGRUENCE];

pub const ENTRY: Entry = Entry {
    name: "dde-combine",
    about: "finds constants, dead branches and equal values together, optimistically",
    options: &[CONSTANTS, RANGES, REACHABILITY, CONGRUENCE, QUICK],
    variants: &[
        ("", Promise::NoLongerPath),
        ("quick", Promise::NoLongerPath),
        ("no-constants", Promise::NoLongerPath),
        ("no-ranges", Promise::NoLongerPath),
        ("no-reachability", Promise::NoLongerPath),
        ("no-congruence", Promise::NoLongerPath),
    ],
    body: Body::Pass(Pass { budget: 400, allows_for: Hazards::empty(), run }),
};

/// A guard narrows only the value that it tests. Once two equal variables are merged it narrows both, so the
/// analysis is worth a second round.
const MOST_ROUNDS: usize = 2;

impl From<&Options> for Analyses {
    fn from(options: &Options) -> Self {
        Self {
            constants: options.is_on(&CONSTANTS),
            ranges: options.is_on(&CONSTANTS) && options.is_on(&RANGES),
            reachability: options.is_on(&REACHABILITY),
            congruence: options.is_on(&CONGRUENCE),
        }
    }
}

fn run(cx: &Context) -> Budgeted<()> {
    let analyses = Analyses::from(cx.options);
    let is_quick = cx.options.is_on(&QUICK);
    for _ in 0..MOST_ROUNDS {
        if is_quick && !is_promising(cx.function) {
            break;
        }
        let cfg = &Cfg::new(cx.function);
        let graph = &Graph::new(cx, cfg, Detail { views: analyses.ranges, effect_operands: false });
        let solution = &analyse(cx, graph, analyses)?;
        if !(Rewrite { cx, cfg, graph, solution, is_quick }).apply(analyses) {
            break;
        }
    }
    Ok(())
}

pub fn analyse(cx: &Context, graph: &Graph, analyses: Analyses) -> Budgeted<Solution<Lattice>> {
    let widening = Widening::new(graph);
    let equations = Equations { function: cx.function, graph, analyses, widening };
    let solution = solve(graph, &equations, cx.budget.left()).ok_or(Exhausted)?;
    cx.budget.spend(solution.work as usize)?;
    Ok(solution)
}
