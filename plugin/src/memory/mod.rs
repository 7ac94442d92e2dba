//! May it move? The one model of memory. Passes ask it, and cannot reach alias analysis themselves.
//!
//! | Question | Module |
//! |---|---|
//! | What does this instruction or region do? | [`effect`], [`region`], [`summary`] |
//! | May it move at all? May this function be touched? | [`mobility`], [`attributes`], [`sanitizers`] |
//! | Which bytes does it read, fill or empty? | [`contents`] |
//! | May it go down past that one? May it go up? | [`crossing`], [`store`], [`hoisting`] |
//! | Do two addresses mean the same here? Which object is this in? | [`address`], [`derivation`] |
//! | Is this memory there, here? May this end its storage? | [`presence`] |
//! | Has this object escaped yet? Who can see it? | [`escape`], [`visibility`] |
//! | May this allocation be delayed, or left out? | [`allocation`] |
//! | Will this flag stay set? | [`once`] |
//! | May it put a branch on a secret? | [`masks`] |
//!
//! The argument below is about moving code. Passes that merge objects or frames need more, and each argues
//! that at the head of its file: those of `passes/objects/`, and each `legality.rs` of `passes/codegen/`.
//!
//! # Why it is sound
//!
//! Every move is a series of swaps of two neighbours. A swap changes no defined run if:
//!
//! 1. **Neither writes bytes that the other touches.** Freeing and the ends of a lifetime are writes.
//!    A call also reads what it passes by value, and sets `errno` if it writes hidden memory.
//! 2. **A type tag tells them apart only if the later one, in the source, is a read.** A write may
//!    give old bytes a new type. A `noalias` scope holds only below its own declaration.
//! 3. **Other threads count as part of whatever may synchronise**, which therefore reads and writes
//!    all memory that they can reach. Nothing crosses a volatile or atomic access.
//! 4. **A write stays on its side of whatever may not continue**, unless nobody could see it then.
//!    What may trap does not rise above that either.
//! 5. **The first mention of a local stays above the end of another's life.** The back end starts a
//!    life there, and would give both one address.
//! 6. **Both addresses are of one iteration.** Alias analysis compares values of one moment, so an
//!    address is either translated through phis, or never taken past its own definition.
//!
//! Beyond swaps, a path may lose an instruction whose only effect is a result or bytes that nobody
//! sees, and an allocation together with its releases. It may gain only what cannot trap there, and
//! never a write. So no thread sees a new store, and a new racing load gives a value that goes unused.
//!
//! Every answer errs towards "no": an unknown instruction has every effect, and under a sanitizer
//! all that it might check stays where it is.

pub mod address;
pub mod allocation;
pub mod attributes;
mod contents;
mod crossing;
pub mod derivation;
mod effect;
pub mod escape;
pub mod hoisting;
pub mod masks;
mod mobility;
mod once;
pub mod presence;
pub mod region;
mod sanitizers;
pub mod store;
pub mod summary;
pub mod visibility;

pub use self::crossing::Direction;
pub use self::effect::Effect;
pub use self::mobility::{
    Hazards, Mobility, has_own_rules, is_hint, is_lifetime_marker, is_ordinary_call, may_duplicate,
    may_run_in_pieces, may_spin,
};
use crate::llvm::{Function, FunctionTraits, MemoryAnalyses};

/// The model, for one function. It keeps no facts about that, so no edit outdates it.
#[derive(Clone, Copy)]
pub struct Memory {
    llvm: MemoryAnalyses,
    function: Function,
    is_sanitized: bool,
}

impl From<MemoryAnalyses> for Memory {
    fn from(llvm: MemoryAnalyses) -> Self {
        let function = llvm.function();
        Self { llvm, function, is_sanitized: function.traits().contains(FunctionTraits::SANITIZED) }
    }
}

impl Memory {
    /// UBSan leaves no mark on a function, only calls to its handlers somewhere in the module.
    pub const UBSAN_HANDLERS: &str = "__ubsan_handle_";

    /// The model for a function of a file that is, or is not, [checked](Self::is_file_checked).
    pub fn with_checks(self, is_file_checked: bool) -> Self {
        Self { is_sanitized: self.is_sanitized || is_file_checked, ..self }
    }
}
