//! Memory as Kennedy's variables.
//!
//! Each of the [`objects`] is cut into cells at the bounds of its accesses, and each cell is a
//! variable. A load uses the cells that it may read. A write defines the cells that it surely
//! overwrites, and may define the others that it can touch. Whoever may read an object under another
//! name is a live use of every cell.

mod objects;

use std::ops::Range;

use cranelift_entity::SecondaryMap;
use dde_graph::chains::{Marker, Occurrence, Program, Role, Variable};
use dde_graph::{FlowGraph, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use self::objects::{Bytes, Kind, Object};
use super::steps::Steps;
use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::llvm::Inst;
use crate::pass::context::Context;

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

pub struct Cells {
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

impl Cells {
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

    pub fn new(cx: &Context, cfg: &Cfg, steps: &Steps, is_quick: bool) -> Budgeted<Self> {
        let objects = objects::find(cx, cfg, steps, is_quick)?;
        if objects.is_empty() {
            return Ok(Self::untracked());
        }
        let mut graph = FlowGraph::clone(cfg);
        let failures: Vec<Option<Node>> = objects
            .iter()
            .map(|it| it.failure.map(|(from, to)| graph.split_edge(from, to)))
            .collect();
        let mut this = Self::over(graph);
        for (object, failure) in objects.iter().zip(failures) {
            this.add_life(object);
            if object.accesses.iter().any(|access| access.is_candidate()) {
                this.add_accesses(steps, object, failure, &cx.budget)?;
            }
        }
        Ok(this)
    }

    /// An object that nothing live uses goes, together with what begins and ends its life.
    fn add_life(&mut self, object: &Object) {
        if let Some(origin) = object.removable_origin {
            self.decided.insert(origin);
            self.decided.extend(&object.life_markers);
            self.needs.entry(origin).or_default().insts.extend(&object.life_markers);
        }
    }

    fn add_accesses(
        &mut self,
        steps: &Steps,
        object: &Object,
        failure: Option<Node>,
        budget: &Budget,
    ) -> Budgeted<()> {
        let cells = Partition::new(object, &mut self.program);
        // Where the allocation has failed, there is nothing to read.
        if let Some(node) = failure {
            self.define(node, &cells, &object.extent, true, &[]);
        }
        for access in &object.accesses {
            let (inst, node) = (steps.inst(access.step), steps.node(access.step));
            let touched = cells.overlapping(&access.bytes);
            budget.spend(touched.len())?;
            let uses = touched.map(|(cell, _)| self.program.push(node, cell, Role::Use));
            match access.kind {
                Kind::Observe => self.observations.extend(uses),
                Kind::Read => {
                    let uses: Vec<_> = uses.collect();
                    self.shared_uses.extend(uses.iter().filter(|_| !object.is_private));
                    self.needs.entry(inst).or_default().uses.extend(uses);
                }
                Kind::Overwrite | Kind::End => {
                    self.define(node, &cells, &access.bytes, access.is_exact, &[]);
                }
                Kind::Write | Kind::Clear => {
                    let is_clear = access.kind == Kind::Clear;
                    let writers: &[Inst] = if is_clear { &[] } else { &[inst] };
                    self.decided.extend(writers);
                    let definitions =
                        self.define(node, &cells, &access.bytes, access.is_exact, writers);
                    self.candidates
                        .push(definitions.iter().map(|definition| definition.0).collect());
                    if is_clear || (access.is_exact && inst.is_block_operation()) {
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
        cells: &Partition,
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
struct Partition {
    bounds: Vec<i64>,
    variables: Vec<Variable>,
}

impl Partition {
    fn new(object: &Object, program: &mut Program) -> Self {
        let touched = object.accesses.iter().map(|access| &access.bytes);
        let ranges = touched.chain(object.failure.map(|_| &object.extent));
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
