//! The boundary: the one module that touches LLVM unsafely.
//!
//! The handles ([`Value`], [`Inst`], [`Block`], [`Type`], [`Function`]) are plain pointers that are
//! valid while a pass runs on one function. Erased code is kept in memory until then, so a handle
//! never dangles. No pass may keep a handle from one run to the next.
//!
//! Walking the IR goes through llvm-sys and building through inkwell. Everything that LLVM's C API
//! lacks is one line of [`ffi::shim!`] here and one small function in `shim/`.
#![allow(unsafe_code)]

mod address;
mod analyses;
mod build;
mod edit;
mod entry;
mod failure;
mod ffi;
mod fills;
mod folding;
mod function;
mod host;
mod inst;
mod memory;
mod ranges;
mod remarks;
mod scev;
mod value;

pub use build::Builder;
pub use edit::SsaVariable;
pub use function::{Block, Function, FunctionTraits};
pub use host::{ModuleFacts, Pipeline, Point};
pub use inst::{CallTraits, DebugUse, Effects, Inst, Intrinsic, Opcode};
pub use memory::{Access, Alias, Location, PointerUse};
pub use ranges::{Range, Relation};
pub use remarks::RemarkKind;
pub use scev::Scev;
pub use value::{Type, Use, Value};
