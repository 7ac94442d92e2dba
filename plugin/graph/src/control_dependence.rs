//! Control dependence: the reverse dominance frontier, handed out on demand.
//!
//! A node depends on the edge `x → s` when it post-dominates `s` but not strictly `x`: that is,
//! when `s` is in its subtree of the post-dominator tree and `x` is no deeper than it. The frontiers
//! together can be quadratic in size, but a marking pass needs each branch only once. So the edges
//! are kept in preorder of `s` under a tree of least depths, and each is removed when it is found.

use std::ops::Range;

use cranelift_entity::EntityRef;

use crate::{FlowGraph, Node, PostDominators};

const TAKEN: u32 = u32::MAX;

pub struct ControlDependence {
    depth: Vec<u32>,
    /// For each node, the edges that end in its subtree.
    edges_below: Vec<Range<usize>>,
    sources: Vec<Node>,
    /// A heap-shaped tree over the edges: the least depth of a source that is not yet taken.
    least_depth: Vec<u32>,
    stack: Vec<usize>,
}

impl ControlDependence {
    pub fn new(graph: &FlowGraph, tree: &PostDominators) -> Self {
        let deciding = |to: Node| {
            graph.preds(to).iter().copied().filter(move |&from| tree.parent(from) != Some(to))
        };
        let mut count = vec![0; graph.len()];
        for &node in tree.top_down().iter().rev() {
            count[node.index()] += deciding(node).count();
            if let Some(parent) = tree.parent(node) {
                count[parent.index()] += count[node.index()];
            }
        }
        let roots = graph.nodes().filter(|&node| tree.parent(node).is_none());
        let total: usize = roots.map(|node| count[node.index()]).sum();

        // A node's range grows as its children take their shares, and ends up `count` long.
        let mut depth = vec![0; graph.len()];
        let mut edges_below = vec![0..0; graph.len()];
        let mut sources = vec![graph.entry(); total];
        let mut roots_end = 0;
        for &node in tree.top_down() {
            let free = match tree.parent(node) {
                Some(parent) => {
                    depth[node.index()] = depth[parent.index()] + 1;
                    &mut edges_below[parent.index()].end
                }
                None => &mut roots_end,
            };
            let mut own = *free..*free;
            *free += count[node.index()];
            for from in deciding(node) {
                sources[own.end] = from;
                own.end += 1;
            }
            edges_below[node.index()] = own;
        }

        let mut least_depth = vec![TAKEN; total];
        least_depth.extend(sources.iter().map(|from| depth[from.index()]));
        for index in (1..total).rev() {
            least_depth[index] = least_depth[2 * index].min(least_depth[2 * index + 1]);
        }
        Self { depth, edges_below, sources, least_depth, stack: Vec::new() }
    }

    /// Calls `found` with the source of each edge on which `node` depends, but for the edges that
    /// an earlier call took.
    pub fn take_branches_of(&mut self, node: Node, mut found: impl FnMut(Node)) {
        let leaves = self.sources.len();
        let edges = &self.edges_below[node.index()];
        let (mut low, mut high) = (edges.start + leaves, edges.end + leaves);
        while low < high {
            self.stack.extend((low % 2 == 1).then_some(low));
            self.stack.extend((high % 2 == 1).then_some(high - 1));
            (low, high) = (low.div_ceil(2), high / 2);
        }
        while let Some(index) = self.stack.pop() {
            if self.least_depth[index] > self.depth[node.index()] {
                continue;
            }
            if index < leaves {
                self.stack.extend([2 * index, 2 * index + 1]);
            } else {
                found(self.sources[index - leaves]);
                self.take(index);
            }
        }
    }

    fn take(&mut self, mut index: usize) {
        self.least_depth[index] = TAKEN;
        while index > 1 {
            index /= 2;
            let least = self.least_depth[2 * index].min(self.least_depth[2 * index + 1]);
            if std::mem::replace(&mut self.least_depth[index], least) == least {
                break;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::post_dominators::tests::{post_dominates, random_graph};

    #[test]
    fn hands_out_each_edge_of_the_definition_once() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..1000 {
            let graph = random_graph(&mut rng);
            let tree = PostDominators::new(&graph);
            let covers = |above, node| post_dominates(&graph, tree.exits(), above, node);
            let mut dependence = ControlDependence::new(&graph, &tree);
            let mut edges: Vec<_> = graph
                .nodes()
                .flat_map(|from| graph.succs(from).iter().map(move |&to| (from, to)))
                .collect();
            let mut nodes: Vec<_> = graph.nodes().collect();
            rng.shuffle(&mut nodes);
            for node in nodes {
                let depends = |&mut (from, to): &mut (Node, Node)| {
                    covers(node, to) && (node == from || !covers(node, from))
                };
                let expected: Vec<_> = edges.extract_if(.., depends).map(|edge| edge.0).collect();
                let mut found = Vec::new();
                dependence.take_branches_of(node, |branch| found.push(branch));
                found.sort();
                assert_eq!(found, expected, "{graph:?} at {node}");
            }
        }
    }
}
