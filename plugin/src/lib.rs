//! dde: an LLVM pass plugin that removes the work that `-O2` leaves behind.
//!
//! Data goes one way: an LLVM function, a view of it with dense ids ([`cfg`]), an analysis, a plan,
//! edits, remarks. Three questions have one home each: may it move ([`legality`]), does it pay
//! ([`cost`]), and how is it edited ([`edit`]). [`passes`] has the table of passes, and
//! [`pipeline`] the order in which `dde` runs them.

mod budget;
mod cfg;
mod context;
mod cost;
mod edit;
mod legality;
mod liveness;
mod llvm;
mod options;
mod pass;
mod passes;
mod pipeline;
mod reports;
mod session;
