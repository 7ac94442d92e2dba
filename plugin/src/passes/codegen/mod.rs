//! What steers the back end: branch weights, shrink-wrapping, inlining, block layout, conditional moves,
//! unrolling and the binding of calls.

pub mod bind;
pub mod cmov;
pub mod frame;
pub mod inline;
pub mod layout;
mod lowering;
mod ordinary;
pub mod trips;
pub mod weights;
