//! dde: an LLVM pass plugin that removes the work that `-O2` leaves behind.
//!
//! Each layer imports only those below it:
//!
//! | Layer | Job |
//! |---|---|
//! | [`driver`] | Which passes run where, and running one |
//! | [`passes`] | The table, and each pass |
//! | [`pass`] | What a pass is |
//! | [`memory`] | May it move? |
//! | [`cost`] | Does it pay? |
//! | [`edit`] | How is it edited? |
//! | [`analysis`] | The graph, walks, liveness and facts from branches |
//! | [`llvm`] | The only unsafe code |

mod analysis;
mod cost;
mod driver;
mod edit;
mod llvm;
mod memory;
mod pass;
mod passes;
