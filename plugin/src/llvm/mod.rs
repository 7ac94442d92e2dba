//! The boundary: the one module that touches LLVM unsafely.
//!
//! Why its functions are safe to call:
//!
//! - The handles ([`Value`], [`Inst`], [`Block`], [`Type`], [`Function`]) point to memory that lasts
//!   while a pass runs on one function: erased code is only detached until then. None outlives the
//!   run, since a pass has no state of its own, a handle is not `Send`, and `clippy.toml` bans
//!   thread-locals.
//! - What LLVM may free sooner has no handle. A [`Use`] is a user and a number, a debug record is
//!   named by its position, and a [`Scev`] is tied to an [`Evolution`], during which no edit runs.
//! - Erased code never reaches C++, and each edit checks the kinds and types that LLVM only asserts.
//!   A breach is a panic. Dominance alone is left to the caller, and to LLVM's verifier.
//!
//! Instructions, blocks and functions are inkwell's values, and its methods come first. llvm-sys serves
//! where they panic (operands and types that are not plain data), or call LLVM again on a hot path (any
//! that returns a block). What `llvm-c/Core.h` lacks is one line of [`ffi::shim!`] here and one small
//! function in `shim/`; the rest of the C API is missing from a statically linked host.
#![allow(unsafe_code)]

mod address;
mod analyses;
mod attributes;
mod build;
mod edit;
mod edit_blocks;
mod entry;
mod failure;
mod ffi;
mod function;
mod handles;
mod hints;
mod host;
mod inequalities;
mod inst;
mod memory;
mod metadata;
mod outline;
mod platform;
mod probes;
mod ranges;
mod remarks;
mod scev;
mod source;
mod steering;
mod symbol;
mod value;

pub use attributes::Property;
pub use build::Builder;
pub use edit::SsaVariable;
pub(crate) use entry::export_plugin;
pub use entry::{PassPluginLibraryInfo, crate_root, has_argument, host_links_itself, plugin_info};
pub use failure::fatal;
pub use function::FunctionTraits;
pub use handles::{Block, Callee, Function, Inst, Module, Symbol, Type, Value};
pub use hints::HostOption;
pub use host::{Driver, FunctionPass, Goal, ModuleFacts, Pipeline, Point};
pub use inequalities::Inequalities;
pub use inst::{CallTraits, Intrinsic, Opcode};
pub use memory::{Access, ArgumentAttributes, Attributes, Location, MemoryAnalyses, PointerUse};
pub use outline::FunctionCopy;
pub use platform::{Architecture, Platform};
pub use ranges::{Range, Relation};
pub use remarks::RemarkKind;
pub use scev::{Evolution, Scev};
pub use steering::CaseList;
pub use symbol::Linkage;
pub use value::Use;
