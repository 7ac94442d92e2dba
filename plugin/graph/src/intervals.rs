//! Cocke-Allen intervals.
//!
//! The interval of a header is the largest set of nodes that is entered only through the header,
//! and in which every cycle passes through the header. The intervals of a graph are the nodes of
//! its derived graph. Deriving again and again ends in one node if and only if the graph is
//! reducible.

use cranelift_entity::EntityRef;

use crate::{FlowGraph, Node};

/// The partition of a graph's reachable nodes into intervals.
pub struct Intervals {
    /// The graph whose nodes are the intervals.
    pub derived: FlowGraph,
    interval: Vec<Option<Node>>,
    headers: Vec<Node>,
}

impl Intervals {
    pub fn new(graph: &FlowGraph) -> Self {
        let mut interval = vec![None; graph.len()];
        let mut is_reachable = vec![false; graph.len()];
        let order = graph.reverse_postorder();
        order.iter().for_each(|node| is_reachable[node.index()] = true);

        // A node joins the interval that holds all of its predecessors. In reverse postorder, a
        // predecessor that has none yet comes by a back edge, and makes the node a header.
        let mut derived = FlowGraph::default();
        let mut headers = Vec::new();
        for &node in &order {
            let preds = graph.preds(node).iter().filter(|pred| is_reachable[pred.index()]);
            let shared = preds
                .map(|pred| interval[pred.index()])
                .reduce(|a, b| a.filter(|_| a == b))
                .flatten();
            interval[node.index()] = shared.or_else(|| {
                headers.push(node);
                Some(derived.add_node())
            });
        }
        for &from in &order {
            for to in graph.succs(from) {
                if let (Some(from), Some(to)) = (interval[from.index()], interval[to.index()])
                    && from != to
                {
                    derived.add_edge(from, to);
                }
            }
        }
        Self { derived, interval, headers }
    }

    /// The interval that holds `node`, or `None` if the entry does not reach it.
    pub fn interval_of(&self, node: Node) -> Option<Node> {
        self.interval[node.index()]
    }

    pub fn header(&self, interval: Node) -> Node {
        self.headers[interval.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::post_dominators::tests::random_graph;

    fn limit_size(mut graph: FlowGraph) -> usize {
        loop {
            let derived = Intervals::new(&graph).derived;
            if derived.len() == graph.len() {
                return graph.len();
            }
            graph = derived;
        }
    }

    #[test]
    fn each_interval_is_what_its_header_grows_to() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..1000 {
            let graph = random_graph(&mut rng);
            let reachable = graph.postorder();
            let intervals = Intervals::new(&graph);
            for interval in intervals.derived.nodes() {
                let mut members = vec![intervals.header(interval)];
                while let Some(&next) = reachable.iter().find(|&&node| {
                    let mut preds = graph.preds(node).iter().filter(|p| reachable.contains(p));
                    node != graph.entry()
                        && !members.contains(&node)
                        && preds.all(|pred| members.contains(pred))
                }) {
                    members.push(next);
                }
                members.sort();
                let found = graph.nodes().filter(|&n| intervals.interval_of(n) == Some(interval));
                assert!(found.eq(members), "{graph:?}");
            }
        }
    }

    #[test]
    fn only_a_reducible_graph_derives_to_one_node() {
        let nest = FlowGraph::from_edges(4, [(0, 1), (1, 2), (2, 2), (2, 3), (3, 1)]);
        assert_eq!(limit_size(nest), 1);
        let two_entries = FlowGraph::from_edges(3, [(0, 1), (0, 2), (1, 2), (2, 1)]);
        assert_eq!(limit_size(two_entries), 3);
    }
}
