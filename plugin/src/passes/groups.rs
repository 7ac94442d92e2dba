//! `ddpde` and `lcm`: each paper's pass, together with the passes that give it more to do.

use super::codegen::weights;
use super::dead::{constants, ddpde, promote, selects};
use super::redundant::{lcm, widen};
use crate::cost::pressure;
use crate::llvm::Function;
use crate::pass::entry::{Body, Entry, Member, Promise};
use crate::pass::options::{LATE, Options, PassOption, TEXTBOOK};

pub const SELECTS: PassOption = PassOption::on("selects", "leave out dde-selects").excluding(&[
    "textbook",
    "no-values",
    "no-ddpde",
]);
pub const GUARDS: PassOption =
    PassOption::on("guards", "leave out dde-promote").excluding(&["textbook", "no-ddpde"]);
pub const CONSTANTS: PassOption =
    PassOption::on("constants", "leave out dde-constants").excluding(&["textbook"]);
const ODDS: PassOption = PassOption::on("odds", "go by LLVM's odds, not by those of dde-weights")
    .excluding(&["textbook"]);
pub const WIDEN: PassOption =
    PassOption::on("widen", "leave out dde-widen").excluding(&["textbook"]);

/// The textbook modes run the paper's pass alone.
fn adds(options: &Options, switch: &PassOption) -> bool {
    options.is_on(switch) && !options.is_on(&TEXTBOOK)
}

/// Why a group leaves the function alone, worded to follow "it". In `dde` the guessed odds reach the
/// register allocator, and so its passes need no such margin.
pub fn reason_to_doubt(function: Function, options: &Options) -> Option<&'static str> {
    (!options.is_on(&TEXTBOOK) && pressure::is_unforeseeable(function))
        .then_some("has a computed goto, where any change may cost every handler a register")
}

pub const DDPDE: Entry = Entry {
    name: "ddpde",
    about: "dde-selects, dde-ddpde, dde-promote and dde-constants",
    options: &[
        TEXTBOOK,
        ddpde::VALUES,
        ddpde::STORES,
        ddpde::ALLOCATIONS,
        SELECTS,
        GUARDS,
        CONSTANTS,
        ODDS,
        selects::NEW_BRANCHES,
        selects::GUESS,
    ],
    variants: &[("new-branches", Promise::Nothing)],
    body: Body::Group(&[
        Member {
            entry: &selects::ENTRY,
            is_wanted: |it| adds(it, &SELECTS) && it.is_on(&ddpde::VALUES),
        },
        Member { entry: &weights::LEND, is_wanted: |it| adds(it, &ODDS) },
        Member { entry: &ddpde::ENTRY, is_wanted: |_| true },
        Member { entry: &promote::ENTRY, is_wanted: |it| adds(it, &GUARDS) },
        Member { entry: &constants::ENTRY, is_wanted: |it| adds(it, &CONSTANTS) },
        Member { entry: &weights::TAKE_BACK, is_wanted: |it| adds(it, &ODDS) },
    ]),
};

pub const LCM: Entry = Entry {
    name: "lcm",
    about: "dde-lcm and dde-widen",
    options: &[TEXTBOOK, lcm::SPECULATE, lcm::DUPLICATE, WIDEN, lcm::COST, LATE],
    variants: &[("no-cost;late", Promise::Nothing)],
    body: Body::Group(&[
        Member { entry: &lcm::ENTRY, is_wanted: |_| true },
        Member { entry: &widen::ENTRY, is_wanted: |it| adds(it, &WIDEN) },
    ]),
};
