//! dde: an LLVM pass plugin that removes the work that `-O2` leaves behind.
//!
//! Each layer imports only those below it:
//!
//! | Layer | Job |
//! |---|---|
//! | [`driver`] | Which passes run where, and running one |
//! | [`passes`] | The table, and each pass |
//! | [`memory`] | May it move? |
//! | [`cost`] | Does it pay? |
//! | [`edit`] | How is it edited? |
//! | [`view`] | The function as a graph with dense ids |
//! | [`llvm`] | The only unsafe code |

mod cost;
mod driver;
mod edit;
mod llvm;
mod memory;
mod passes;
mod view;
