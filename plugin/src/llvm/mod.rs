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
//! The IR is read through llvm-sys and built through inkwell. What LLVM's C API lacks is one line of
//! [`ffi::shim!`] here and one small function in `shim/`.
#![allow(unsafe_code)]

mod address;
mod analyses;
mod attributes;
mod build;
mod callee;
mod edit;
mod edit_blocks;
mod entry;
mod failure;
mod ffi;
mod fills;
mod folding;
mod function;
mod hints;
mod host;
mod inst;
mod linkage;
mod memory;
mod outline;
mod platform;
mod prototype;
mod ranges;
mod remarks;
mod scev;
mod value;
mod weights;

pub use attributes::Property;
pub use build::Builder;
pub use callee::Callee;
pub use edit::SsaVariable;
pub(crate) use entry::export_plugin;
pub use entry::{PassPluginLibraryInfo, host_links_itself, plugin_info};
pub use function::{Block, Function, FunctionTraits, Module};
pub use hints::HostOption;
pub use host::{Driver, FunctionPass, Goal, ModuleFacts, Pipeline, Point};
pub use inst::{CallTraits, Inst, Intrinsic, Opcode};
pub use linkage::{Linkage, Symbol};
pub use memory::{Access, ArgumentAttributes, Attributes, Location, MemoryAnalyses, PointerUse};
pub use outline::FunctionCopy;
pub use platform::{Architecture, Platform};
pub use ranges::{Range, Relation};
pub use remarks::RemarkKind;
pub use scev::{Evolution, Scev};
pub use value::{Type, Use, Value};
