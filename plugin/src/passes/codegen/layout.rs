//! `dde-layout`: has the back end order blocks so that the fewest jumps are taken.
//!
//! By default LLVM keeps blocks in topological order, unless a branch is very lopsided. It also has a
//! layout called ext-TSP, which weighs every edge by its frequency, and so gets more from the odds that
//! `dde-weights` guesses. This pass switches that on.
//!
//! The switch belongs to the process, not to a function. So the pass runs at the start of a compile, which
//! has one level of optimisation, and never in a link, where some modules may be built for size.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ordinary::known_platform;
use crate::analysis::budget::Budgeted;
use crate::cost::frequency::{Language, language};
use crate::cost::tuning::layout::LARGEST_DENSE_FUNCTION;
use crate::cost::tuning::layout::{LARGEST_FUNCTION, LONGEST_CHAIN, LONGEST_CUT_CHAIN};
use crate::llvm::{Architecture, Block, HostOption, Module, Opcode, Symbol};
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

fn run(cx: &Context) -> Budgeted<()> {
    if EXT_TSP.occurrences() != Some(0)
        || !cx.may_grow()
        || BOUNDS.iter().any(|option| option.occurrences().is_none())
        || known_platform(cx.function).is_none_or(|it| it.architecture != Architecture::X86_64)
    {
        return Ok(());
    }
    let blocks = most_blocks(cx.function.module());
    let text =
        || format!("had the back end order each function of up to {blocks} blocks by frequency");
    if cx.change("Ordered", cx.function.entry().terminator(), text) {
        for (option, bound) in
            BOUNDS.iter().zip([blocks, LONGEST_CHAIN.get(), LONGEST_CUT_CHAIN.get()])
        {
            option.set_default(&bound.to_string());
        }
        // Last, since another thread that sees it set goes on without the bounds.
        EXT_TSP.set_default("true");
    }
    Ok(())
}

/// LLVM bounds only the blocks, so a file in which some function has too many edges gets a lower bound.
fn most_blocks(module: Module) -> usize {
    let is_dense = |symbol| many_way_edges(symbol) > LARGEST_DENSE_FUNCTION.get().pow(2);
    // rustc's modules share the bound, and it must not depend on which of them comes first.
    let is_rust = |symbol: Symbol| symbol.with_name(language) == Language::Rust;
    match module.symbols().any(is_dense) && !module.symbols().any(is_rust) {
        true => LARGEST_DENSE_FUNCTION.get(),
        false => LARGEST_FUNCTION.get(),
    }
}

/// About the edges that the function's switches and computed gotos have in the back end.
fn many_way_edges(function: Symbol) -> usize {
    let ends_in = |block: Block, opcode| block.terminator().opcode() == opcode;
    let targets = |block: Block| FxHashSet::from_iter(block.successors()).len();
    let mut edges = 0;
    let mut gotos: FxHashMap<Block, usize> = FxHashMap::default();
    for block in function.blocks() {
        if ends_in(block, Opcode::Switch) {
            edges += targets(block);
        } else if ends_in(block, Opcode::IndirectBr) {
            gotos.entry(block).or_default();
        }
        for next in block.successors().filter(|&next| ends_in(next, Opcode::IndirectBr)) {
            *gotos.entry(next).or_default() += 1;
        }
    }
    // Clang's computed gotos share one branch, and the back end gives each its own again.
    let copied = gotos.into_iter().map(|(block, copies)| copies.max(1) * targets(block));
    edges + copied.sum::<usize>()
}
