//! Memory as Kennedy's variables.
//!
//! Each of the [`objects`] is cut into cells at the bounds of its accesses, and each cell is a
//! variable. A load uses the cells that it may read. A write defines the cells that it surely
//! overwrites, and may define the others that it can touch. A loop that [`covers`] a range defines
//! it on the edge by which it ends. Whoever may read an object under another name is one of its
//! [`observers`], and is a live use of every cell.

mod covers;
mod empty_edges;
mod objects;
mod observers;
mod runtime_length;
mod steps;
mod streams;

use std::ops::Range;

use cranelift_entity::SecondaryMap;
use dde_graph::chains::{Marker, Occurrence, Program, Role, Variable};
use dde_graph::{FlowGraph, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use self::objects::{Bytes, Effect, Object};
pub use self::runtime_length::remove_covered_fills;
pub use self::steps::{Steps, has_objects};
use crate::budget::{Budget, Budgeted};
use crate::cfg::Cfg;
use crate::llvm::Inst;

/// An object with more cells than this keeps only some of their bounds.
const MOST_CELLS: usize = 128;

/// What a live instruction needs besides its operands and its block.
#[derive(Default)]
pub struct Needs {
    pub uses: Vec<Occurrence>,
    pub insts: Vec<Inst>,
}

/// A fill or a `calloc` whose every byte is known, and which may therefore be trimmed.
pub struct Fill {
    pub inst: Inst,
    /// Its definition of each cell, with the bytes counted from its start.
    definitions: Vec<(Occurrence, Range<u64>)>,
}

impl Fill {
    pub fn live_bytes(&self, marker: &Marker) -> Vec<Range<u64>> {
        let mut runs: Vec<Range<u64>> = Vec::new();
        for (_, bytes) in self.definitions.iter().filter(|(at, _)| marker.is_marked(*at)) {
            match runs.last_mut() {
                Some(run) if run.end == bytes.start => run.end = bytes.end,
                _ => runs.push(bytes.clone()),
            }
        }
        runs
    }
}

pub struct Memory {
    pub program: Program,
    /// The effects that are live only if something live needs them.
    decided: FxHashSet<Inst>,
    /// The definitions of each write that may be dead.
    candidates: Vec<Vec<Occurrence>>,
    /// The uses that are not of a private object.
    shared_uses: Vec<Occurrence>,
    needs: FxHashMap<Inst, Needs>,
    observations: Vec<Occurrence>,
    /// For each definition, a stretch of `writer_pool`.
    writers: SecondaryMap<Occurrence, Range<usize>>,
    writer_pool: Vec<Inst>,
    fills: Vec<Fill>,
}

impl Memory {
    /// The view in which every write is an effect.
    pub fn untracked() -> Self {
        Self::over(FlowGraph::from_edges(1, []))
    }

    fn over(graph: FlowGraph) -> Self {
        Self {
            program: Program::new(graph),
            decided: FxHashSet::default(),
            candidates: Vec::new(),
            shared_uses: Vec::new(),
            needs: FxHashMap::default(),
            observations: Vec::new(),
            writers: SecondaryMap::new(),
            writer_pool: Vec::new(),
            fills: Vec::new(),
        }
    }

    pub fn new(cfg: &Cfg, steps: &Steps, is_quick: bool, budget: &Budget) -> Budgeted<Self> {
        let mut objects = objects::find(cfg, steps, is_quick, budget)?;
        for object in &mut objects {
            covers::refine(cfg, steps, object, budget)?;
        }
        if objects.is_empty() {
            return Ok(Self::untracked());
        }

        let mut graph = FlowGraph::clone(cfg);
        let mut edge_nodes: FxHashMap<(Node, Node), Node> = FxHashMap::default();
        for &(from, to) in objects.iter().flat_map(|o| &o.covers).map(|cover| &cover.exit) {
            edge_nodes.entry((from, to)).or_insert_with(|| graph.split_edge(from, to));
        }
        let mut memory = Self::over(graph);
        for object in &objects {
            memory.add_life(object);
            if object.touches.iter().any(|touch| touch.is_candidate()) {
                memory.add_accesses(steps, object, &edge_nodes, budget)?;
            }
        }
        Ok(memory)
    }

    /// An object that nothing live uses goes, together with what begins and ends its life.
    fn add_life(&mut self, object: &Object) {
        if let Some(origin) = object.removable_origin {
            self.decided.insert(origin);
            self.decided.extend(&object.companions);
            self.needs.entry(origin).or_default().insts.extend(&object.companions);
        }
    }

    fn add_accesses(
        &mut self,
        steps: &Steps,
        object: &Object,
        edge_nodes: &FxHashMap<(Node, Node), Node>,
        budget: &Budget,
    ) -> Budgeted<()> {
        let cells = Cells::new(object, &mut self.program);
        // A loop's writes are live or dead as one, so the liveness of their cells says nothing.
        let mut in_loops: FxHashSet<Inst> = FxHashSet::default();
        for cover in &object.covers {
            in_loops.extend(&cover.writes);
            self.define(edge_nodes[&cover.exit], &cells, &cover.bytes, true, &cover.writes);
        }
        for (read, writes) in &object.fed_by_loops {
            in_loops.extend(writes);
            self.needs.entry(*read).or_default().insts.extend(writes);
        }

        for touch in &object.touches {
            let (inst, node) = (steps.inst(touch.step), steps.node(touch.step));
            let touched = cells.overlapping(&touch.bytes);
            budget.spend(touched.len())?;
            let uses = touched.map(|(cell, _)| self.program.push(node, cell, Role::Use));
            match touch.effect {
                Effect::Observe => self.observations.extend(uses),
                Effect::Read => {
                    let uses: Vec<_> = uses.collect();
                    self.shared_uses.extend(uses.iter().filter(|_| !object.is_private));
                    self.needs.entry(inst).or_default().uses.extend(uses);
                }
                Effect::Overwrite | Effect::End => {
                    self.define(node, &cells, &touch.bytes, touch.is_exact, &[]);
                }
                Effect::Write | Effect::Clear => {
                    let is_clear = touch.effect == Effect::Clear;
                    let writers: &[Inst] = if is_clear { &[] } else { &[inst] };
                    self.decided.extend(writers);
                    let definitions =
                        self.define(node, &cells, &touch.bytes, touch.is_exact, writers);
                    self.candidates
                        .push(definitions.iter().map(|definition| definition.0).collect());
                    if is_clear
                        || (touch.is_exact && steps::is_fill(inst) && !in_loops.contains(&inst))
                    {
                        self.fills.push(Fill { inst, definitions });
                    }
                }
            }
        }
        Ok(())
    }

    /// Defines the cells that `bytes` overlaps. Gives each definition with its share of `bytes`.
    fn define(
        &mut self,
        node: Node,
        cells: &Cells,
        bytes: &Bytes,
        is_exact: bool,
        writers: &[Inst],
    ) -> Vec<(Occurrence, Range<u64>)> {
        let stretch = self.writer_pool.len()..self.writer_pool.len() + writers.len();
        self.writer_pool.extend(writers);
        let definitions = cells.overlapping(bytes).map(|(variable, cell)| {
            let share = cell.start.max(bytes.start)..cell.end.min(bytes.end);
            let role = if is_exact && share == cell { Role::Define } else { Role::MayDefine };
            let definition = self.program.push(node, variable, role);
            self.writers[definition] = stretch.clone();
            (definition, share.start.abs_diff(bytes.start)..share.end.abs_diff(bytes.start))
        });
        definitions.collect()
    }

    /// Whether some write may turn out dead.
    pub fn has_candidates(&self) -> bool {
        !self.candidates.is_empty()
    }

    /// Marks as if every read of a shared object were live, which takes no other analysis. Returns
    /// whether that makes every write live.
    pub fn mark_shared_reads(&self, marker: &mut Marker) -> bool {
        for &live_use in self.observations.iter().chain(&self.shared_uses) {
            marker.mark(live_use, |_| ());
        }
        self.candidates.iter().all(|write| write.iter().any(|&cell| marker.is_marked(cell)))
    }

    /// Whether the instruction, for all its effect, is live only if something live needs it.
    pub fn decides(&self, inst: Inst) -> bool {
        self.decided.contains(&inst)
    }

    pub fn needs_of(&self, inst: Inst) -> Option<&Needs> {
        self.needs.get(&inst)
    }

    /// The uses that are live from the start.
    pub fn observations(&self) -> &[Occurrence] {
        &self.observations
    }

    pub fn writers_of(&self, definition: Occurrence) -> &[Inst] {
        &self.writer_pool[self.writers[definition].clone()]
    }

    pub fn fills(&self) -> &[Fill] {
        &self.fills
    }
}

/// The cells of one object: the stretches between neighbouring bounds.
struct Cells {
    bounds: Vec<i64>,
    variables: Vec<Variable>,
}

impl Cells {
    fn new(object: &Object, program: &mut Program) -> Self {
        let touched = object.touches.iter().map(|touch| &touch.bytes);
        let ranges = touched.chain(object.covers.iter().map(|cover| &cover.bytes));
        let mut bounds: Vec<i64> = ranges.flat_map(|bytes| [bytes.start, bytes.end]).collect();
        bounds.sort_unstable();
        bounds.dedup();
        if let Some((&last, others)) = bounds.split_last().filter(|_| bounds.len() > MOST_CELLS) {
            let some = others.iter().copied().step_by(others.len().div_ceil(MOST_CELLS));
            bounds = some.chain([last]).collect();
        }
        let variables = bounds.windows(2).map(|_| program.add_variable()).collect();
        Self { bounds, variables }
    }

    fn overlapping(&self, bytes: &Bytes) -> impl ExactSizeIterator<Item = (Variable, Bytes)> {
        let first = self.bounds.partition_point(|&bound| bound <= bytes.start).saturating_sub(1);
        let end = self.bounds.partition_point(|&bound| bound < bytes.end);
        let cells = if bytes.is_empty() { 0..0 } else { first..end };
        cells.map(|cell| (self.variables[cell], self.bounds[cell]..self.bounds[cell + 1]))
    }
}
