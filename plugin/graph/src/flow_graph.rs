//! A directed graph with one entry, and its depth-first orders.

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap, entity_impl};
use smallvec::SmallVec;

/// A node of a [`FlowGraph`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(u32);
entity_impl!(Node, "n");

#[derive(Clone, Debug, Default)]
struct Neighbours {
    preds: SmallVec<[Node; 4]>,
    succs: SmallVec<[Node; 4]>,
}

/// A flow graph. Its first node is the entry, and no edge is listed twice.
#[derive(Clone, Debug, Default)]
pub struct FlowGraph {
    nodes: PrimaryMap<Node, Neighbours>,
}

impl FlowGraph {
    /// The graph with nodes `0..len` and the given edges.
    pub fn from_edges(len: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut graph = Self { nodes: (0..len).map(|_| Neighbours::default()).collect() };
        for (from, to) in edges {
            graph.add_edge(Node::new(from), Node::new(to));
        }
        graph
    }

    pub fn add_node(&mut self) -> Node {
        self.nodes.push(Neighbours::default())
    }

    /// Adds the edge unless it is there.
    pub fn add_edge(&mut self, from: Node, to: Node) {
        if !self.has_edge(from, to) {
            self.nodes[from].succs.push(to);
            self.nodes[to].preds.push(from);
        }
    }

    pub fn has_edge(&self, from: Node, to: Node) -> bool {
        // A huge switch has many successors, but each of them has few predecessors.
        let (succs, preds) = (self.succs(from), self.preds(to));
        if succs.len() < preds.len() { succs.contains(&to) } else { preds.contains(&from) }
    }

    /// Puts a new node on the edge.
    pub fn split_edge(&mut self, from: Node, to: Node) -> Node {
        let middle = self.add_node();
        self.nodes[middle].preds.push(from);
        self.nodes[middle].succs.push(to);
        replace(&mut self.nodes[from].succs, to, middle);
        replace(&mut self.nodes[to].preds, from, middle);
        middle
    }

    pub fn entry(&self) -> Node {
        Node::new(0)
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + use<> {
        self.nodes.keys()
    }

    #[inline]
    pub fn preds(&self, node: Node) -> &[Node] {
        &self.nodes[node].preds
    }

    #[inline]
    pub fn succs(&self, node: Node) -> &[Node] {
        &self.nodes[node].succs
    }

    /// Whether code on this edge needs a block of its own.
    pub fn is_critical(&self, from: Node, to: Node) -> bool {
        self.succs(from).len() > 1 && self.preds(to).len() > 1
    }

    /// The nodes that the entry reaches, each after its successors but for back edges.
    pub fn postorder(&self) -> Vec<Node> {
        let mut order = Vec::with_capacity(self.len());
        let mut seen = EntitySet::with_capacity(self.len());
        seen.insert(self.entry());
        let mut stack = vec![(self.entry(), self.succs(self.entry()).iter())];
        while let Some((node, succs)) = stack.last_mut() {
            if let Some(&next) = succs.find(|&&succ| seen.insert(succ)) {
                stack.push((next, self.succs(next).iter()));
            } else {
                order.push(*node);
                stack.pop();
            }
        }
        order
    }

    /// The nodes that the entry reaches, each before its successors but for back edges.
    pub fn reverse_postorder(&self) -> Vec<Node> {
        let mut order = self.postorder();
        order.reverse();
        order
    }
}

fn replace(nodes: &mut [Node], old: Node, new: Node) {
    let slot = nodes.iter_mut().find(|node| **node == old);
    *slot.expect("the edge is in the graph") = new;
}
