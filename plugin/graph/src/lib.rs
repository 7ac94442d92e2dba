//! Graph algorithms on dense ids. Nothing here knows LLVM.

mod bit_matrix;
mod control_dependence;
mod flow_graph;
mod intervals;
mod partition;
mod post_dominators;

pub mod chains;
pub mod combine;
pub mod dataflow;
pub mod lazy_code_motion;
pub mod min_cut;

pub use control_dependence::ControlDependence;
pub use flow_graph::{FlowGraph, Node};
pub use intervals::Intervals;
pub use post_dominators::PostDominators;
