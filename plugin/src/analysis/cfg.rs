//! The control flow graph that passes work on: a view of the reachable blocks, with dense ids.
//!
//! Nodes are numbered in reverse postorder, and a node that splits an edge takes the next number.
//! The view follows its own edge splits; any other change to the control flow outdates it.

use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::ops::{Deref, Range};

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap, SecondaryMap};
use dde_graph::{FlowGraph, Node};
use inkwell::IntPredicate;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::budget::{Budget, Budgeted};
use super::walk::small_closure;
use crate::llvm::{self, Block, CallTraits, Function, Inst, Opcode, Value};

pub struct Cfg {
    pub function: Function,
    graph: FlowGraph,
    blocks: PrimaryMap<Node, Block>,
    nodes: FxHashMap<Block, Node>,
    dominance: OnceCell<SecondaryMap<Node, Dominance>>,
    frequencies: OnceCell<PrimaryMap<Node, f64>>,
    reaches_an_exit: OnceCell<EntitySet<Node>>,
    /// The probabilities of the edges out of each node that has been asked about.
    odds: RefCell<FxHashMap<(Node, Node), f64>>,
}

/// A node dominates those whose `position` lies in its `reach`: a walk of the dominator tree.
#[derive(Clone, Default)]
struct Dominance {
    position: u32,
    reach: Range<u32>,
}

impl Deref for Cfg {
    type Target = FlowGraph;

    fn deref(&self) -> &FlowGraph {
        &self.graph
    }
}

impl Cfg {
    pub fn new(function: Function) -> Self {
        let Search { mut nodes, postorder, targets } = Search::of(function);
        let mut blocks = PrimaryMap::with_capacity(postorder.len());
        let mut renamed = vec![Node::new(0); postorder.len()];
        for visit in postorder.iter().rev() {
            renamed[visit.node.index()] = blocks.push(visit.block);
        }
        nodes.values_mut().for_each(|node| *node = renamed[node.index()]);
        let mut graph = FlowGraph::from_edges(blocks.len(), []);
        for (from, visit) in blocks.keys().zip(postorder.iter().rev()) {
            for (_, to) in &targets[visit.edges.clone()] {
                graph.add_edge(from, renamed[to.index()]);
            }
        }
        Self {
            function,
            graph,
            blocks,
            nodes,
            dominance: OnceCell::new(),
            frequencies: OnceCell::new(),
            reaches_an_exit: OnceCell::new(),
            odds: RefCell::default(),
        }
    }

    /// Makes the view anew, after an edit to the control flow. LLVM's analyses will follow, and the
    /// budget pays for them too.
    pub fn renew(&mut self, budget: &Budget) -> Budgeted<()> {
        const STEPS_PER_NODE: usize = 20;
        *self = Self::new(self.function);
        budget.spend(STEPS_PER_NODE * self.len())
    }

    /// The view of a function whose loops may be copied, bypassed and nested: every block is reachable,
    /// a phi can carry every value, and no call depends on which threads arrive at it together.
    pub fn to_reshape(function: Function) -> Option<Self> {
        let is_ordinary = |inst: Inst| {
            (inst.ty().is_void() || inst.ty().is_data())
                && !inst.call_traits().contains(CallTraits::CONVERGENT)
        };
        let this = function.insts().all(is_ordinary).then(|| Self::new(function))?;
        this.unreachable_blocks().is_empty().then_some(this)
    }

    pub fn block(&self, node: Node) -> Block {
        self.blocks[node]
    }

    /// The instructions of all nodes, in reverse postorder.
    pub fn insts(&self) -> impl Iterator<Item = Inst> {
        self.blocks.values().flat_map(|block| block.insts())
    }

    pub fn insts_in(&self, nodes: &[Node]) -> impl Iterator<Item = Inst> {
        nodes.iter().flat_map(|&node| self.block(node).insts())
    }

    /// `None` for an unreachable block.
    pub fn node(&self, block: Block) -> Option<Node> {
        self.nodes.get(&block).copied()
    }

    /// The function's blocks that have no node.
    pub fn unreachable_blocks(&self) -> Vec<Block> {
        self.function.blocks().filter(|&block| self.node(block).is_none()).collect()
    }

    pub fn node_of(&self, inst: Inst) -> Option<Node> {
        self.node(inst.block())
    }

    /// Every node dominates itself.
    pub fn dominates(&self, upper: Node, lower: Node) -> bool {
        let dominance = self.dominance();
        upper == lower || dominance[upper].reach.contains(&dominance[lower].position)
    }

    /// A preorder of the dominator tree, with siblings in reverse postorder. No edge may have been split.
    pub fn dominator_preorder(&self) -> Vec<Node> {
        let mut order: Vec<Node> = self.nodes().collect();
        order.sort_unstable_by_key(|&node| self.dominance()[node].position);
        order
    }

    fn dominance(&self) -> &SecondaryMap<Node, Dominance> {
        self.dominance.get_or_init(|| {
            let order = self.reverse_postorder();
            let parent =
                |node: Node| self.immediate_dominator(node).expect("only the entry has none");
            let parents: Vec<(Node, Node)> =
                order[1..].iter().map(|&node| (node, parent(node))).collect();
            let mut size: SecondaryMap<Node, u32> = SecondaryMap::with_default(1);
            size.resize(self.len());
            for &(node, parent) in parents.iter().rev() {
                size[parent] += size[node];
            }
            // Each `reach` starts as the node alone, and grows as its children are placed.
            let mut dominance: SecondaryMap<Node, Dominance> = SecondaryMap::new();
            dominance.resize(self.len());
            dominance[self.entry()].reach = 0..1;
            for (node, parent) in parents {
                let siblings = &mut dominance[parent].reach;
                let position = siblings.end;
                siblings.end += size[node];
                dominance[node] = Dominance { position, reach: position..position + 1 };
            }
            dominance
        })
    }

    pub fn immediate_dominator(&self, node: Node) -> Option<Node> {
        self.node(self.function.immediate_dominator(self.block(node))?)
    }

    /// The node and the nodes that dominate it, the nearest first.
    pub fn dominators(&self, node: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(Some(node), move |&it| self.immediate_dominator(it))
    }

    /// The edges that lead back to an earlier node. Every cycle has one; after a split there may be more.
    pub fn retreating_edges(&self) -> impl Iterator<Item = (Node, Node)> {
        self.nodes().flat_map(move |from| {
            self.succs(from).iter().filter(move |&&to| to <= from).map(move |&to| (from, to))
        })
    }

    /// Whether a retreating edge leads to the node.
    pub fn heads_a_cycle(&self, node: Node) -> bool {
        self.preds(node).iter().any(|&pred| pred >= node)
    }

    /// The sources of the back edges to the node.
    pub fn latches(&self, header: Node) -> impl Iterator<Item = Node> {
        self.preds(header).iter().copied().filter(move |&pred| self.dominates(header, pred))
    }

    /// What may run between the last run of `upper` and `lower`. `None` unless `upper` is on every way
    /// there, within so many instructions.
    pub fn between(&self, upper: Inst, lower: Inst, most: usize) -> Option<Vec<Inst>> {
        let above = |inst: Inst| {
            let ends =
                self.preds(self.node_of(inst)?).iter().map(|&it| self.block(it).terminator());
            let above = inst.previous().map_or_else(|| ends.collect(), |previous| vec![previous]);
            (!above.is_empty()).then(|| Vec::from_iter(above.into_iter().filter(|&it| it != upper)))
        };
        Some(small_closure(&above(lower)?, most, above)?.into_vec())
    }

    pub fn has_cycle(&self) -> bool {
        self.retreating_edges().next().is_some()
    }

    /// The nodes that lie between the ends of a retreating edge, as every node of a cycle does.
    pub fn maybe_in_cycle(&self) -> EntitySet<Node> {
        let mut last_source = vec![None; self.len()];
        self.retreating_edges().for_each(|(from, to)| last_source[to.index()] = Some(from));
        let (mut nodes, mut until) = (EntitySet::new(), None);
        for node in self.nodes() {
            until = until.max(last_source[node.index()]);
            if Some(node) <= until {
                nodes.insert(node);
            }
        }
        nodes
    }

    /// The nodes that can be reached from `start` through those that are admitted, nearest first. Each
    /// is asked about once.
    pub fn closure<'a>(
        &self,
        start: impl IntoIterator<Item = Node>,
        next: impl Fn(Node) -> &'a [Node],
        mut is_admitted: impl FnMut(Node) -> bool,
    ) -> EntitySet<Node> {
        let (mut seen, mut admitted) = (EntitySet::with_capacity(self.len()), EntitySet::new());
        let mut queue = VecDeque::from_iter(start);
        while let Some(node) = queue.pop_front() {
            if seen.insert(node) && is_admitted(node) {
                admitted.insert(node);
                queue.extend(next(node));
            }
        }
        admitted
    }

    /// The header of the innermost natural loop around the node.
    pub fn loop_header(&self, node: Node) -> Option<Node> {
        self.node(self.function.loop_header(self.block(node))?)
    }

    /// Runs of the node for each run of the entry, from the profile or else from LLVM's guesses.
    pub fn frequency(&self, node: Node) -> f64 {
        let of_block = |&block: &Block| self.function.block_frequency(block);
        self.frequencies.get_or_init(|| self.blocks.values().map(of_block).collect())[node]
    }

    pub fn edge_frequency(&self, from: Node, to: Node) -> f64 {
        if self.succs(from).len() == 1 {
            return self.frequency(from);
        }
        if self.preds(to).len() == 1 {
            return self.frequency(to);
        }
        let mut odds = self.odds.borrow_mut();
        if !odds.contains_key(&(from, to)) {
            let block = self.block(from);
            for (index, next) in (0..).zip(block.successors()) {
                *odds.entry((from, self.nodes[&next])).or_default() +=
                    self.function.successor_probability(block, index);
            }
        }
        self.frequency(from) * odds[&(from, to)]
    }

    /// Whether the function never ends once it is here. A node that splits an edge goes by its end.
    pub fn is_endless(&self, node: Node) -> bool {
        let exits = self.nodes().filter(|&node| self.succs(node).is_empty());
        let reaches = self
            .reaches_an_exit
            .get_or_init(|| self.closure(exits, |node| self.preds(node), |_| true));
        !reaches.contains(node) && !self.succs(node).iter().any(|&next| reaches.contains(next))
    }

    /// The `==` or `!=` that the node branches on, and where it goes if the two sides are equal.
    pub fn equality_test(&self, node: Node) -> Option<(Inst, Node)> {
        let branch = self.block(node).terminator();
        let test = branch.condition().filter(|_| branch.opcode() == Opcode::Br)?.as_inst()?;
        match (test.int_predicate()?, self.succs(node)) {
            (IntPredicate::EQ, &[equal, _]) | (IntPredicate::NE, &[_, equal]) => {
                Some((test, equal))
            }
            _ => None,
        }
    }

    /// The load that the node's branch compares with a value, that value, and where it goes if they are equal.
    pub fn tested_load(&self, node: Node) -> Option<(Inst, Value, Node)> {
        let branch = self.block(node).terminator();
        let test = branch.condition().filter(|_| branch.opcode() == Opcode::Br)?.as_inst()?;
        let load = test.operands().next()?.as_inst().filter(|it| it.opcode() == Opcode::Load)?;
        let &[_, otherwise] = self.succs(node) else { return None };
        let is_bit = |range: llvm::Range| (range.first(), range.last()) == (0, 1);
        match self.equality_test(node) {
            _ if self.succs(node)[0] == otherwise => None,
            Some((_, equal)) => Some((load, test.operand(1), equal)),
            None => (test.opcode() == Opcode::Trunc && load.declared_range().is_some_and(is_bit))
                .then(|| (load, load.ty().zero(), otherwise)),
        }
    }

    /// Where the pointer's own block goes if the pointer is null, and the test that says so.
    pub fn null_check(&self, pointer: Inst) -> Option<(Inst, Node)> {
        let is_for_null = |test: Inst| test.operand(0) == *pointer && test.operand(1).is_zero();
        self.equality_test(self.node_of(pointer)?).filter(|&(test, _)| is_for_null(test))
    }

    /// Whether the edge can take a block of its own. Unwind edges, computed gotos and `asm goto`
    /// cannot.
    pub fn can_split(&self, from: Node, to: Node) -> bool {
        let opcode = self.block(from).terminator().opcode();
        matches!(opcode, Opcode::Br | Opcode::Switch | Opcode::Invoke)
            && !self.block(to).is_eh_pad()
    }

    /// Puts a block on a critical edge.
    pub fn split_edge(&mut self, from: Node, to: Node) -> Node {
        assert!(self.is_critical(from, to) && self.can_split(from, to));
        let leads_alone = self.dominance.get().is_some()
            && self.preds(to).iter().all(|&pred| pred == from || self.dominates(to, pred));

        let frequency = self.frequencies.get().map(|_| self.edge_frequency(from, to));

        let block = self.function.split_edge(self.block(from), self.block(to));
        let middle = self.graph.split_edge(from, to);
        self.blocks.push(block);
        self.nodes.insert(block, middle);

        if let Some(dominance) = self.dominance.get_mut() {
            let reach = if leads_alone { dominance[to].reach.clone() } else { 0..0 };
            dominance[middle] = Dominance { position: dominance[from].position, reach };
        }
        if let Some((frequencies, frequency)) = self.frequencies.get_mut().zip(frequency) {
            frequencies.push(frequency);
        }
        middle
    }
}

/// A depth-first search of the blocks, which numbers them as it finds them.
struct Search {
    nodes: FxHashMap<Block, Node>,
    postorder: Vec<Visit>,
    /// The far end of each edge.
    targets: Vec<(Block, Node)>,
}

struct Visit {
    block: Block,
    node: Node,
    edges: Range<usize>,
}

impl Search {
    fn of(function: Function) -> Self {
        let count = function.blocks().count();
        let mut this = Self {
            nodes: FxHashMap::with_capacity_and_hasher(count, FxBuildHasher),
            postorder: Vec::with_capacity(count),
            targets: Vec::with_capacity(2 * count),
        };
        this.nodes.insert(function.entry(), Node::new(0));
        let mut stack = vec![this.enter(function.entry(), Node::new(0))];
        while let Some((_, untried)) = stack.last_mut() {
            let Some(edge) = untried.next() else {
                this.postorder.extend(stack.pop().map(|(visit, _)| visit));
                continue;
            };
            let (block, fresh) = (this.targets[edge].0, Node::new(this.nodes.len()));
            let node = *this.nodes.entry(block).or_insert(fresh);
            this.targets[edge].1 = node;
            if node == fresh {
                stack.push(this.enter(block, node));
            }
        }
        this
    }

    fn enter(&mut self, block: Block, node: Node) -> (Visit, Range<usize>) {
        let start = self.targets.len();
        self.targets.extend(block.successors().map(|target| (target, node)));
        let edges = start..self.targets.len();
        (Visit { block, node, edges: edges.clone() }, edges)
    }
}
