//! Control dependence: the graph on which branches are judged.
//!
//! A phi depends on the edge by which its block is entered, as an instruction depends on its block
//! being run. So the edges into a block with phis get nodes of their own, the *arrivals*. Edges
//! that no phi tells apart share one, and a branch that chooses between them stays dead.

use cranelift_entity::{EntityRef, SecondaryMap};
use dde_graph::{FlowGraph, Node, PostDominators};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::analysis::cfg::Cfg;
use crate::llvm::{Inst, Opcode, Value};

/// Each phi of a block, with the value that it takes.
pub type PhiValues = SmallVec<[(Inst, Value); 2]>;

pub struct Control {
    /// The nodes of the `Cfg`, and after them the arrivals.
    pub graph: FlowGraph,
    pub post_dominators: PostDominators,
    blocks: usize,
    phi_values: Vec<PhiValues>,
}

impl Control {
    pub fn new(cfg: &Cfg) -> Self {
        let mut graph = FlowGraph::from_edges(cfg.len(), []);
        let mut phi_values = Vec::new();
        let mut values_from: SecondaryMap<Node, PhiValues> = SecondaryMap::new();
        for to in cfg.nodes() {
            for phi in cfg.block(to).phis() {
                for (value, from) in phi.incoming() {
                    let values = &mut values_from[cfg.node(from).expect("all are reachable")];
                    if values.last() != Some(&(phi, value)) {
                        values.push((phi, value));
                    }
                }
            }
            let mut group_of = FxHashMap::default();
            let mut groups: Vec<(PhiValues, SmallVec<[Node; 2]>)> = Vec::new();
            for &from in cfg.preds(to) {
                let values = std::mem::take(&mut values_from[from]);
                if values.is_empty() {
                    graph.add_edge(from, to);
                    continue;
                }
                let group = *group_of.entry(values.clone()).or_insert(groups.len());
                if group == groups.len() {
                    groups.push((values, SmallVec::new()));
                }
                groups[group].1.push(from);
            }
            for (values, sources) in groups {
                match sources[..] {
                    // A block that only leads here is its own arrival.
                    [only] if is_jump(cfg.block(only).terminator()) => graph.add_edge(only, to),
                    _ => {
                        let arrival = graph.add_node();
                        phi_values.push(values);
                        sources.iter().for_each(|&from| graph.add_edge(from, arrival));
                        graph.add_edge(arrival, to);
                    }
                }
            }
        }
        Self { post_dominators: PostDominators::new(&graph), graph, blocks: cfg.len(), phi_values }
    }

    pub fn is_block(&self, node: Node) -> bool {
        node.index() < self.blocks
    }

    /// The block that a jump to `node` enters, and what an arrival gives to the phis there.
    pub fn destination(&self, node: Node) -> (Node, &[(Inst, Value)]) {
        match node.index().checked_sub(self.blocks) {
            Some(arrival) => (self.graph.succs(node)[0], &self.phi_values[arrival]),
            None => (node, &[]),
        }
    }
}

pub fn is_jump(terminator: Inst) -> bool {
    terminator.opcode() == Opcode::Br && terminator.condition().is_none()
}
