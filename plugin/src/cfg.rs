//! The view of a function that passes work on: its reachable blocks as a graph with dense ids.
//!
//! Nodes are numbered in reverse postorder, and a node that splits an edge takes the next number.
//! The view follows its own edge splits; any other change to the control flow outdates it.

use std::cell::OnceCell;
use std::ops::Deref;

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap, SecondaryMap};
use dde_graph::{FlowGraph, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::llvm::{Block, Function, Inst, Opcode};

pub struct Cfg {
    pub function: Function,
    graph: FlowGraph,
    blocks: PrimaryMap<Node, Block>,
    nodes: FxHashMap<Block, Node>,
    dominance: OnceCell<SecondaryMap<Node, Dominance>>,
    frequencies: OnceCell<Frequencies>,
}

/// A node dominates those whose `position` lies in its `reach`: a walk of the dominator tree.
#[derive(Clone, Default)]
struct Dominance {
    position: u32,
    reach: std::ops::Range<u32>,
}

#[derive(Default)]
struct Frequencies {
    of_node: SecondaryMap<Node, f64>,
    of_edge: FxHashMap<(Node, Node), f64>,
}

impl Deref for Cfg {
    type Target = FlowGraph;

    fn deref(&self) -> &FlowGraph {
        &self.graph
    }
}

impl Cfg {
    pub fn new(function: Function) -> Self {
        let blocks: PrimaryMap<Node, Block> = reverse_postorder(function).into_iter().collect();
        let nodes: FxHashMap<Block, Node> =
            blocks.iter().map(|(node, &block)| (block, node)).collect();
        let nodes_ref = &nodes;
        let edges = blocks.iter().flat_map(|(from, block)| {
            block.successors().map(move |to| (from.index(), nodes_ref[&to].index()))
        });
        let graph = FlowGraph::from_edges(blocks.len(), edges);
        Self {
            function,
            graph,
            blocks,
            nodes,
            dominance: OnceCell::new(),
            frequencies: OnceCell::new(),
        }
    }

    pub fn block(&self, node: Node) -> Block {
        self.blocks[node]
    }

    /// `None` for an unreachable block.
    pub fn node(&self, block: Block) -> Option<Node> {
        self.nodes.get(&block).copied()
    }

    pub fn node_of(&self, inst: Inst) -> Option<Node> {
        self.node(inst.block())
    }

    /// Every node dominates itself.
    pub fn dominates(&self, upper: Node, lower: Node) -> bool {
        let dominance = self.dominance();
        upper == lower || dominance[upper].reach.contains(&dominance[lower].position)
    }

    /// The place of a node that splits no edge in a preorder of the dominator tree.
    pub fn dominator_position(&self, node: Node) -> u32 {
        self.dominance()[node].position
    }

    fn dominance(&self) -> &SecondaryMap<Node, Dominance> {
        self.dominance.get_or_init(|| {
            let order = self.reverse_postorder();
            let parent =
                |node: Node| self.immediate_dominator(node).expect("only the entry has none");
            let mut size: SecondaryMap<Node, u32> = SecondaryMap::with_default(1);
            for &node in order[1..].iter().rev() {
                size[parent(node)] += size[node];
            }
            // Each `reach` starts as the node alone, and grows as its children are placed.
            let mut dominance: SecondaryMap<Node, Dominance> = SecondaryMap::new();
            dominance[self.entry()].reach = 0..1;
            for &node in &order[1..] {
                let siblings = &mut dominance[parent(node)].reach;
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

    /// Whether some edge leads back to an earlier node. After a split it may also be true without.
    pub fn has_cycle(&self) -> bool {
        self.nodes().any(|node| self.succs(node).iter().any(|&next| next <= node))
    }

    /// The header of the innermost natural loop around the node.
    pub fn loop_header(&self, node: Node) -> Option<Node> {
        self.node(self.function.loop_header(self.block(node))?)
    }

    /// Runs of the node for each run of the entry, from the profile or else from LLVM's guesses.
    pub fn frequency(&self, node: Node) -> f64 {
        self.frequencies().of_node[node]
    }

    pub fn edge_frequency(&self, from: Node, to: Node) -> f64 {
        self.frequencies().of_edge[&(from, to)]
    }

    fn frequencies(&self) -> &Frequencies {
        self.frequencies.get_or_init(|| {
            let mut frequencies = Frequencies::default();
            frequencies.of_edge.reserve(2 * self.len());
            for (from, &block) in &self.blocks {
                let frequency = self.function.block_frequency(block);
                frequencies.of_node[from] = frequency;
                for (index, to) in (0..).zip(block.successors()) {
                    let share = frequency * self.function.successor_probability(block, index);
                    *frequencies.of_edge.entry((from, self.nodes[&to])).or_default() += share;
                }
            }
            frequencies
        })
    }

    /// The nodes from which some path leaves the function.
    pub fn nodes_that_reach_an_exit(&self) -> EntitySet<Node> {
        let mut reached = EntitySet::with_capacity(self.len());
        let mut worklist: Vec<Node> =
            self.nodes().filter(|&node| self.succs(node).is_empty()).collect();
        while let Some(node) = worklist.pop() {
            if reached.insert(node) {
                worklist.extend(self.preds(node));
            }
        }
        reached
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

        let block = self.function.split_edge(self.block(from), self.block(to));
        let middle = self.graph.split_edge(from, to);
        self.blocks.push(block);
        self.nodes.insert(block, middle);

        if let Some(dominance) = self.dominance.get_mut() {
            let reach = if leads_alone { dominance[to].reach.clone() } else { 0..0 };
            dominance[middle] = Dominance { position: dominance[from].position, reach };
        }
        if let Some(frequencies) = self.frequencies.get_mut() {
            let frequency = frequencies.of_edge[&(from, to)];
            frequencies.of_node[middle] = frequency;
            frequencies.of_edge.extend([((from, middle), frequency), ((middle, to), frequency)]);
        }
        middle
    }
}

fn reverse_postorder(function: Function) -> Vec<Block> {
    let entry = function.entry();
    let mut order = Vec::new();
    let mut seen = FxHashSet::from_iter([entry]);
    let mut stack = vec![(entry, entry.successors())];
    while let Some((block, successors)) = stack.last_mut() {
        if let Some(next) = successors.find(|&successor| seen.insert(successor)) {
            stack.push((next, next.successors()));
        } else {
            order.push(*block);
            stack.pop();
        }
    }
    order.reverse();
    order
}
