//! Lazy code motion (Knoop, Rüthing and Steffen) as four bit-vector problems, in the form that
//! Aho, Lam, Sethi and Ullman give it.
//!
//! An expression may be computed wherever it is *anticipated*, since every path from there computes
//! it anyway. Computing it at the *earliest* such points leaves no redundancy that code motion can
//! remove; *postponing* it from there to the *latest* points keeps that, and shortens the life of
//! the temporary. A temporary that is not *used* after its node is not made.
//!
//! A node is one statement: it uses expressions first and kills them afterwards. Code goes at the
//! top of a node, so every edge into a join needs an empty node; see [`split_join_edges`].

use crate::dataflow::{Analysis, BitMatrix, Direction, Meet, Word, solve};
use crate::{FlowGraph, Node};

/// What each node does to each expression.
#[derive(Clone, Debug)]
pub struct Local {
    pub uses: BitMatrix,
    /// The node changes an operand.
    pub kills: BitMatrix,
    /// The value survives the node, but its computation must not rise above it: a division below a
    /// call that may not return, say.
    pub blocks: BitMatrix,
}

impl Local {
    pub fn new(nodes: usize, expressions: usize) -> Self {
        let empty = BitMatrix::new(nodes, expressions);
        Self { uses: empty.clone(), kills: empty.clone(), blocks: empty }
    }
}

#[derive(Debug)]
pub struct Placement {
    /// `t = e` goes at the top of the node.
    pub insert: BitMatrix,
    /// The node's own `e` becomes `t`.
    pub replace: BitMatrix,
    /// The solver's work, in applications of a transfer function.
    pub visits: usize,
}

/// Puts an empty node on every edge into a join. Returns each such edge as `(from, new, to)`.
pub fn split_join_edges(graph: &mut FlowGraph) -> Vec<(Node, Node, Node)> {
    let joins = graph.nodes().filter(|&node| graph.preds(node).len() > 1);
    let edges: Vec<_> =
        joins.flat_map(|to| graph.preds(to).iter().map(move |&from| (from, to))).collect();
    edges.into_iter().map(|(from, to)| (from, graph.split_edge(from, to), to)).collect()
}

pub fn place(graph: &FlowGraph, local: &Local) -> Placement {
    let sets = |word_of: &dyn Fn(Node, usize) -> Word| {
        BitMatrix::from_fn(graph.len(), local.uses.facts(), word_of)
    };

    let anticipated = solve(graph, &Anticipated { local });
    let available = solve(graph, &Available { local, anticipated: &anticipated.at_entry });
    let earliest = sets(&|n, i| anticipated.at_entry.word(n, i) & !available.at_entry.word(n, i));

    let postponable = solve(graph, &Postponable { local, earliest: &earliest });
    let possible = |n, i| earliest.word(n, i) | postponable.at_entry.word(n, i);
    let latest = sets(&|n, i| {
        let in_all_successors = graph.succs(n).iter().fold(Word::MAX, |x, &s| x & possible(s, i));
        possible(n, i) & (local.uses.word(n, i) | !in_all_successors)
    });

    let used = solve(graph, &Used { local, latest: &latest });
    Placement {
        insert: sets(&|n, i| latest.word(n, i) & used.at_exit.word(n, i)),
        replace: sets(&|n, i| {
            local.uses.word(n, i) & (!latest.word(n, i) | used.at_exit.word(n, i))
        }),
        visits: anticipated.visits + available.visits + postponable.visits + used.visits,
    }
}

/// Every path from here computes the expression before its operands change.
struct Anticipated<'a> {
    local: &'a Local,
}

impl Analysis for Anticipated<'_> {
    const DIRECTION: Direction = Direction::Backward;
    const MEET: Meet = Meet::Intersection;

    fn facts(&self) -> usize {
        self.local.uses.facts()
    }

    fn transfer(&self, node: Node, index: usize, x: Word) -> Word {
        let Local { uses, kills, blocks } = self.local;
        uses.word(node, index) | x & !kills.word(node, index) & !blocks.word(node, index)
    }
}

/// The expression would be available here if it were computed wherever it is anticipated.
struct Available<'a> {
    local: &'a Local,
    anticipated: &'a BitMatrix,
}

impl Analysis for Available<'_> {
    const DIRECTION: Direction = Direction::Forward;
    const MEET: Meet = Meet::Intersection;

    fn facts(&self) -> usize {
        self.local.uses.facts()
    }

    fn transfer(&self, node: Node, index: usize, x: Word) -> Word {
        (self.anticipated.word(node, index) | x) & !self.local.kills.word(node, index)
    }
}

/// Every path to here has passed an earliest point, and no use since.
struct Postponable<'a> {
    local: &'a Local,
    earliest: &'a BitMatrix,
}

impl Analysis for Postponable<'_> {
    const DIRECTION: Direction = Direction::Forward;
    const MEET: Meet = Meet::Intersection;

    fn facts(&self) -> usize {
        self.local.uses.facts()
    }

    fn transfer(&self, node: Node, index: usize, x: Word) -> Word {
        (self.earliest.word(node, index) | x) & !self.local.uses.word(node, index)
    }
}

/// Some path from here reads the temporary before it is computed again.
struct Used<'a> {
    local: &'a Local,
    latest: &'a BitMatrix,
}

impl Analysis for Used<'_> {
    const DIRECTION: Direction = Direction::Backward;
    const MEET: Meet = Meet::Union;

    fn facts(&self) -> usize {
        self.local.uses.facts()
    }

    fn transfer(&self, node: Node, index: usize, x: Word) -> Word {
        (self.local.uses.word(node, index) | x) & !self.latest.word(node, index)
    }
}
