//! The generator of C and C++ programs without undefined behaviour. [`library`] writes those that use
//! a standard library, and Rust.
//!
//! A program is made of the statements in [`STATEMENTS`], nested at random. It is defined because
//! each statement, given these rules, keeps them for the statements inside and after it:
//!
//! - Every variable is an `unsigned` with a value, and expressions have no effects.
//! - Every object in scope is alive, and is eight ints with values, of which the last is zero.
//! - Whatever leaves a function releases the function's blocks first, or ends the whole run.
//! - An allocation that may fail is used whenever it does, since an unused one may be left out.
//!   Only one with a bad alignment must fail even so.

mod control;
mod expressions;
mod functions;
mod heap;
mod known;
mod library;
mod memory;
mod outlined;
mod records;
mod settled;
mod writer;

use anyhow::Result;

use self::records::copies;
use self::writer::Writer;
use crate::compiled;
use crate::compiled::source::{Language, Program};
use crate::tools::Toolchain;

const QUICK_COUNT: u64 = 300;

#[derive(Clone, Debug, clap::Args)]
#[group(id = "programs")]
pub struct Options {
    #[command(flatten)]
    compiled: compiled::Options,
    /// Write programs that use this standard library [default: C and C++ that use none]
    #[arg(long)]
    language: Option<Language>,
}

/// Writes a statement, unless none of its kind fits here.
type Statement = fn(&mut Writer) -> Option<String>;

/// Each kind of statement that holds no other, with its weight.
const SIMPLE_STATEMENTS: &[(u32, Statement)] = &[
    (6, expressions::assignment),
    (3, control::observation),
    (5, memory::store),
    (2, memory::block_operation),
    (1, memory::escape),
    (1, memory::union_access),
    (2, memory::errno_access),
    (4, memory::hand_over),
    (1, control::departure),
    (3, functions::call),
    (2, memory::naked_call),
    (1, heap::aligned_allocation),
    (5, records::access),
];

/// Each kind of statement that may hold others, with its weight.
const STATEMENTS: &[(u32, Statement)] = &[
    (2, control::branch),
    (1, control::switch),
    (3, control::hot_loop),
    (5, control::partially_dead_value),
    (2, control::partially_dead_store),
    (4, control::partially_redundant),
    (2, control::try_block),
    (3, memory::scoped_local),
    (2, memory::compared_locals),
    (2, memory::retyping),
    (1, memory::overwritten_rows),
    (1, memory::saved_errno),
    (2, heap::owned_block),
    (2, heap::rarely_needed_block),
    (2, heap::failing_allocation),
    (3, memory::successive_locals),
    (2, known::tested_store),
    (1, known::copied_back),
    (1, known::copied_twice),
    (1, known::guarded_loop),
    (1, known::stored_outcome),
    (2, known::taken_value),
    (1, known::chosen_source),
    (1, known::filled_and_copied),
    (1, settled::invariant_division),
    (1, settled::first_round_flag),
    (1, settled::static_in_loop),
    (2, settled::related_checks),
    (6, outlined::with_global_variables),
    (1, outlined::with_landing),
];

/// Each kind of statement that copies records, with its weight.
const RECORD_STATEMENTS: &[(u32, Statement)] = &[
    (5, copies::built_and_copied),
    (6, copies::snapshot),
    (2, copies::returned),
    (2, copies::moved_to_heap),
    (2, copies::grown_over_rounds),
    (3, copies::scoped_record),
    (1, outlined::with_restricted_record),
    (2, outlined::with_landing),
];

pub fn program(seed: u64) -> Program {
    let language = Language::ALL[(seed % 2) as usize];
    let text = functions::all(&mut Writer::new(seed, language));
    Program { name: format!("program {seed}"), language, text }
}

/// Tells whether all was well.
pub fn run(toolchain: &Toolchain, options: &Options) -> Result<bool> {
    let program =
        |seed| options.language.map_or_else(|| program(seed), |it| library::program(seed, it));
    compiled::run(toolchain, &options.compiled, QUICK_COUNT, program)
}
