//! The cache behind the demand-driven queries, and the walk of the query in progress.
//!
//! A query is true unless some path answers "false". It spreads depth first, so that a failure also
//! settles every node on the path to it. One table serves all targets in turn, so a target costs
//! only the nodes that it visits.

use cranelift_entity::SecondaryMap;
use dde_graph::Node;

use crate::llvm::Inst;

/// What is known of one node for the current target.
#[derive(Clone, Default)]
pub struct Answers {
    pub locdelayed: Option<Option<Inst>>,
    pub locblocked: Option<Option<Inst>>,
    pub up_safe: Option<bool>,
    pub dead: Option<bool>,
    pub done: bool,
    pub ndelayed: bool,
    target: u64,
    /// The last query to visit the node: the paper's `query[n]`, which so needs no clearing.
    query: u64,
}

#[derive(Default)]
pub struct Memo {
    answers: SecondaryMap<Node, Answers>,
    target: u64,
    query: u64,
    /// The path from the query's start, with the number of neighbours already tried at each node.
    worklist: Vec<(Node, usize)>,
    visited: Vec<Node>,
}

impl Memo {
    /// Begins the next target.
    pub fn clear(&mut self) {
        self.target += 1;
    }

    pub fn at(&mut self, node: Node) -> &mut Answers {
        let answers = &mut self.answers[node];
        if answers.target != self.target {
            *answers = Answers { target: self.target, ..Answers::default() };
        }
        answers
    }

    /// Begins the next query.
    pub fn ask(&mut self, start: Node) {
        self.query += 1;
        self.worklist.clear();
        self.visited.clear();
        self.propagate_to(start);
    }

    /// The next pair of a visited node and a neighbour of it.
    pub fn next<'g>(&mut self, neighbours: impl Fn(Node) -> &'g [Node]) -> Option<(Node, Node)> {
        loop {
            let (node, tried) = self.worklist.last_mut()?;
            if let Some(&neighbour) = neighbours(*node).get(*tried) {
                *tried += 1;
                return Some((*node, neighbour));
            }
            self.worklist.pop();
        }
    }

    pub fn has_visited(&self, node: Node) -> bool {
        self.answers[node].query == self.query
    }

    /// Has the query go on to the node, unless it has been there: the paper's test and setting of `query`.
    pub fn propagate_to(&mut self, node: Node) {
        if !self.has_visited(node) {
            self.at(node).query = self.query;
            self.worklist.push((node, 0));
            self.visited.push(node);
        }
    }

    /// Answers no, and caches that for the nodes on the way to the one that refused.
    pub fn fail(&mut self, answer: impl Fn(&mut Answers) -> &mut Option<bool>) -> bool {
        self.worklist.iter().for_each(|&(node, _)| *answer(&mut self.answers[node]) = Some(false));
        false
    }

    /// Answers yes, and caches that for every node that the query has visited.
    pub fn succeed(&mut self, answer: impl Fn(&mut Answers) -> &mut Option<bool>) -> bool {
        self.visited.iter().for_each(|&node| *answer(&mut self.answers[node]) = Some(true));
        true
    }
}
