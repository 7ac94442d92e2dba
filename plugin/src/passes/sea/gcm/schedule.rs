//! Schedule early, schedule late, and choose a block between the two.
//!
//! Operands have smaller ids than their users, but for phis, which are pinned. So one pass up the
//! ids schedules early and one pass down schedules late, with no recursion.

use cranelift_entity::{EntityRef, SecondaryMap};
use dde_graph::Node;
use dde_graph::combine::{Kind, NodeId};

use super::reads::Read;
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::cost;
use crate::cost::pressure::{Class, Pressure};
use crate::cost::tuning::shared::LEAST_GAIN;
use crate::llvm::Inst;
use crate::pass::context::Context;
use crate::passes::sea::graph::{Graph, Meaning, Operation, block_of};

/// How many blocks a read tries in each direction.
const MOST_TRIES: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    Early,
    Late,
    /// Click's rule: the latest block at the shallowest loop depth.
    LoopDepth,
    /// The latest of the least frequent blocks, but no hoist that would cost a spill.
    LeastFrequent,
}

pub struct Schedule {
    blocks: Vec<Node>,
}

impl Schedule {
    pub fn new(cx: &Context, cfg: &Cfg, graph: &Graph, strategy: Strategy) -> Budgeted<Self> {
        let tree = Tree::new(cx, cfg, strategy)?;
        let mut scheduler = Scheduler { cx, cfg, graph, strategy, tree, pressure: None };
        let early = scheduler.schedule_early()?;
        Ok(Self { blocks: scheduler.schedule_late(early)? })
    }

    pub fn block(&self, node: NodeId) -> Node {
        self.blocks[node.index()]
    }
}

/// The dominator tree, with short cuts to the blocks that the strategy prefers.
struct Tree {
    parent: SecondaryMap<Node, Option<Node>>,
    /// The nearest dominator that is strictly better.
    better: SecondaryMap<Node, Option<Node>>,
}

impl Tree {
    fn new(cx: &Context, cfg: &Cfg, strategy: Strategy) -> Budgeted<Self> {
        let mut tree = Self { parent: SecondaryMap::new(), better: SecondaryMap::new() };
        let mut price: SecondaryMap<Node, i64> = SecondaryMap::new();
        for node in cfg.nodes() {
            let parent = cfg.immediate_dominator(node);
            price[node] = match strategy {
                Strategy::Early => parent.map_or(0, |parent| price[parent] + 1),
                Strategy::Late => 0,
                Strategy::LoopDepth => match cfg.loop_header(node) {
                    Some(header) if header != node => price[header],
                    Some(_) => {
                        let outer = cfg.function.parent_loop_header(cfg.block(node));
                        1 + outer.and_then(|outer| cfg.node(outer)).map_or(0, |outer| price[outer])
                    }
                    None => 0,
                },
                // Frequencies are mostly guesses, so those that are close count as a tie.
                Strategy::LeastFrequent => {
                    cfg.frequency(node).log(1.0 + LEAST_GAIN.get()).round() as i64
                }
            };
            let mut better = parent;
            while let Some(above) = better.filter(|&above| price[above] >= price[node]) {
                cx.budget.spend(1)?;
                better = tree.better[above];
            }
            (tree.parent[node], tree.better[node]) = (parent, better);
        }
        Ok(tree)
    }
}

struct Scheduler<'a> {
    cx: &'a Context<'a>,
    cfg: &'a Cfg,
    graph: &'a Graph,
    strategy: Strategy,
    tree: Tree,
    pressure: Option<Pressure>,
}

impl Scheduler<'_> {
    fn home(&self, node: NodeId) -> Node {
        block_of(self.graph.region(node))
    }

    fn read(&self, node: NodeId, inst: Inst) -> Read<'_> {
        Read {
            memory: self.cx.memory,
            cfg: self.cfg,
            budget: &self.cx.budget,
            inst,
            home: self.home(node),
        }
    }

    /// The highest block that each node may go to. Every block from there to its own will do too.
    fn schedule_early(&self) -> Budgeted<Vec<Node>> {
        let mut early = Vec::with_capacity(self.graph.node_count());
        for node in self.graph.meanings.keys() {
            early.push(match self.graph.floating(node) {
                Some(operation) => self.earliest(node, operation, &early)?,
                None => self.home(node),
            });
        }
        Ok(early)
    }

    fn earliest(&self, node: NodeId, operation: Operation, early: &[Node]) -> Budgeted<Node> {
        let (cfg, home) = (self.cfg, self.home(node));
        let inst = operation.inst;
        let mut bound = cfg.entry();
        for operand in self.graph.operands(node) {
            match self.graph.meanings[operand.node] {
                // Alias analysis says more than the state of all memory does.
                Meaning::Memory => {}
                // The result of an invoke is not there yet at the end of its block.
                Meaning::Effect(source) if source.is_terminator() => return Ok(home),
                _ if cfg.dominates(bound, early[operand.node.index()]) => {
                    bound = early[operand.node.index()]
                }
                _ => {}
            }
        }
        if !operation.reads_memory {
            return Ok(if self.cx.memory.cannot_trap(inst) { bound } else { home });
        }
        if !self.cx.memory.is_load_from_fixed_base(inst) {
            return Ok(home);
        }
        let read = self.read(node, inst);
        if self.strategy == Strategy::Early && bound != home && read.may_rise_to(bound)? {
            return Ok(bound);
        }
        let mut highest = home;
        for upper in self.better_blocks(home, bound).take(MOST_TRIES) {
            if !read.may_rise_to(upper)? {
                break;
            }
            highest = upper;
        }
        Ok(highest)
    }

    /// Turns the early schedule into the final one, users before their operands.
    fn schedule_late(&mut self, mut blocks: Vec<Node>) -> Budgeted<Vec<Node>> {
        let graph = self.graph;
        let mut late: SecondaryMap<NodeId, Option<Node>> = SecondaryMap::new();
        for phi in graph.regions().flat_map(|region| graph.phis(region)) {
            for (edge, operand) in graph.incoming(phi) {
                self.add_use(&mut late, operand.node, block_of(graph.source(edge)))?;
            }
        }
        for node in graph.meanings.keys().rev() {
            if matches!(graph.kind(node), Kind::Phi | Kind::View) {
                continue;
            }
            let block = match graph.floating(node).zip(late[node]) {
                Some((operation, late)) => {
                    self.choose(node, operation, blocks[node.index()], late)?
                }
                None => self.home(node),
            };
            blocks[node.index()] = block;
            for operand in graph.operands(node) {
                self.add_use(&mut late, operand.node, block)?;
            }
        }
        Ok(blocks)
    }

    /// Raises the node's late block until it dominates `user`.
    fn add_use(
        &self,
        late: &mut SecondaryMap<NodeId, Option<Node>>,
        node: NodeId,
        user: Node,
    ) -> Budgeted<()> {
        if self.graph.floating(node).is_none() {
            return Ok(());
        }
        let mut common = late[node].filter(|&late| !self.cfg.dominates(user, late)).unwrap_or(user);
        while !self.cfg.dominates(common, user) {
            self.cx.budget.spend(1)?;
            common = self.tree.parent[common].expect("the entry dominates all");
        }
        late[node] = Some(common);
        Ok(())
    }

    fn choose(
        &mut self,
        node: NodeId,
        operation: Operation,
        early: Node,
        mut late: Node,
    ) -> Budgeted<Node> {
        let home = self.home(node);
        for _ in 0..MOST_TRIES {
            let best = self.best_block(operation.inst, home, early, late)?;
            if self.cfg.dominates(best, home)
                || self.cx.memory.sinks_freely(operation.inst)
                || self.read(node, operation.inst).may_sink_to(best)?
            {
                return Ok(best);
            }
            late = self.tree.parent[best].expect("it is below its home");
        }
        self.best_block(operation.inst, home, early, home)
    }

    fn best_block(&mut self, inst: Inst, home: Node, early: Node, late: Node) -> Budgeted<Node> {
        if self.strategy == Strategy::Early {
            return Ok(early);
        }
        let best = self.best_between(early, late)?;
        let is_free_to_stay = self.cfg.dominates(home, late);
        if self.strategy == Strategy::LeastFrequent
            && is_free_to_stay
            && !self.cfg.dominates(home, best)
            && !self.pays_to_hoist(inst, home)?
        {
            return self.best_between(home, late);
        }
        Ok(best)
    }

    fn best_between(&self, early: Node, late: Node) -> Budgeted<Node> {
        self.better_blocks(late, early)
            .try_fold(late, |_, block| self.cx.budget.spend(1).map(|()| block))
    }

    /// Ever better dominators of `from`, as far as `bound`.
    fn better_blocks(&self, from: Node, bound: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(self.tree.better[from], |&block| self.tree.better[block])
            .take_while(move |&block| self.cfg.dominates(bound, block))
    }

    /// A hoisted value needs a register all through the loop that it leaves. That is worth a spill
    /// only if it costs more than the reload.
    fn pays_to_hoist(&mut self, inst: Inst, home: Node) -> Budgeted<bool> {
        let saving = cost::of(self.cx.function, inst);
        // A comparison is cheaper beside its branch than kept in a register.
        if saving == 0.0 || inst.ty().int_width() == Some(1) {
            return Ok(false);
        }
        let pressure = Pressure::of(&mut self.pressure, self.cfg, &self.cx.budget)?;
        let class = Class::of(inst.ty());
        let pays = saving > 1.0 || pressure.spare(home, class) > 0;
        if pays {
            pressure.occupy(home, class);
        }
        Ok(pays)
    }
}
