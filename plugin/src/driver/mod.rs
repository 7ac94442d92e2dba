//! Which passes run where, and running one. It knows the pass table, and nothing imports it.

mod pipeline;
mod record;
mod reports;
mod run;
mod session;
mod stages;
mod steering;
mod total;

crate::llvm::export_plugin!(session::Session);
