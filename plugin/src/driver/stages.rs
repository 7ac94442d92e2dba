//! The default pipeline as a table: which passes run, where in LLVM's pipeline, and with what clean-up.

use crate::llvm::Point::{self, BeforeVectorizer, Last, Peephole, Start};
use crate::pass::entry::Entry;
use crate::pass::options::{LATE, OPTSIZE, Options, PassOption};
use crate::passes::codegen::{bind, cmov, frame, inline, layout, trips, weights};
use crate::passes::dead::{adce, constants, ddpde, promote, regions, remat, selects};
use crate::passes::objects::{copies, heap};
use crate::passes::redundant::{lcm, nest, reuse, thread, widen};
use crate::passes::sea::combine;

/// One pass, and the switches that the pipeline sets for it whatever the user says.
#[derive(Clone, Copy)]
pub struct Step(pub &'static Entry, pub &'static [(&'static PassOption, bool)]);

pub struct Stage {
    pub point: Point,
    /// Whether the options of `dde` ask for it.
    pub is_wanted: fn(&Options) -> bool,
    pub steps: &'static [Step],
    /// For the functions that the steps have changed: more steps, and then passes of LLVM's.
    pub clean_up: (&'static [Step], &'static str),
}

const fn at(point: Point, steps: &'static [Step], clean_up: &'static str) -> Stage {
    Stage { point, is_wanted: |_| true, steps, clean_up: (&[], clean_up) }
}

/// Even a deleted store may make the machine code longer, by way of the register allocator. So nothing
/// runs at `-Os` unless the user says `optsize`, and then only the passes that delete code: the others have
/// this switch, or do nothing there anyway.
const NOT_FOR_SIZE: (&PassOption, bool) = (&OPTSIZE, false);

pub const CLEAR_WEIGHTS: Step = Step(&weights::ENTRY, &[(&weights::CLEAR, true)]);
/// The same where the settings of `dde` apply: a guess may have been inlined into a function that is built for size.
const CLEAR_ALL_WEIGHTS: Step = Step(&weights::ENTRY, &[(&weights::CLEAR, true), (&OPTSIZE, true)]);

pub const WEIGHTS: PassOption = PassOption::choice(
    "weights",
    &["late", "own", "early"],
    "guessed weights steer the back end too, only our passes, or even the inliner",
);

fn weighs_early(options: &Options) -> bool {
    options.choice(&WEIGHTS) == "early"
}

/// `ORDER`, in the tests below, says why the passes are in this order.
#[rustfmt::skip]
pub const STAGES: &[Stage] = &[
    at(Start, &[Step(&copies::ENTRY, &[(&copies::UNDEFINED, true)])], ""),
    // The vectoriser and the unroller would take the weights of a loop for its trip count.
    Stage { is_wanted: weighs_early, ..at(Peephole, &[Step(&weights::ENTRY, &[(&weights::LOOPS, false)])], "") },
    Stage { is_wanted: weighs_early, ..at(BeforeVectorizer, &[CLEAR_ALL_WEIGHTS], "") },
    at(BeforeVectorizer, &[Step(&combine::ENTRY, &[(&combine::QUICK, true)])], ""),
    Stage {
        is_wanted: |it| it.is_on(&thread::CHECKS),
        ..at(BeforeVectorizer, &[Step(&thread::ENTRY, &[])], "simplifycfg,early-cse<memssa>,instcombine<no-verify-fixpoint>")
    },
    // Before the vectoriser and the unroller, a loop is still one loop.
    at(
        BeforeVectorizer,
        &[
            Step(&heap::ENTRY, &[]),
            Step(&copies::ENTRY, &[]),
            Step(&reuse::ENTRY, &[(&reuse::CALLS, false)]),
            Step(&regions::ENTRY, &[NOT_FOR_SIZE]),
        ],
        "simplifycfg,early-cse<memssa>,instcombine<no-verify-fixpoint>,simplifycfg",
    ),
    // LLVM's `dse` must not follow: it drops a store through a `restrict` pointer that is seen after a `longjmp`.
    at(BeforeVectorizer, &[Step(&adce::ENTRY, &[(&adce::QUICK, true)])], "instcombine<no-verify-fixpoint>,simplifycfg"),
    at(BeforeVectorizer, &[Step(&nest::ENTRY, &[])], "instsimplify,simplifycfg,loop-mssa(licm)"),
    at(BeforeVectorizer, &[Step(&trips::ENTRY, &[])], ""),
    // A callee may already have its guesses, which `simplifycfg` could move to a select.
    Stage {
        clean_up: (&[CLEAR_WEIGHTS], "sroa<preserve-cfg>,early-cse<memssa>,instsimplify,simplifycfg"),
        ..at(Last, &[Step(&inline::ENTRY, &[])], "")
    },
    // No clean-up may follow these: it would turn branches back into selects, and narrow what was widened.
    at(
        Last,
        &[
            Step(&cmov::ENTRY, &[(&cmov::RESERVE, true)]),
            Step(&selects::ENTRY, &[]),
            Step(&weights::ENTRY, &[]),
            Step(&ddpde::ENTRY, &[NOT_FOR_SIZE]),
            Step(&remat::ENTRY, &[NOT_FOR_SIZE]),
            Step(&lcm::ENTRY, &[(&LATE, true), NOT_FOR_SIZE]),
            Step(&reuse::ENTRY, &[(&reuse::LOOPS, false)]),
            Step(&widen::ENTRY, &[(&LATE, true), NOT_FOR_SIZE]),
            Step(&promote::ENTRY, &[]),
            Step(&constants::ENTRY, &[NOT_FOR_SIZE]),
            Step(&thread::ENTRY, &[(&thread::CHECKS, false)]),
            Step(&bind::ENTRY, &[]),
            Step(&cmov::ENTRY, &[]),
            Step(&frame::ENTRY, &[]),
            Step(&copies::ENTRY, &[(&copies::LAST, true), NOT_FOR_SIZE]),
        ],
        "",
    ),
    at(Last, &[Step(&layout::ENTRY, &[])], ""),
    Stage { is_wanted: |it| it.choice(&WEIGHTS) == "own", ..at(Last, &[CLEAR_ALL_WEIGHTS], "") },
];

/// These gain too little in real programs to run by default.
pub const EXTRAS: [&Entry; 9] = [
    &combine::ENTRY,
    &heap::ENTRY,
    &copies::ENTRY,
    &reuse::ENTRY,
    &regions::ENTRY,
    &nest::ENTRY,
    &inline::ENTRY,
    &lcm::ENTRY,
    &layout::ENTRY,
];

/// What these do for one function bears on all. A file that is built for size may have a function that
/// is not, such as the `main` that rustc adds.
pub const FILE_WIDE: [&Entry; 2] = [&layout::ENTRY, &bind::ENTRY];

/// These cost a cold function nothing, and it may hold a callee that the others have changed.
pub const EVEN_IF_COLD: [&Entry; 2] = [&cmov::ENTRY, &bind::ENTRY];

#[cfg(test)]
mod tests {
    use super::*;

    /// Some run of the first pass must come before some run of the second.
    const ORDER: &[(&str, &str, &str)] = &[
        ("dde-objects", "dde-adce", "it leaves dead stores"),
        ("dde-copies", "dde-adce", "it leaves dead stores"),
        ("dde-inline", "dde-weights", "a callee's branches are guessed where they end up"),
        ("dde-cmov", "dde-selects", "a loop is reserved before anything changes it"),
        ("dde-selects", "dde-weights", "the branches that it opens need weights too"),
        ("dde-weights", "dde-ddpde", "every move is priced by frequency"),
        ("dde-lcm", "dde-promote", "a variable's loads must be gone before its stores can sink"),
        ("dde-promote", "dde-constants", "a constant on an edge is hidden"),
        ("dde-constants", "dde-thread", "copied paths disturb the moves more than they help them"),
        ("dde-thread", "dde-cmov", "any change can tip the back end's choice of a branch"),
        ("dde-cmov", "dde-frame", "the slow part copies the marks"),
    ];

    #[test]
    fn the_passes_are_in_order() {
        let usual = STAGES.iter().filter(|stage| (stage.is_wanted)(&Options::default()));
        let names: Vec<&str> =
            usual.flat_map(|stage| stage.steps).map(|step| step.0.name).collect();
        for (first, second, reason) in ORDER {
            let earliest = names.iter().position(|name| name == first).unwrap();
            let latest = names.iter().rposition(|name| name == second).unwrap();
            assert!(earliest < latest, "{first} must come before {second}: {reason}");
        }
        assert!(STAGES.is_sorted_by_key(|stage| stage.point));
    }

    #[test]
    fn each_pass_takes_its_switches() {
        for Step(entry, switches) in STAGES.iter().flat_map(|stage| stage.steps) {
            let takes = |name| entry.options.iter().chain([&OPTSIZE]).any(|own| own.name == name);
            assert!(switches.iter().all(|(option, _)| takes(option.name)), "{}", entry.name);
        }
    }
}
