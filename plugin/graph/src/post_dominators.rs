//! The post-dominator tree, by the Semi-NCA algorithm on the reversed graph.
//!
//! The root is a virtual exit that follows every node without successors. A loop with no way out
//! gets one too, from a node that closes it, so that every node has a place in the tree.

use cranelift_entity::EntityRef;

use crate::{FlowGraph, Node};

/// The depth-first number of the virtual exit.
const ROOT: usize = 0;
const UNSEEN: usize = usize::MAX;

pub struct PostDominators {
    /// Each node after its post-dominators.
    top_down: Vec<Node>,
    parent: Vec<Option<Node>>,
    exits: Vec<Node>,
}

impl PostDominators {
    pub fn new(graph: &FlowGraph) -> Self {
        let mut search = Search::new(graph);
        let sinks = graph.nodes().filter(|&node| graph.succs(node).is_empty());
        sinks.for_each(|node| search.add_exit(node));
        if search.nodes.len() <= graph.len() {
            // In postorder, the first node of an endless region is the source of a back edge.
            let rest = graph.postorder().into_iter().chain(graph.nodes());
            rest.for_each(|node| search.add_exit(node));
        }

        let dominator = search.immediate_dominators();
        let mut parent = vec![None; graph.len()];
        for (number, node) in search.nodes.iter().enumerate().skip(1) {
            let above = dominator[number];
            parent[node.index()] = (above != ROOT).then(|| search.nodes[above]);
        }
        Self { top_down: search.nodes.split_off(1), parent, exits: search.exits }
    }

    /// The immediate post-dominator, or `None` if that is the virtual exit.
    pub fn parent(&self, node: Node) -> Option<Node> {
        self.parent[node.index()]
    }

    /// The nodes with an edge to the virtual exit.
    pub fn exits(&self) -> &[Node] {
        &self.exits
    }

    /// Every node, each after its post-dominators.
    pub fn top_down(&self) -> &[Node] {
        &self.top_down
    }
}

/// A depth-first search against the edges. Its tables go by depth-first number.
struct Search<'a> {
    graph: &'a FlowGraph,
    number: Vec<usize>,
    nodes: Vec<Node>,
    tree_parent: Vec<usize>,
    exits: Vec<Node>,
}

impl<'a> Search<'a> {
    fn new(graph: &'a FlowGraph) -> Self {
        let number = vec![UNSEEN; graph.len()];
        // The virtual exit takes a number but is no node: its slot is never read.
        let nodes = vec![graph.entry()];
        Self { graph, number, nodes, tree_parent: vec![ROOT], exits: Vec::new() }
    }

    /// Makes `exit` lead to the virtual exit, unless it already has a path there.
    fn add_exit(&mut self, exit: Node) {
        if self.number[exit.index()] != UNSEEN {
            return;
        }
        self.exits.push(exit);
        let mut stack = vec![(exit, ROOT)];
        while let Some((node, parent)) = stack.pop() {
            if self.number[node.index()] == UNSEEN {
                let number = self.nodes.len();
                self.number[node.index()] = number;
                self.nodes.push(node);
                self.tree_parent.push(parent);
                stack.extend(self.graph.preds(node).iter().map(|&pred| (pred, number)));
            }
        }
    }

    fn immediate_dominators(&self) -> Vec<usize> {
        let len = self.nodes.len();
        let mut semi = vec![ROOT; len];
        // A forest of the numbers done so far, with the least semidominator along each link.
        let mut ancestor = self.tree_parent.clone();
        let mut least: Vec<usize> = (0..len).collect();
        let mut path = Vec::new();
        for number in (1..len).rev() {
            semi[number] = self.tree_parent[number];
            for succ in self.graph.succs(self.nodes[number]) {
                let start = self.number[succ.index()];
                let mut top = start;
                while ancestor[top] > number {
                    path.push(top);
                    top = ancestor[top];
                }
                while let Some(below) = path.pop() {
                    least[below] = least[below].min(least[ancestor[below]]);
                    ancestor[below] = ancestor[top];
                }
                semi[number] = semi[number].min(least[start]);
            }
            least[number] = semi[number];
        }

        let mut dominator = self.tree_parent.clone();
        for number in 1..len {
            while dominator[number] > semi[number] {
                dominator[number] = dominator[dominator[number]];
            }
        }
        dominator
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    /// A graph of any shape: irreducible, with endless loops and unreachable nodes.
    pub(crate) fn random_graph(rng: &mut fastrand::Rng) -> FlowGraph {
        let len = rng.usize(1..14);
        let mut edges = Vec::new();
        for from in 0..len {
            if from + 1 < len && rng.u8(..4) > 0 {
                edges.push((from, from + 1));
            }
            edges.extend((0..rng.usize(..5) / 2).map(|_| (from, rng.usize(..len))));
        }
        FlowGraph::from_edges(len, edges)
    }

    /// The definition: no path from `node` to an exit avoids `above`.
    pub(crate) fn post_dominates(
        graph: &FlowGraph,
        exits: &[Node],
        above: Node,
        node: Node,
    ) -> bool {
        let (mut stack, mut seen) = (vec![node], vec![above]);
        while let Some(node) = stack.pop() {
            if !seen.contains(&node) {
                seen.push(node);
                stack.extend(graph.succs(node));
            }
        }
        !seen[1..].iter().any(|node| exits.contains(node))
    }

    #[test]
    fn agrees_with_searching_paths() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..1000 {
            let graph = random_graph(&mut rng);
            let tree = PostDominators::new(&graph);
            for node in graph.nodes() {
                let mut above: Vec<_> =
                    std::iter::successors(Some(node), |&node| tree.parent(node)).collect();
                above.sort();
                let expected =
                    graph.nodes().filter(|&n| post_dominates(&graph, tree.exits(), n, node));
                assert!(expected.eq(above), "{graph:?} at {node}");
            }
        }
    }

    #[test]
    fn an_endless_loop_exits_from_its_latch() {
        let graph = FlowGraph::from_edges(5, [(0, 1), (1, 2), (1, 3), (2, 4), (3, 4), (4, 1)]);
        let tree = PostDominators::new(&graph);
        assert_eq!(tree.exits(), [Node::new(4)]);
        assert_eq!(tree.parent(Node::new(1)), Some(Node::new(4)));
    }
}
