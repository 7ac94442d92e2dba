//! `dde-lcm<textbook>`: lazy code motion as published, with no costs and no speculation.
//!
//! An expression is an operation on the very same operands. The definition of an operand kills it,
//! and so does a write that a load or a call may read. Each instruction that matters is one node of
//! the graph that [`dde_graph::lazy_code_motion`] works on. Removing one redundancy can make two
//! users' operands the same, so rounds are repeated until one changes nothing.

use cranelift_entity::{EntityRef, SecondaryMap};
use dde_graph::lazy_code_motion::{self, Local, Placement};
use dde_graph::{FlowGraph, Node};
use rustc_hash::FxHashMap;

use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::edit;
use crate::llvm::{Block, Inst, Opcode, SsaVariable, Value};
use crate::memory::{Direction, Effect, Memory, Mobility};
use crate::pass::context::{Context, describe};

/// Expressions are solved this many at a time, which bounds the memory of the sets.
const BATCH: usize = 512;
/// The solver takes about one step of the budget for this many words.
const WORDS_PER_STEP: usize = 4;

pub fn run(cx: &Context) -> Budgeted<()> {
    while round(cx)? {}
    Ok(())
}

fn round(cx: &Context) -> Budgeted<bool> {
    let mut cfg = Cfg::new(cx.function);
    let statements = Statements::new(cx.memory, &cfg);
    cx.budget.spend(statements.graph.len())?;
    let mut motions = Vec::new();
    for batch in expressions(cx, &cfg).chunks(BATCH) {
        let local = statements.local_sets(cx.memory, batch, &cx.budget)?;
        let placement = lazy_code_motion::place(&statements.graph, &local);
        cx.budget.spend(placement.visits / WORDS_PER_STEP)?;
        motions.extend(statements.motions(batch, &placement));
    }

    let mut changed = false;
    let mut insertion_points = FxHashMap::default();
    for motion in motions {
        let first = motion.redundant[0];
        let text = || {
            let (removed, added) = (motion.redundant.len(), motion.edges.len());
            format!("{}: removed {removed} and inserted {added}", describe(first))
        };
        if cx.change("Eliminated", first, text) {
            motion.apply(&mut cfg, &mut insertion_points);
            changed = true;
        }
    }
    Ok(changed)
}

/// The occurrences of each expression, in reverse postorder.
fn expressions(cx: &Context, cfg: &Cfg) -> Vec<Vec<Inst>> {
    let mut expressions: Vec<Vec<Inst>> = Vec::new();
    let mut alike: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for inst in cfg.insts() {
        let mobility = cx.memory.mobility(inst);
        if matches!(mobility, Mobility::Pure | Mobility::Reader) {
            let operands: Vec<Value> = inst.operands().collect();
            let known = alike.entry((inst.opcode(), inst.ty(), operands)).or_default();
            let is_same = |&&index: &&usize| {
                let other = expressions[index][0];
                other.is_same_operation(inst) && cx.memory.mobility(other) == mobility
            };
            if let Some(&index) = known.iter().find(is_same) {
                expressions[index].push(inst);
            } else {
                known.push(expressions.len());
                expressions.push(vec![inst]);
            }
        }
    }
    // A single occurrence can only be redundant with itself, round a cycle.
    let has_cycle = cfg.has_cycle();
    expressions.retain(|occurrences| has_cycle || occurrences.len() > 1);
    expressions
}

#[derive(Clone, Copy, Default)]
enum Statement {
    /// The top of a block.
    #[default]
    Label,
    Inst(Inst),
    /// An edge into a join, between these nodes of the `Cfg`.
    Edge(Node, Node),
}

/// The function with one statement a node. A block's label has the block's number in the `Cfg`.
struct Statements {
    graph: FlowGraph,
    statements: SecondaryMap<Node, Statement>,
    node_of: FxHashMap<Inst, Node>,
    /// Nothing rises above these nodes.
    barriers: Vec<Node>,
    /// The branches that close a cycle, which may never end. What may trap stays below them.
    latches: Vec<Node>,
    /// The instructions that may kill what reads memory.
    writers: Vec<(Node, Effect)>,
}

impl Statements {
    fn new(memory: Memory, cfg: &Cfg) -> Self {
        let mut this = Self {
            graph: FlowGraph::from_edges(cfg.len(), []),
            statements: SecondaryMap::new(),
            node_of: FxHashMap::default(),
            barriers: Vec::new(),
            latches: Vec::new(),
            writers: Vec::new(),
        };
        for node in cfg.nodes() {
            let mut last = node;
            for inst in cfg.block(node).insts() {
                last = this.append(last, Statement::Inst(inst));
                this.node_of.insert(inst, last);
                let effect = memory.effect(inst);
                if effect.stops_hoisting() || inst.is_eh_pad() {
                    this.barriers.push(last);
                }
                if effect.may_change_memory() {
                    this.writers.push((last, effect));
                }
            }
            if cfg.succs(node).iter().any(|&succ| succ <= node) {
                let list =
                    if !cfg.is_endless(node) { &mut this.latches } else { &mut this.barriers };
                list.push(last);
            }
            for &succ in cfg.succs(node) {
                let mut tail = last;
                if cfg.preds(succ).len() > 1 {
                    tail = this.append(last, Statement::Edge(node, succ));
                    if !edit::can_insert_on_edge(cfg, node, succ) {
                        this.barriers.push(succ);
                    }
                }
                this.graph.add_edge(tail, succ);
            }
        }
        this
    }

    fn append(&mut self, after: Node, statement: Statement) -> Node {
        let node = self.graph.add_node();
        self.graph.add_edge(after, node);
        self.statements[node] = statement;
        node
    }

    fn local_sets(&self, memory: Memory, batch: &[Vec<Inst>], budget: &Budget) -> Budgeted<Local> {
        let mut local = Local::new(self.graph.len(), batch.len());
        for &barrier in &self.barriers {
            local.blocks.insert_all(barrier);
        }
        for (fact, occurrences) in batch.iter().enumerate() {
            let first = occurrences[0];
            for inst in occurrences {
                local.uses.insert(self.node_of[inst], fact);
            }
            for operand in first.operands().filter_map(Value::as_inst) {
                local.kills.insert(self.node_of[&operand], fact);
            }
            let reads = memory.mobility(first) == Mobility::Reader;
            if reads {
                budget.spend(self.writers.len() * occurrences.len())?;
                let readers = memory.effect_of(occurrences.iter().copied());
                for (node, writer) in &self.writers {
                    if memory.clobbers(writer, &readers, Direction::Up) {
                        local.kills.insert(*node, fact);
                    }
                }
            }
            if first.opcode() == Opcode::Call || !memory.cannot_trap(first) {
                budget.spend(self.latches.len())?;
                for &latch in &self.latches {
                    local.blocks.insert(latch, fact);
                }
            }
        }
        Ok(local)
    }

    fn motions(
        &self,
        batch: &[Vec<Inst>],
        placement: &Placement,
    ) -> impl Iterator<Item = Motion> + use<> {
        let mut motions: Vec<Motion> = batch.iter().map(|_| Motion::default()).collect();
        for node in (0..self.graph.len()).map(Node::new) {
            match self.statements[node] {
                Statement::Edge(from, to) => {
                    placement
                        .insert
                        .row(node)
                        .for_each(|fact| motions[fact].edges.push((from, to)));
                }
                Statement::Inst(inst) => {
                    for fact in placement.replace.row(node) {
                        motions[fact].occurrences.push(inst);
                        if !placement.insert.contains(node, fact) {
                            motions[fact].redundant.push(inst);
                        }
                    }
                }
                // A computation can always be postponed past a label.
                Statement::Label => {}
            }
        }
        motions.into_iter().filter(|motion| !motion.redundant.is_empty())
    }
}

/// What happens to one expression.
#[derive(Default)]
struct Motion {
    /// Those that set or read the temporary, block by block.
    occurrences: Vec<Inst>,
    /// Those among them that only read it, in the same order.
    redundant: Vec<Inst>,
    edges: Vec<(Node, Node)>,
}

impl Motion {
    fn apply(&self, cfg: &mut Cfg, insertion_points: &mut FxHashMap<(Node, Node), Inst>) {
        let (function, first) = (cfg.function, self.occurrences[0]);
        // Any computation may now stand for any other, so each keeps only what holds for all.
        for &other in &self.occurrences[1..] {
            function.intersect(first, other);
        }
        let mut temporary = SsaVariable::new(function, first.ty(), &first.name());
        let mut redundant = self.redundant.iter().peekable();
        let mut latest: Option<(Block, Inst)> = None;
        let mut replacements = Vec::new();
        for &inst in &self.occurrences {
            if redundant.next_if_eq(&&inst).is_some() {
                let local = latest.filter(|latest| latest.0 == inst.block());
                replacements.push((inst, local.map(|latest| *latest.1)));
            } else {
                function.intersect(inst, first);
                temporary.define(inst.block(), *inst);
                latest = Some((inst.block(), inst));
            }
        }
        for &(from, to) in &self.edges {
            let point = insertion_points.entry((from, to));
            let before = *point.or_insert_with(|| edit::insertion_point_on_edge(cfg, from, to));
            temporary.define(before.block(), *edit::copy_before(function, &[first], before));
        }
        for (inst, local) in replacements {
            let value = local.unwrap_or_else(|| temporary.at_entry(inst.block()));
            function.replace_all_uses(inst, value);
            function.erase(inst);
        }
    }
}
