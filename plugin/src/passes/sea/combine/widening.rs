//! Widening with thresholds, which ends the growth of ranges round loops.
//!
//! A range that has fallen cannot rise again, since edges and classes have followed it. So there is
//! no narrowing phase: a growing bound jumps to the next constant that the value is compared with,
//! which is where a guard would stop it.

use cranelift_entity::EntityRef;
use dde_graph::combine::{Kind, NodeId};

use super::lattice::Lattice;
use crate::llvm::{Opcode, Range};
use crate::passes::sea::graph::{Graph, Meaning};

/// A loop's phi takes this many values as they come, and then jumps from threshold to threshold.
const EXACT_FALLS: u32 = 2;
/// After this many values a bound jumps past all thresholds but the last.
const SHORT_FALLS: u32 = 16;
/// After this many values any node is unknown.
const MOST_FALLS: u32 = 48;
/// The thresholds of one family that are tried.
const MOST_THRESHOLDS: usize = 64;

/// A family is a set of integers that flow into one another or are compared with one another. Its
/// thresholds are the constants that bound any of them.
pub struct Widening {
    /// A union-find forest, flat once it is built.
    family: Vec<u32>,
    /// Sorted by family.
    thresholds: Vec<(u32, u64)>,
    is_loop_header: Vec<bool>,
}

impl Widening {
    pub fn new(graph: &Graph) -> Self {
        let has_back_edge =
            |region| graph.edges_in(region).iter().any(|&it| graph.is_back_edge(it));
        let mut this = Self {
            family: (0..graph.node_count() as u32).collect(),
            thresholds: Vec::new(),
            is_loop_header: graph.regions().map(has_back_edge).collect(),
        };
        if !this.is_loop_header.contains(&true) {
            return this;
        }
        graph.nodes().for_each(|node| this.visit(graph, node));
        for index in 0..this.family.len() {
            this.family[index] = this.family[this.family[index] as usize];
        }
        this.thresholds.iter_mut().for_each(|(node, _)| *node = this.family[*node as usize]);
        this.thresholds.sort_unstable();
        this.thresholds.dedup();
        this
    }

    fn visit(&mut self, graph: &Graph, node: NodeId) {
        use Opcode::*;
        let operands = graph.operands(node);
        let (members, result, is_bound) = match (graph.meanings[node], graph.floating(node)) {
            (Meaning::Phi(_), _) => (operands, Some(node), false),
            (Meaning::Branch, _) => {
                let edges = graph.edges_out(graph.region(node));
                let cases = edges.iter().flat_map(|&edge| &graph.choices[edge].cases);
                if let Some(tested) = operands.first().filter(|it| graph.widths[it.node] > Some(1))
                {
                    self.thresholds.extend(cases.map(|&case| (tested.node.as_u32(), case)));
                }
                return;
            }
            (_, Some(operation)) => match operation.opcode {
                ICmp => (operands, None, true),
                Select => (&operands[1..], Some(node), false),
                Add | Sub | Mul | Shl | LShr | AShr | Xor | Trunc | ZExt | SExt => {
                    (operands, Some(node), false)
                }
                And | Or | URem | SRem | Call if operation.has_range_rule => {
                    (operands, Some(node), true)
                }
                _ => return,
            },
            _ => return,
        };
        let members = members.iter().map(|operand| operand.node).chain(result);
        let members = members.filter(|&member| graph.widths[member] > Some(1));
        let mut variables = members.clone().filter(|&member| graph.literal(member).is_none());
        let Some(first) = variables.next() else { return };
        variables.for_each(|other| self.unite(first, other));
        if is_bound {
            let literals = members.filter_map(|member| graph.literal(member));
            self.thresholds.extend(literals.map(|literal| (first.as_u32(), literal)));
        }
    }

    /// The smaller root wins, so that one pass in order flattens the forest.
    fn unite(&mut self, a: NodeId, b: NodeId) {
        let [a, b] = [a, b].map(|node| {
            let mut at = node.index();
            while self.family[at] as usize != at {
                self.family[at] = self.family[self.family[at] as usize];
                at = self.family[at] as usize;
            }
            at
        });
        self.family[a.max(b)] = a.min(b) as u32;
    }

    pub fn widen(
        &self,
        graph: &Graph,
        node: NodeId,
        old: Lattice,
        new: Lattice,
        falls: u32,
    ) -> Lattice {
        let (Lattice::Int(old, _), Lattice::Int(range, certainty)) = (old, new) else { return new };
        let is_in_cycle =
            graph.kind(node) == Kind::Phi && self.is_loop_header[graph.region(node).index()];
        if falls >= MOST_FALLS {
            return Lattice::Unknown;
        } else if !is_in_cycle || falls < EXACT_FALLS || range == old {
            return new;
        }

        let family = self.family[node.index()];
        let start = self.thresholds.partition_point(|&(other, _)| other < family);
        let own = self.thresholds[start..].iter().take(MOST_THRESHOLDS);
        let own = own.take_while(|&&(other, _)| other == family);
        // A guard may be strict or not, and may test the value before or after its step.
        let stops =
            own.flat_map(|&(_, bound)| [bound.wrapping_sub(1), bound, bound.wrapping_add(1)]);
        if stops.clone().next().is_none() {
            return Lattice::Unknown;
        }
        let signed_max = range.mask() >> 1;
        let jump = |distance: &dyn Fn(u64) -> u64, limit: u64| {
            let within = stops.clone().map(distance).filter(|&steps| steps <= distance(limit));
            let steps = if falls < SHORT_FALLS { within.min() } else { within.max() };
            steps.unwrap_or(distance(limit))
        };
        let (first, last) = (range.first(), range.last());
        let (mut down, mut up) = (0, 0);
        if first != old.first() {
            down = jump(&|stop| range.distance(stop, first), signed_max + 1);
        }
        if last != old.last() {
            up = jump(&|stop| range.distance(last, stop), signed_max);
        }
        if range.span().saturating_add(down).saturating_add(up) >= range.mask() {
            return Lattice::Unknown;
        }
        let wider = Range::spanning(range.width(), first.wrapping_sub(down), last.wrapping_add(up));
        Lattice::Int(wider, certainty)
    }
}
