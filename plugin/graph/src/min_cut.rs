//! Minimum cuts of a flow network, by Dinic's algorithm.
//!
//! A placement of code is a cut between where it may start and where it must have run, and the
//! cheapest placement is a minimum cut when capacities are execution frequencies.

use cranelift_entity::{EntityRef, EntitySet};

use crate::Node;

/// The capacity of an arc that no cut may cross. Finite capacities must sum to less.
pub const UNCUTTABLE: u64 = u64::MAX / 2;

/// Room for these spares most networks the growing of their tables.
const USUAL_NODES: usize = 32;
const USUAL_ARCS: usize = 40;

const NO_ARC: usize = usize::MAX;
const UNREACHED: u32 = u32::MAX;

/// Which of several minimum cuts to take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tie {
    NearSource,
    NearSink,
}

/// Arcs come in pairs: `index ^ 1` is the reverse of `index`.
struct Arc {
    to: usize,
    residual: u64,
    next: usize,
}

pub struct Network {
    first_arc: Vec<usize>,
    arcs: Vec<Arc>,
}

pub struct Cut {
    /// The sum of the capacities that cross; [`UNCUTTABLE`] if there is no finite cut.
    pub capacity: u64,
    source_side: EntitySet<Node>,
}

impl Cut {
    pub fn is_on_source_side(&self, node: Node) -> bool {
        self.source_side.contains(node)
    }

    pub fn crosses(&self, from: Node, to: Node) -> bool {
        self.is_on_source_side(from) && !self.is_on_source_side(to)
    }
}

impl Default for Network {
    /// The network of a source and a sink alone.
    fn default() -> Self {
        let mut first_arc = Vec::with_capacity(USUAL_NODES);
        first_arc.extend([NO_ARC; 2]);
        Self { first_arc, arcs: Vec::with_capacity(USUAL_ARCS) }
    }
}

impl Network {
    pub fn source(&self) -> Node {
        Node::new(0)
    }

    pub fn sink(&self) -> Node {
        Node::new(1)
    }

    pub fn add_node(&mut self) -> Node {
        self.first_arc.push(NO_ARC);
        Node::new(self.first_arc.len() - 1)
    }

    pub fn add_arc(&mut self, from: Node, to: Node, capacity: u64) {
        for (from, to, residual) in [(from, to, capacity.min(UNCUTTABLE)), (to, from, 0)] {
            let next = std::mem::replace(&mut self.first_arc[from.index()], self.arcs.len());
            self.arcs.push(Arc { to: to.index(), residual, next });
        }
    }

    pub fn min_cut(mut self, tie: Tie) -> Cut {
        let (source, sink) = (self.source().index(), self.sink().index());
        let mut capacity = 0;
        let mut level = self.distances(source, false);
        while capacity < UNCUTTABLE && level[sink] != UNREACHED {
            capacity += self.push_blocking_flow(&level, UNCUTTABLE - capacity);
            level = self.distances(source, false);
        }

        let from_sink = tie == Tie::NearSink;
        let distances = if from_sink { self.distances(sink, true) } else { level };
        let mut source_side = EntitySet::with_capacity(distances.len());
        for (index, distance) in distances.into_iter().enumerate() {
            if (distance == UNREACHED) == from_sink {
                source_side.insert(Node::new(index));
            }
        }
        Cut { capacity, source_side }
    }

    /// Breadth-first distances from `start` (or to it, if `backward`) over unsaturated arcs.
    fn distances(&self, start: usize, backward: bool) -> Vec<u32> {
        let mut distance = vec![UNREACHED; self.first_arc.len()];
        distance[start] = 0;
        let mut queue = Vec::with_capacity(distance.len());
        queue.push(start);
        let mut next = 0;
        while let Some(&node) = queue.get(next) {
            next += 1;
            let mut index = self.first_arc[node];
            while let Some(arc) = self.arcs.get(index) {
                let residual = self.arcs[index ^ usize::from(backward)].residual;
                if residual > 0 && distance[arc.to] == UNREACHED {
                    distance[arc.to] = distance[node] + 1;
                    queue.push(arc.to);
                }
                index = arc.next;
            }
        }
        distance
    }

    /// Saturates every shortest path, or stops at `limit`. Returns the flow added.
    fn push_blocking_flow(&mut self, level: &[u32], limit: u64) -> u64 {
        let (source, sink) = (self.source().index(), self.sink().index());
        let mut current = self.first_arc.clone();
        let mut path: Vec<usize> = Vec::with_capacity(level[sink] as usize);
        let mut pushed = 0;
        while pushed < limit {
            let node = path.last().map_or(source, |&index| self.arcs[index].to);
            if node == sink {
                let residuals = path.iter().map(|&index| self.arcs[index].residual);
                let flow = residuals.fold(limit - pushed, u64::min);
                for &index in &path {
                    self.arcs[index].residual -= flow;
                    self.arcs[index ^ 1].residual += flow;
                }
                pushed += flow;
                let open = path.iter().take_while(|&&index| self.arcs[index].residual > 0);
                path.truncate(open.count());
            } else if let Some(arc) = self.arcs.get(current[node]) {
                if arc.residual > 0 && level[arc.to] == level[node] + 1 {
                    path.push(current[node]);
                } else {
                    current[node] = arc.next;
                }
            } else if let Some(dead_end) = path.pop() {
                current[self.arcs[dead_end ^ 1].to] = self.arcs[dead_end].next;
            } else {
                break;
            }
        }
        pushed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_trying_every_cut() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let len = rng.usize(2..8);
            let arcs: Vec<_> = (0..rng.usize(0..16))
                .map(|_| (rng.usize(..len), rng.usize(..len), rng.u64(0..5)))
                .collect();
            let capacity_of = |side: usize| -> u64 {
                let crossing =
                    arcs.iter().filter(|(from, to, _)| side >> from & 1 > side >> to & 1);
                crossing.map(|arc| arc.2).sum()
            };
            let sides = (0..1usize << len).filter(|side| side & 3 == 1);
            let least = sides.clone().map(capacity_of).min().unwrap();
            let minimal = sides.filter(|&side| capacity_of(side) == least);

            for (tie, expected) in [
                (Tie::NearSource, minimal.clone().reduce(|a, b| a & b)),
                (Tie::NearSink, minimal.reduce(|a, b| a | b)),
            ] {
                let mut network = Network::default();
                for _ in 2..len {
                    network.add_node();
                }
                for &(from, to, capacity) in &arcs {
                    network.add_arc(Node::new(from), Node::new(to), capacity);
                }
                let cut = network.min_cut(tie);
                let side =
                    (0..len).filter(|&n| cut.is_on_source_side(Node::new(n))).map(|n| 1 << n).sum();
                assert_eq!((cut.capacity, Some(side)), (least, expected));
            }
        }
    }

    #[test]
    fn reports_that_no_finite_cut_exists() {
        let mut network = Network::default();
        for _ in 0..5 {
            network.add_arc(network.source(), network.sink(), UNCUTTABLE);
        }
        assert_eq!(network.min_cut(Tie::NearSource).capacity, UNCUTTABLE);
    }
}
