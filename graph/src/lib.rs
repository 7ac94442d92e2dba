//! Graph algorithms on dense ids. Nothing here knows LLVM.

mod flow_graph;

pub mod min_cut;

pub use flow_graph::{FlowGraph, Node};
