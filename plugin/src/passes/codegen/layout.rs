//! `dde-layout`: has the back end order blocks so that the fewest jumps are taken.
//!
//! By default LLVM keeps blocks in topological order, unless a branch is very lopsided. It also has a
//! layout called ext-TSP, which weighs every edge by its frequency, and so gets more from the odds that
//! `dde-weights` guesses. This pass switches that on.
//!
//! Any other order of a short loop's blocks is slower on some data, so functions must be chosen one by one.
//! The switch belongs to the process, but LLVM can limit it to the functions that have an entry count. Those
//! that are chosen get a count of zero, which says nothing in a module that has no profile.

use rustc_hash::FxHashSet;

use super::ordinary::known_platform;
use crate::analysis::budget::Budgeted;
use crate::cost::critical_path;
use crate::cost::tuning::layout::{
    LARGEST_DENSE_FUNCTION, LARGEST_FUNCTION, LONGEST_CHAIN, LONGEST_CUT_CHAIN, TIGHT_SHARE,
};
use crate::llvm::{
    self, Architecture, Block, Function, FunctionTraits, HostOption, Module, Opcode, Symbol,
};
use crate::memory::Hazards;
use crate::pass::context::Context;
use crate::pass::entry::{Body, Entry, Pass};

pub const ENTRY: Entry = Entry {
    name: "dde-layout",
    about: "has the back end order blocks so that the fewest jumps are taken",
    options: &[],
    variants: &[],
    body: Body::Pass(Pass { budget: 0, allows_for: Hazards::MOVES_NOTHING, run }),
};

const EXT_TSP: HostOption = HostOption("enable-ext-tsp-block-placement");
/// An LLVM that lacks one of these could take too long.
const BOUNDS: [HostOption; 3] = [
    HostOption("ext-tsp-block-placement-max-blocks"),
    HostOption("ext-tsp-max-chain-size"),
    HostOption("ext-tsp-chain-split-threshold"),
];

/// Set to false by this pass alone, so it also tells whether the options are ours.
const WITHOUT_COUNT: HostOption = HostOption("ext-tsp-apply-without-profile");
const PROFILE: &str = "ProfileSummary";
/// Blocks below which there is only one order.
const FEWEST_BLOCKS: usize = 3;

fn run(cx: &Context) -> Budgeted<()> {
    let function = cx.function;
    let is_profiled = cx.traits.contains(FunctionTraits::PROFILED);
    let may_choose = cx.may_grow()
        && !cx.awaits_link
        && (FEWEST_BLOCKS..=LARGEST_FUNCTION.get()).contains(&function.blocks().count())
        && cx.of_file(|| may_switch_on(function))
        && (is_profiled || !has_flag(function.module(), PROFILE));
    if !may_choose || (!is_profiled && (is_dense(function.symbol()) || is_tight(function))) {
        return Ok(());
    }
    let text = || format!("had the back end order the blocks of {} by frequency", function.name());
    if cx.change("Ordered", function.entry().terminator(), text) {
        if EXT_TSP.occurrences() == Some(0) {
            switch_on(most_blocks(function.module()));
        }
        if !is_profiled {
            function.set_entry_count(0);
        }
    }
    Ok(())
}

fn may_switch_on(function: Function) -> bool {
    // In this order, since another thread may be setting them.
    let is_users = EXT_TSP.occurrences() != Some(0) && WITHOUT_COUNT.occurrences() == Some(0);
    !is_users
        && BOUNDS.iter().all(|option| option.occurrences().is_some())
        && known_platform(function).is_some_and(|it| it.architecture == Architecture::X86_64)
        // That would take a count of zero for cold code.
        && !llvm::has_argument("-fsplit-machine-functions")
}

/// With a profile every function has a count, so a dense one can be kept out only by its size. The
/// modules of a link or of a crate share that bound, and it must not depend on which comes first.
fn most_blocks(module: Module) -> usize {
    let is_alone = !has_flag(module, "EnableSplitLTOUnit") && llvm::crate_root().is_none();
    match has_flag(module, PROFILE) && is_alone && module.symbols().any(is_dense) {
        true => LARGEST_DENSE_FUNCTION.get(),
        false => LARGEST_FUNCTION.get(),
    }
}

fn has_flag(module: Module, name: &str) -> bool {
    module.flags().iter().any(|flag| flag.name() == name)
}

fn switch_on(most_blocks: usize) {
    let bounds = [most_blocks, LONGEST_CHAIN.get(), LONGEST_CUT_CHAIN.get()];
    BOUNDS.iter().zip(bounds).for_each(|(option, bound)| option.set_default(&bound.to_string()));
    WITHOUT_COUNT.set_default("false");
    // Last, since the back end of another thread goes by it at once.
    EXT_TSP.set_default("true");
}

/// Whether much of it is tight loops that have branches.
fn is_tight(function: Function) -> bool {
    let has_branches = |&&block: &&Block| function.loop_blocks(block).len() > 1;
    let tight = critical_path::in_tight_loops(function).iter().filter(has_branches).count();
    tight > 0 && 100 * tight >= TIGHT_SHARE.get() * function.blocks().count()
}

/// The time for a layout grows with the edges too, and LLVM bounds only the blocks.
fn is_dense(function: Symbol) -> bool {
    many_way_edges(function) > LARGEST_DENSE_FUNCTION.get().pow(2)
}

/// About the edges that the function's switches and computed gotos have in the back end.
fn many_way_edges(function: Symbol) -> usize {
    let targets = |block: Block| FxHashSet::from_iter(block.successors()).len();
    let edges = |block: Block| match block.terminator().opcode() {
        Opcode::Switch => targets(block),
        // Clang's computed gotos share one branch, and the back end gives each target its own again.
        Opcode::IndirectBr => targets(block).pow(2),
        _ => 0,
    };
    function.blocks().map(edges).sum()
}
