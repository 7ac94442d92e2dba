//! Which passes run where, and running one. It knows the pass table, and nothing imports it.

mod pipeline;
mod reports;
mod run;
mod session;
mod stages;

crate::llvm::export_plugin!(session::Session);
