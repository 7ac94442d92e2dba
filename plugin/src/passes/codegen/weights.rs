//! `dde-weights`: writes the estimate of `cost::frequency` as branch weights, from which LLVM's block
//! frequencies follow for our passes and for the back end.
//!
//! It only fills gaps. A function with a profile, a branch with weights and a branch with a cold side
//! keep what they have. So does a small nest of loops or a vectorised loop, where a wrong guess adds a
//! jump to every short iteration.
//!
//! A guess must not add a branch on data. So no select gets weights, and they stay below the odds at
//! which the back end would open a select, or split `a && b` in two.

use std::fmt::Write as _;
use std::io::{self, Write as _};

use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::cost::frequency::{Branch, Odds, Survey, model, rules};
use crate::cost::tuning::weights::{BOLDNESS, LEAST, MOST, MOST_IF_COMPOUND};
use crate::cost::{critical_path, reserved};
use crate::llvm::{FunctionTraits, Inst, Opcode};
use crate::memory::Hazards;
use crate::pass::context::{Context, whereabouts};
use crate::pass::entry::{Body, Entry, Pass};
use crate::pass::options::PassOption;

pub const MODEL: PassOption = PassOption::on("model", "guess branch weights by the rules alone");
pub const LOOPS: PassOption = PassOption::on("loops", "leave the exits of loops to LLVM");
pub const CLEAR: PassOption = PassOption::off("clear", "remove the guessed weights");
const PRINT: PassOption =
    PassOption::off("print", "change nothing; print the features of each branch, for training");

pub const ENTRY: Entry = Entry {
    name: "dde-weights",
    about: "guesses which way each branch goes, where there is no profile",
    options: &[MODEL, LOOPS, CLEAR, PRINT],
    variants: &[],
    body: Body::Pass(Pass { budget: 0, allows_for: Hazards::all(), run }),
};

/// The sum of guessed weights, by which they are known wherever LLVM copies them. Merging two
/// branches multiplies the sums, and this prime divides none that a hint gives.
const TOTAL: u32 = 1009;
/// The same for the guesses that last only while a group runs.
const LENT_TOTAL: u32 = 1013;
/// The sum of the weights that `__builtin_expect` gives.
const HINT_TOTAL: u64 = 2001;

fn run(cx: &Context) -> Budgeted<()> {
    if cx.options.is_on(&PRINT) {
        print(cx);
    } else if !cx.traits.contains(FunctionTraits::PROFILED) {
        if cx.options.is_on(&CLEAR) {
            clear(cx, TOTAL);
        } else if cx.may_add_branches() {
            // Code that is thought hot may be copied, and a GPU runs both sides of a branch anyway.
            weigh(cx);
        }
    }
    Ok(())
}

/// Gives a group's passes the guessed odds, and [`TAKE_BACK`] keeps them from the back end.
pub const LEND: Entry = step_of_group(|cx| {
    if !cx.traits.contains(FunctionTraits::PROFILED) && cx.may_add_branches() {
        guesses(cx).into_iter().for_each(|(branch, odds)| write(cx, branch, odds, LENT_TOTAL));
    }
    Ok(())
});
pub const TAKE_BACK: Entry = step_of_group(|cx| {
    if !cx.traits.contains(FunctionTraits::PROFILED) {
        clear(cx, LENT_TOTAL);
    }
    Ok(())
});

const fn step_of_group(run: fn(&Context) -> Budgeted<()>) -> Entry {
    let pass = Pass { budget: 0, allows_for: Hazards::all(), run };
    Entry { name: "dde-odds", about: "", options: &[], variants: &[], body: Body::Pass(pass) }
}

fn is_two_way(inst: Inst) -> bool {
    inst.opcode() != Opcode::Switch && inst.condition().is_some()
}

/// An edit outdates LLVM's dominator tree, so all guesses come before the first is written.
fn guesses(cx: &Context) -> Vec<(Inst, Odds)> {
    let is_open = |branch: Inst| is_two_way(branch) && !branch.has_metadata("prof");
    if !cx.function.blocks().any(|block| is_open(block.terminator())) {
        return Vec::new();
    }
    let cfg = &Cfg::new(cx.function);
    let survey = Survey::new(cfg);
    let tight = critical_path::in_tight_loops(cx.function);
    cfg.nodes()
        .map(|node| (node, cfg.block(node).terminator()))
        .filter(|&(node, at)| is_open(at) && !survey.has_cold_side(node))
        .filter(|&(_, at)| !at.has_metadata("unpredictable") && !reserved::holds(at.block()))
        .filter(|&(_, at)| !tight.contains(&at.block()))
        .filter_map(|(node, at)| Some((at, guess(cx, &survey.branch(node)?)?)))
        .collect()
}

fn write(cx: &Context, branch: Inst, odds: Odds, total: u32) {
    let taken = odds.share_of(total);
    cx.function.set_weights(branch, Some([taken, total - taken]));
}

fn weigh(cx: &Context) {
    let guesses = guesses(cx);
    let text = || format!("guessed which way {} of the branches go", guesses.len());
    if !guesses.first().is_some_and(|&(first, _)| cx.change("Guessed", first, text)) {
        return;
    }
    for &(branch, odds) in &guesses {
        cx.note("Odds", Some(branch), || {
            let likelier = branch.block().successors().nth(usize::from(odds < Odds::EVEN));
            let first = likelier.and_then(|block| block.insts().next()).expect("two targets");
            format!(
                "guessed that {}% of the runs go to {}",
                odds.strength().share_of(100),
                whereabouts(first)
            )
        });
        write(cx, branch, odds, TOTAL);
    }
}

/// The odds of the true side, unless the branch is better left to LLVM.
fn guess(cx: &Context, Branch { features, is_negated }: &Branch) -> Option<Odds> {
    let odds = match cx.options.is_on(&MODEL) {
        true if features.ends_loop() => model::estimate(features),
        true => model::estimate(features).scaled(BOLDNESS.get() as i32),
        false => rules::estimate(features),
    };
    let odds = if *is_negated { -odds } else { odds };
    match (features.ends_loop(), features.is_compound()) {
        // LLVM's own guess is far from even here, so a weak one is worth writing.
        (true, false) => cx.options.is_on(&LOOPS).then_some(odds.capped(percent(MOST.get()))),
        (true, true) => None,
        (false, _) if odds.strength() < percent(LEAST.get()) => None,
        (false, false) => Some(odds.capped(percent(MOST.get()))),
        (false, true) => Some(odds.capped(percent(MOST_IF_COMPOUND.get()))),
    }
}

fn percent(threshold: usize) -> Odds {
    Odds::of_percent(threshold.clamp(50, 99) as u32)
}

fn clear(cx: &Context, total: u32) {
    let is_guess = |[yes, no]: [u32; 2]| {
        let sum = u64::from(yes) + u64::from(no);
        sum % u64::from(total) == 0 && sum % HINT_TOTAL != 0
    };
    for inst in cx.function.insts().filter(|&inst| is_two_way(inst)) {
        if inst.weights().is_some_and(is_guess) {
            cx.function.set_weights(inst, None);
        }
    }
}

/// One line for each conditional branch, in the order of the blocks. All of it speaks of the side on
/// which the plain test holds. A feature reads `name=3` if it is a number, and `name:3` if a kind.
fn print(cx: &Context) {
    let cfg = &Cfg::new(cx.function);
    let survey = Survey::new(cfg);
    let mut text = String::new();
    for node in cx.function.blocks().filter_map(|block| cfg.node(block)) {
        let Some(branch) = survey.branch(node) else { continue };
        let (block, side) = (cfg.block(node), usize::from(branch.is_negated));
        let weights = block.terminator().weights().unwrap_or_default();
        let _ = write!(
            text,
            "holds={} fails={} llvm={:.5} is_open={} rules={} model={} |",
            weights[side],
            weights[1 - side],
            cx.function.successor_probability(block, side as u32),
            u8::from(weights == [0, 0] && !survey.has_cold_side(node)),
            rules::estimate(&branch.features).0,
            model::estimate(&branch.features).0,
        );
        branch.features.columns(|it| {
            let sign = if it.is_ordered { '=' } else { ':' };
            let _ = write!(text, " {}.{}{sign}{}", it.group, it.name, it.value);
        });
        text.push('\n');
    }
    // A closed pipe is no error.
    let _ = io::stdout().write_all(text.as_bytes());
}
