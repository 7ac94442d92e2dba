//! A function as Click's sea of nodes, which `dde-combine` analyses and `gcm` schedules.
//!
//! Pure values and plain reads float, tied only to their operands. Regions, branches, phis and
//! effects are pinned. All of memory is one more value: each write gives a new state, a join has a
//! phi of states, and a read takes the state as its last operand. So two reads are congruent only
//! with no write between them.
//!
//! The graph is a view. The function keeps its blocks, and the passes edit it in place.

mod build;
mod narrow;
mod operators;

use std::ops::Deref;

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use dde_graph::Node;
use dde_graph::combine::{Edge, Kind, NodeId, Operand, Region, Sea};
use smallvec::SmallVec;

use crate::llvm::{Inst, Opcode, Range, Relation, Value};

type Operands = SmallVec<[Operand; 4]>;

/// What a node stands for.
#[derive(Clone, Copy)]
pub enum Meaning {
    /// An argument or a constant.
    Given(Value),
    /// A floating instruction; or, in a view, the same on operands of which more is known.
    Operation(Operation),
    Phi(Inst),
    /// Any other instruction that is pinned.
    Effect(Inst),
    /// A state of memory.
    Memory,
    /// The end of a region. Its operand, if it has one, chooses the edge.
    Branch,
    /// A view of the first operand where it stands in this relation to the second.
    Related(Relation),
    /// A view of the operand where it is in this range.
    Within(Range),
    /// A view of the first operand, given the second: the result of this operation on it.
    Inverse(Opcode),
    /// A view that joins two others, for where the first operand is true and where it is false.
    Cases,
}

#[derive(Clone, Copy)]
pub struct Operation {
    pub inst: Inst,
    pub opcode: Opcode,
    /// For an `icmp`. It is never "greater": such a node has its operands exchanged.
    pub relation: Option<Relation>,
    pub is_swapped: bool,
    pub has_range_rule: bool,
    pub reads_memory: bool,
}

/// The conditions for which a branch or a switch takes an edge.
#[derive(Clone, Default)]
pub struct Choice {
    pub cases: SmallVec<[u64; 2]>,
    pub is_default: bool,
}

/// What to put in the graph besides the values.
#[derive(Clone, Copy)]
pub struct Detail {
    /// Views that narrow integers by the conditions under which they are used.
    pub views: bool,
    /// The operands of effects, which decide nothing in the analysis.
    pub effect_operands: bool,
}

pub struct Graph {
    sea: Sea,
    pub meanings: PrimaryMap<NodeId, Meaning>,
    /// The width of each integer that a [`Range`] can describe.
    pub widths: PrimaryMap<NodeId, Option<u32>>,
    pub choices: SecondaryMap<Edge, Choice>,
}

impl Deref for Graph {
    type Target = Sea;

    fn deref(&self) -> &Sea {
        &self.sea
    }
}

impl Graph {
    fn add(
        &mut self,
        region: Region,
        kind: Kind,
        meaning: Meaning,
        width: Option<u32>,
        operands: &[Operand],
    ) -> NodeId {
        self.meanings.push(meaning);
        self.widths.push(width);
        self.sea.add_node(region, kind, operands)
    }

    fn can_narrow(&self, node: NodeId) -> bool {
        let is_constant = matches!(self.meanings[node], Meaning::Given(it) if it.is_constant());
        self.widths[node].is_some() && !is_constant
    }

    /// The phi or floating instruction that the node is. Only these may be replaced.
    pub fn replaceable(&self, node: NodeId) -> Option<Inst> {
        match self.meanings[node] {
            Meaning::Phi(phi) => Some(phi),
            _ => self.floating(node).map(|operation| operation.inst),
        }
    }

    pub fn floating(&self, node: NodeId) -> Option<Operation> {
        match self.meanings[node] {
            Meaning::Operation(operation) if self.kind(node) != Kind::View => Some(operation),
            _ => None,
        }
    }

    /// The LLVM value that the node is.
    pub fn value(&self, node: NodeId) -> Option<Value> {
        match self.meanings[node] {
            Meaning::Given(value) => Some(value),
            Meaning::Effect(inst) => Some(inst.value()),
            _ => self.replaceable(node).map(Inst::value),
        }
    }

    /// The bits of an integer constant, sign-extended.
    pub fn literal(&self, node: NodeId) -> Option<u64> {
        let Meaning::Given(value) = self.meanings[node] else { return None };
        value.as_int().map(|int| int as u64)
    }
}

/// Regions are numbered like the nodes of the `Cfg` that the graph was built from.
pub fn region_of(node: Node) -> Region {
    Region::new(node.index())
}

pub fn block_of(region: Region) -> Node {
    Node::new(region.index())
}
