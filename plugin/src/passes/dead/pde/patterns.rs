//! The assignment patterns of a function: one for each bit of the vectors.
//!
//! An assignment that is used in its own block gets no bit.

use dde_graph::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::budget::Budgeted;
use crate::analysis::liveness::is_used_in_own_block;
use crate::llvm::{Inst, Intrinsic, Opcode, Value};
use crate::memory::Mobility;
use crate::passes::dead::sinking::allocation::AllocationTarget;
use crate::passes::dead::sinking::store::StoreTarget;
use crate::passes::dead::sinking::value::ValueTarget;
use crate::passes::dead::sinking::{Program, Target, Usage};

pub struct Pattern {
    pub target: Box<dyn Target>,
    /// The occurrences for which LOCDELAYED holds.
    pub locdelayed: Vec<(Node, Inst)>,
    /// For a store that can only stay or be eliminated: its node, and what the rest of that does.
    pub unmovable: Option<(Node, Option<Usage>)>,
    /// The computations and phis that make up the variable, if there are several.
    pub web: Vec<Inst>,
    /// What a store writes to.
    pub object: Option<Value>,
}

impl Pattern {
    /// `None` unless an occurrence in one of `nodes` can sink.
    fn new(
        program: &Program,
        target: impl Target + 'static,
        nodes: impl IntoIterator<Item = Node>,
    ) -> Budgeted<Option<Self>> {
        let mut locdelayed = Vec::new();
        for node in nodes {
            locdelayed.extend(target.locdelayed(program, node)?.map(|inst| (node, inst)));
        }
        Ok((!locdelayed.is_empty()).then(|| Self { locdelayed, ..Self::bare(target) }))
    }

    fn bare(target: impl Target + 'static) -> Self {
        let target = Box::new(target);
        Self { target, locdelayed: Vec::new(), unmovable: None, web: Vec::new(), object: None }
    }
}

/// The patterns of values and stores, users before what they use, and the calls that may allocate.
pub fn collect(
    program: &Program,
    moved_objects: &FxHashSet<Value>,
) -> Budgeted<(Vec<Pattern>, Vec<Inst>)> {
    let (function, memory, cfg) = (program.function, program.memory, &program.cfg);
    program.budget.spend(function.size() as usize)?;
    let has_moved_stores =
        |marker| memory.object_marked(marker).is_some_and(|o| moved_objects.contains(&o));
    let mut assignments = Vec::new();
    let mut calls = Vec::new();
    let mut collector = Collector::default();
    for node in cfg.postorder() {
        for inst in cfg.block(node).insts_backward() {
            let written = match memory.mobility(inst) {
                Mobility::Pure | Mobility::Reader => None,
                Mobility::Writer => memory.location_written(inst).map(|place| place.pointer),
                Mobility::Pinned if inst.intrinsic() == Intrinsic::LifetimeStart => {
                    if !has_moved_stores(inst) {
                        continue;
                    }
                    memory.object_marked(inst)
                }
                Mobility::Pinned if memory.local_filled(inst).is_some() => {
                    memory.local_filled(inst)
                }
                Mobility::Pinned => {
                    calls.extend((inst.opcode() == Opcode::Call).then_some(inst));
                    continue;
                }
            };
            let address = written.map(|pointer| function.base_and_offset(pointer));
            if let Some(address) = address {
                let writers = collector.writers.entry(address).or_default();
                writers.extend((writers.last() != Some(&node)).then_some(node));
            }
            assignments.push((node, inst, address));
        }
    }
    for (node, inst, address) in assignments {
        match address {
            Some(address) => collector.add_store(program, node, inst, address)?,
            None => collector.add_value(program, node, inst)?,
        }
    }
    Ok((collector.patterns, calls))
}

/// The patterns of those calls that are allocations.
pub fn of_allocations(program: &Program, calls: &[Inst]) -> Budgeted<Vec<Pattern>> {
    let mut patterns = Vec::new();
    for &call in calls {
        let node = program.cfg.node_of(call).expect("the call is reachable");
        if let Some(target) = AllocationTarget::new(program, call, node)? {
            patterns.extend(Pattern::new(program, target, [node])?);
        }
    }
    Ok(patterns)
}

/// A base and a constant offset.
type Address = (Value, i64);

#[derive(Default)]
struct Collector {
    patterns: Vec<Pattern>,
    /// The nodes that write to each address.
    writers: FxHashMap<Address, Vec<Node>>,
    /// The values that a web stands for.
    in_web: FxHashSet<Inst>,
    /// The stores that a pattern stands for, and whether it takes their memory to be private.
    in_pattern: FxHashSet<(Inst, bool)>,
}

impl Collector {
    fn add_value(&mut self, program: &Program, node: Node, inst: Inst) -> Budgeted<()> {
        if inst.is_unused() || is_used_in_own_block(inst) {
            return Ok(());
        }
        if !self.in_web.contains(&inst)
            && let Some(target) = ValueTarget::through_phis(program, inst, node)?
        {
            let web = target.members().to_vec();
            let nodes: Vec<Node> =
                target.occurrences().filter_map(|inst| program.cfg.node_of(inst)).collect();
            self.in_web.extend(&web);
            let pattern = Pattern::new(program, target, nodes)?;
            self.patterns.extend(pattern.map(|pattern| Pattern { web, ..pattern }));
        }
        // On its own, a load may pass a write that stops its web.
        if !self.in_web.contains(&inst) || !program.memory.sinks_freely(inst) {
            let target = ValueTarget::alone(program, inst, node)?;
            self.patterns.extend(Pattern::new(program, target, [node])?);
        }
        Ok(())
    }

    fn add_store(
        &mut self,
        program: &Program,
        node: Node,
        inst: Inst,
        at: Address,
    ) -> Budgeted<()> {
        let Some(target) = StoreTarget::new(program, inst)? else { return Ok(()) };
        let (is_private, object) = (target.store.is_private(), Some(target.store.object));
        if self.in_pattern.contains(&(inst, is_private)) {
            return Ok(());
        }
        if target.locdelayed(program, node)? != Some(inst) {
            let usage = target.usage_below_seed(program)?;
            if usage != Some(Usage::Used) {
                let unmovable = Some((node, usage));
                self.patterns.push(Pattern { unmovable, object, ..Pattern::bare(target) });
            }
            return Ok(());
        }
        if let Some(pattern) = Pattern::new(program, target, self.writers[&at].iter().copied())? {
            self.in_pattern.extend(pattern.locdelayed.iter().map(|&(_, inst)| (inst, is_private)));
            self.patterns.push(Pattern { object, ..pattern });
        }
        Ok(())
    }
}
