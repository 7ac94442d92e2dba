//! Graph algorithms on dense ids. Nothing here knows LLVM.

mod bit_matrix;
mod flow_graph;

pub mod dataflow;
pub mod lazy_code_motion;
pub mod min_cut;

pub use flow_graph::{FlowGraph, Node};
