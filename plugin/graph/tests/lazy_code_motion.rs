//! Lazy code motion on the classic examples, and against a search of every placement.

use cranelift_entity::EntityRef;
use dde_graph::dataflow::BitMatrix;
use dde_graph::lazy_code_motion::{Local, place, split_join_edges};
use dde_graph::{FlowGraph, Node};

/// A set of nodes, one bit each.
type Nodes = u32;

fn set(nodes: &[usize]) -> Nodes {
    nodes.iter().map(|node| 1 << node).sum()
}

fn has(nodes: Nodes, node: Node) -> bool {
    nodes >> node.index() & 1 == 1
}

/// A program with one expression.
#[derive(Clone, Debug)]
struct Program {
    graph: FlowGraph,
    edge_nodes: Vec<(Node, Node, Node)>,
    uses: Nodes,
    kills: Nodes,
    blocks: Nodes,
}

impl Program {
    fn new(edges: &[(usize, usize)], uses: Nodes, kills: Nodes) -> Self {
        let len = edges.iter().map(|&(from, to)| from.max(to) + 1).max().unwrap();
        let mut graph = FlowGraph::from_edges(len, edges.iter().copied());
        let edge_nodes = split_join_edges(&mut graph);
        Self { graph, edge_nodes, uses, kills, blocks: 0 }
    }

    /// Every node lies on a path from the first to the last. Loops may be irreducible.
    fn random(rng: &mut fastrand::Rng) -> Self {
        let len = rng.usize(3..8);
        let mut edges = Vec::new();
        for node in 1..len {
            edges.push((rng.usize(node.saturating_sub(2)..node), node));
        }
        for node in 0..len - 1 {
            if edges.iter().all(|&(from, _)| from != node) {
                edges.push((node, rng.usize(node + 1..len)));
            }
        }
        edges.extend((0..rng.usize(0..3)).map(|_| (rng.usize(..len - 1), rng.usize(1..len))));
        let mut some = || rng.u32(..1 << len);
        let (uses, kills, blocks) = (some(), some() & some(), some() & some() & some());
        Self { blocks, ..Self::new(&edges, uses, kills) }
    }

    fn edge(&self, from: usize, to: usize) -> Nodes {
        let found = self.edge_nodes.iter().find(|e| (e.0.index(), e.2.index()) == (from, to));
        1 << found.unwrap().1.index()
    }

    fn such_that(&self, holds: impl Fn(Node) -> bool) -> Nodes {
        self.graph.nodes().filter(|&node| holds(node)).map(|node| 1 << node.index()).sum()
    }

    /// Where the expression is computed after lazy code motion.
    fn optimised(&self) -> Nodes {
        let matrix = |nodes| BitMatrix::from_fn(self.graph.len(), 1, |n, _| has(nodes, n).into());
        let [uses, kills, blocks] = [self.uses, self.kills, self.blocks].map(matrix);
        let placement = place(&self.graph, &Local { uses, kills, blocks });
        let insert = self.such_that(|node| placement.insert.contains(node, 0));
        let replace = self.such_that(|node| placement.replace.contains(node, 0));
        let reading_the_temporary = Self { uses: replace, ..self.clone() };
        assert!(reading_the_temporary.is_correct(insert), "{self:?}");
        insert | self.uses & !replace
    }

    /// The least set that holds `start` and is closed under `step`.
    fn closure(&self, start: Nodes, step: impl Fn(Nodes, Node) -> bool) -> Nodes {
        (0..self.graph.len()).fold(start, |nodes, _| nodes | self.such_that(|n| step(nodes, n)))
    }

    /// The nodes from whose top no path ends, or is stopped, before a use.
    fn safe(&self) -> Nodes {
        let ends = self.such_that(|node| self.graph.succs(node).is_empty());
        let unsafe_nodes = self.closure((ends | self.kills | self.blocks) & !self.uses, |s, n| {
            !has(self.uses, n) && self.graph.succs(n).iter().any(|&succ| has(s, succ))
        });
        self.such_that(|node| !has(unsafe_nodes, node))
    }

    /// The nodes into which the temporary is live when it is set at `computed`.
    fn live(&self, computed: Nodes) -> Nodes {
        self.closure(self.uses & !computed, |live, node| {
            !has(computed, node) && self.graph.succs(node).iter().any(|&succ| has(live, succ))
        })
    }

    /// Whether every use finds a current value in the temporary.
    fn is_correct(&self, computed: Nodes) -> bool {
        let live = self.live(computed);
        let live_out = self.such_that(|n| self.graph.succs(n).iter().any(|&s| has(live, s)));
        !has(live, self.graph.entry()) && live_out & self.kills == 0
    }

    /// Every path from the entry to the exit that passes no node more than twice.
    fn paths(&self) -> Vec<Vec<Node>> {
        let (mut open, mut whole) = (vec![vec![self.graph.entry()]], Vec::new());
        while let Some(path) = open.pop() {
            let succs = self.graph.succs(path[path.len() - 1]);
            for succ in succs.iter().filter(|&s| path.iter().filter(|&n| n == s).count() < 2) {
                open.push([&path[..], &[*succ]].concat());
            }
            if succs.is_empty() {
                whole.push(path);
            }
        }
        whole
    }
}

const DIAMOND: &[(usize, usize)] = &[(0, 1), (0, 2), (1, 3), (2, 3)];

#[test]
fn removes_a_full_redundancy() {
    let program = Program::new(DIAMOND, set(&[1, 2, 3]), 0);
    assert_eq!(program.optimised(), set(&[1, 2]));
}

#[test]
fn removes_a_partial_redundancy() {
    let program = Program::new(DIAMOND, set(&[1, 3]), 0);
    assert_eq!(program.optimised(), set(&[1]) | program.edge(2, 3));
}

#[test]
fn hoists_an_invariant_from_a_loop_that_runs_at_least_once() {
    let program = Program::new(&[(0, 1), (1, 1), (1, 2)], set(&[1]), 0);
    assert_eq!(program.optimised(), program.edge(0, 1));
}

#[test]
fn leaves_an_invariant_in_a_loop_that_may_not_run() {
    let program = Program::new(&[(0, 1), (1, 2), (2, 1), (1, 3)], set(&[2]), 0);
    assert_eq!(program.optimised(), program.uses);
}

#[test]
fn inserts_on_a_critical_edge() {
    let program = Program::new(&[(0, 1), (0, 2), (1, 3), (2, 3), (2, 4)], set(&[1, 3]), 0);
    assert_eq!(program.optimised(), set(&[1]) | program.edge(2, 3));
}

#[test]
fn leaves_what_only_duplication_could_remove() {
    let program = Program::new(&[DIAMOND, &[(3, 4), (3, 5)]].concat(), set(&[1, 4]), 0);
    assert_eq!(program.optimised(), program.uses);
}

#[test]
fn does_not_rise_above_a_node_that_blocks() {
    let program = Program::new(&[DIAMOND, &[(3, 4)]].concat(), set(&[1, 4]), 0);
    assert_eq!(Program { blocks: set(&[3]), ..program }.optimised(), set(&[1, 4]));
}

#[test]
fn no_safe_placement_computes_less_or_lives_shorter() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut improved = 0;
    for _ in 0..600 {
        let program = Program::random(&mut rng);
        let (safe, lazy, paths) = (program.safe(), program.optimised(), program.paths());
        assert!(lazy & !safe == 0 && program.is_correct(lazy), "{program:?}");
        improved += usize::from(lazy != program.uses);

        let counts = |computed| -> Vec<usize> {
            paths.iter().map(|path| path.iter().filter(|&&n| has(computed, n)).count()).collect()
        };
        let lazy_counts = counts(lazy);
        let subsets = std::iter::successors(Some(safe), |s| Some(s.checked_sub(1)? & safe));
        for rival in subsets.filter(|&rival| program.is_correct(rival)) {
            let rival_counts = counts(rival);
            assert!(lazy_counts.iter().zip(&rival_counts).all(|(a, b)| a <= b), "{program:?}");
            if rival_counts == lazy_counts {
                assert_eq!(program.live(lazy) & !program.live(rival), 0, "{program:?}");
            }
        }
    }
    assert!(improved > 180, "only {improved} programs had any redundancy");
}

#[test]
fn a_second_run_changes_nothing() {
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..2000 {
        let program = Program::random(&mut rng);
        let once = Program { uses: program.optimised(), ..program };
        assert_eq!(once.optimised(), once.uses, "{once:?}");
    }
}
