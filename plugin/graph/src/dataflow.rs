//! The bit-vector dataflow solver that the passes share.
//!
//! An [`Analysis`] is only its equations. Facts do not depend on each other, so [`solve`] takes one
//! machine word of them at a time: a word that has settled is not visited again because another
//! has not. Each word starts at the top of its lattice and falls to the greatest fixed point.
//!
//! Nodes that the entry does not reach take no part, and their sets are empty. A loop with no way
//! out meets no boundary: a backward intersection holds there whatever the loop does not kill.

use cranelift_entity::EntityRef;
use fixedbitset::FixedBitSet;

pub use crate::bit_matrix::{BitMatrix, Word};
use crate::{FlowGraph, Node};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Direction {
    Forward,
    Backward,
}

/// How the facts of several paths combine.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Meet {
    /// True on all paths.
    Intersection,
    /// True on some path.
    Union,
}

pub trait Analysis {
    const DIRECTION: Direction;
    const MEET: Meet;

    /// How many facts there are.
    fn facts(&self) -> usize;

    /// Word `index` of what holds before the entry or, going backward, after a node that has no
    /// successor.
    fn boundary(&self, _node: Node, _index: usize) -> Word {
        0
    }

    /// Word `index` of what holds on the far side of `node`, given `x` on the near side. It must be
    /// monotone in `x`.
    fn transfer(&self, node: Node, index: usize, x: Word) -> Word;
}

/// What holds at the top and at the bottom of each node, whichever way the facts flowed.
pub struct Solution {
    pub at_entry: BitMatrix,
    pub at_exit: BitMatrix,
    /// How many times a transfer function was applied: the work done.
    pub visits: usize,
}

pub fn solve<A: Analysis>(graph: &FlowGraph, analysis: &A) -> Solution {
    let forward = A::DIRECTION == Direction::Forward;
    let order = if forward { graph.reverse_postorder() } else { graph.postorder() };
    let upstream = |node| if forward { graph.preds(node) } else { graph.succs(node) };
    let downstream = |node| if forward { graph.succs(node) } else { graph.preds(node) };
    let is_boundary =
        |node| if forward { node == graph.entry() } else { upstream(node).is_empty() };
    let meet = |a: Word, b: Word| if A::MEET == Meet::Union { a | b } else { a & b };

    let mut rank = vec![None; graph.len()];
    for (position, node) in order.iter().enumerate() {
        rank[node.index()] = Some(position);
    }

    let mut near = BitMatrix::new(graph.len(), analysis.facts());
    let mut far = near.clone();
    let mut worklist = Worklist::new(order.len());
    let mut visits = 0;
    for index in 0..near.words_per_node() {
        let all = near.full_word(index);
        let top = if A::MEET == Meet::Union { 0 } else { all };
        let (near, far) = (near.column_mut(index), far.column_mut(index));
        far.fill(top);
        worklist.fill();
        while let Some(position) = worklist.pop() {
            let node = order[position];
            let start = if is_boundary(node) { analysis.boundary(node, index) & all } else { top };
            let x = upstream(node).iter().fold(start, |x, other| meet(x, far[other.index()]));
            near[node.index()] = x;
            let result = analysis.transfer(node, index, x) & all;
            visits += 1;
            if std::mem::replace(&mut far[node.index()], result) != result {
                worklist.extend(downstream(node).iter().filter_map(|other| rank[other.index()]));
            }
        }
        for (word, _) in far.iter_mut().zip(&rank).filter(|(_, rank)| rank.is_none()) {
            *word = 0;
        }
    }

    let (at_entry, at_exit) = if forward { (near, far) } else { (far, near) };
    Solution { at_entry, at_exit, visits }
}

/// Positions in the order of the flow, handed out in sweeps from first to last.
struct Worklist {
    pending: FixedBitSet,
    count: usize,
    next: usize,
}

impl Worklist {
    fn new(len: usize) -> Self {
        Self { pending: FixedBitSet::with_capacity(len), count: 0, next: 0 }
    }

    fn fill(&mut self) {
        self.pending.insert_range(..);
        self.count = self.pending.len();
        self.next = 0;
    }

    fn extend(&mut self, positions: impl Iterator<Item = usize>) {
        for position in positions {
            self.count += usize::from(!self.pending.put(position));
        }
    }

    fn pop(&mut self) -> Option<usize> {
        self.count = self.count.checked_sub(1)?;
        let mut sweep = (self.next..self.pending.len()).chain(0..self.next);
        let position = sweep.find(|&position| self.pending[position])?;
        self.pending.remove(position);
        self.next = position + 1;
        Some(position)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct GenKill<const FORWARD: bool, const UNION: bool> {
        generated: BitMatrix,
        killed: BitMatrix,
    }

    impl<const FORWARD: bool, const UNION: bool> Analysis for GenKill<FORWARD, UNION> {
        const DIRECTION: Direction = if FORWARD { Direction::Forward } else { Direction::Backward };
        const MEET: Meet = if UNION { Meet::Union } else { Meet::Intersection };

        fn facts(&self) -> usize {
            self.generated.facts()
        }

        fn transfer(&self, node: Node, index: usize, x: Word) -> Word {
            self.generated.word(node, index) | x & !self.killed.word(node, index)
        }
    }

    /// Checks the solver against the definition: a search for one path that decides the fact.
    fn agrees_with_searching_paths<const FORWARD: bool, const UNION: bool>() {
        let mut rng = fastrand::Rng::with_seed(7);
        for _ in 0..100 {
            let (len, facts) = (rng.usize(1..10), rng.usize(0..140));
            let edges: Vec<_> =
                (0..2 * len).map(|_| (rng.usize(..len), rng.usize(..len))).collect();
            let graph = FlowGraph::from_edges(len, edges);
            let mut sets = [(); 2].map(|()| BitMatrix::new(len, facts));
            for _ in 0..len * facts / 2 {
                sets[rng.usize(..2)].insert(Node::new(rng.usize(..len)), rng.usize(..facts));
            }
            let [generated, killed] = sets;
            let analysis = GenKill::<FORWARD, UNION> { generated, killed };
            let solution = solve(&graph, &analysis);
            let far = if FORWARD { &solution.at_exit } else { &solution.at_entry };

            let reachable = graph.postorder();
            let some_path_gives = |wanted: bool, start: Node, fact: usize| {
                let (mut stack, mut seen) = (vec![start], vec![start]);
                while let Some(node) = stack.pop() {
                    let generated = analysis.generated.contains(node, fact);
                    if generated || analysis.killed.contains(node, fact) {
                        if generated == wanted {
                            return true;
                        }
                        continue;
                    }
                    let upstream = if FORWARD { graph.preds(node) } else { graph.succs(node) };
                    if !wanted && if FORWARD { node == graph.entry() } else { upstream.is_empty() }
                    {
                        return true;
                    }
                    for other in upstream {
                        if reachable.contains(other) && !seen.contains(other) {
                            seen.push(*other);
                            stack.push(*other);
                        }
                    }
                }
                false
            };
            for node in graph.nodes() {
                let holds = |&fact: &usize| {
                    reachable.contains(&node) && some_path_gives(UNION, node, fact) == UNION
                };
                assert!(far.row(node).eq((0..facts).filter(holds)), "{graph:?} at {node}");
            }
        }
    }

    #[test]
    fn solves_forward_problems() {
        agrees_with_searching_paths::<true, true>();
        agrees_with_searching_paths::<true, false>();
    }

    #[test]
    fn solves_backward_problems() {
        agrees_with_searching_paths::<false, true>();
        agrees_with_searching_paths::<false, false>();
    }
}
