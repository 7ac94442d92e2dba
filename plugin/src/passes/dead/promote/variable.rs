//! Reaching stores, for one location in one loop: where it is stored and seen, and where a store is
//! pending.

use cranelift_entity::EntitySet;
use dde_graph::Node;
use rustc_hash::FxHashMap;

use super::counter::Counter;
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::cost::tuning::promotion::{MOST_BLOCKS, MOST_WRITE_BACKS};
use crate::edit;
use crate::llvm::{Inst, Opcode, SsaVariable, Value};
use crate::memory::store::Event;
use crate::passes::dead::sinking::store::StoreTarget;
use crate::passes::dead::sinking::{Program, Site, Target};

/// A statement of the loop that concerns the variable.
#[derive(Clone, Copy)]
enum Step {
    Store(Inst),
    /// It may see or change the memory, so no store may be pending when it runs.
    Observer(Inst),
}

/// One variable in one loop.
pub struct Variable {
    header: Node,
    nodes: Vec<Node>,
    steps: FxHashMap<Node, Vec<Step>>,
    /// The loads that count as gone.
    pub loads: Vec<Inst>,
}

/// A place where a store may be pending and must be made.
#[derive(Clone, Copy)]
pub struct WriteBack {
    pub site: Site,
    pub pending: Pending,
}

#[derive(Clone, Copy)]
pub enum Pending {
    Surely,
    /// Exactly if this is not the first round.
    Later(Counter),
    /// Only a flag can tell.
    Perhaps,
}

/// With `loads`, those of the very location go there, and are no observers.
fn steps_in(
    program: &Program,
    target: &StoreTarget,
    node: Node,
    mut loads: Option<&mut Vec<Inst>>,
) -> Budgeted<Vec<Step>> {
    let is_own_load = |inst: Inst| {
        inst.opcode() == Opcode::Load
            && inst.ty() == target.seed().operand(0).ty()
            && target.store.is_at(inst.operand(0))
            && program.memory.is_value(inst)
    };
    // Those after `needed` only block. If a store follows them, what was pending is dead there.
    let (mut steps, mut needed) = (Vec::new(), 0);
    for inst in program.cfg.block(node).insts() {
        program.budget.spend(1)?;
        if target.is_occurrence(program, node, inst) {
            steps.truncate(needed);
            steps.push(Step::Store(inst));
            needed = steps.len();
        } else if let Some(loads) = loads.as_mut().filter(|_| is_own_load(inst)) {
            loads.push(inst);
        } else if let Some(event) = target.store.event(inst, program.budget)? {
            steps.push(Step::Observer(inst));
            needed = if event == Event::Blocks { needed } else { steps.len() };
        }
    }
    Ok(steps)
}

impl Variable {
    /// Its own block runs whenever the store does, and most often holds what sees it.
    pub fn is_seen_at_home(
        program: &Program,
        target: &StoreTarget,
        home: Node,
        takes_loads: bool,
    ) -> Budgeted<bool> {
        let steps = steps_in(program, target, home, takes_loads.then_some(&mut Vec::new()))?;
        Ok(steps.iter().any(|step| matches!(step, Step::Observer(_))))
    }

    /// With `takes_loads`, the loads of the location count as gone.
    pub fn scan(
        program: &Program,
        target: &StoreTarget,
        header: Node,
        takes_loads: bool,
    ) -> Budgeted<Option<Self>> {
        let cfg = &program.cfg;
        let blocks = program.function.loop_blocks(cfg.block(header));
        if blocks.len() > MOST_BLOCKS.get() {
            return Ok(None);
        }
        let nodes: Vec<Node> = blocks.into_iter().filter_map(|block| cfg.node(block)).collect();
        let (mut steps, mut loads, mut observers) = (FxHashMap::default(), Vec::new(), 0);
        for &node in &nodes {
            let found = steps_in(program, target, node, takes_loads.then_some(&mut loads))?;
            for step in &found {
                let Step::Observer(inst) = step else { continue };
                observers += 1;
                // Whatever is seen on every way round is best stored where it is.
                if inst.opcode() == Opcode::Unknown
                    || observers > 2 * MOST_WRITE_BACKS.get()
                    || cfg.latches(header).all(|latch| cfg.dominates(node, latch))
                {
                    return Ok(None);
                }
            }
            steps.insert(node, found);
        }
        Ok(Some(Self { header, nodes, steps, loads }))
    }

    /// A counter by which the first round can be told, if the first store dominates the rest of the
    /// round. Then each round stores, and nothing above that store runs again before the next.
    fn counter(&self, cfg: &Cfg) -> Option<Counter> {
        let homes = || self.stores().map(|(node, _)| node);
        let first = homes().min()?;
        let is_after = |node: Node| cfg.dominates(first, node);
        let goes_on = |&from: &Node| {
            let is_earlier =
                |&to: &Node| self.steps.contains_key(&to) && (to == first || !is_after(to));
            !is_after(from)
                || !cfg.succs(from).iter().filter(|&&to| to != self.header).any(is_earlier)
        };
        (homes().all(is_after) && self.nodes.iter().all(goes_on))
            .then(|| Counter::of(cfg, self.header))?
    }

    pub fn stores(&self) -> impl Iterator<Item = (Node, Inst)> {
        let steps = self
            .nodes
            .iter()
            .flat_map(|node| self.steps[node].iter().map(move |step| (*node, step)));
        steps.filter_map(
            |(node, step)| if let Step::Store(store) = *step { Some((node, store)) } else { None },
        )
    }

    /// The nodes that may be entered after a step that leaves a store `pending`, or that leaves none.
    fn entered_after(&self, cfg: &Cfg, pending: bool) -> EntitySet<Node> {
        let leaves_it_so = |node: &&Node| {
            self.steps[node].last().is_some_and(|step| matches!(step, Step::Store(_)) == pending)
        };
        let sources = self.nodes.iter().filter(leaves_it_so);
        self.entered_from(cfg, sources.flat_map(|&node| cfg.succs(node)).copied())
    }

    /// These nodes, and those that they lead to without a step.
    fn entered_from(&self, cfg: &Cfg, nodes: impl IntoIterator<Item = Node>) -> EntitySet<Node> {
        let onward = |node| if self.steps[&node].is_empty() { cfg.succs(node) } else { &[] };
        cfg.closure(nodes, onward, |node| self.steps.contains_key(&node))
    }

    /// `None` if the loop has no exit, or one that can hold no code.
    pub fn write_backs(&self, program: &Program) -> Option<Vec<WriteBack>> {
        let cfg = &program.cfg;
        let [with, without] = [true, false].map(|pending| self.entered_after(cfg, pending));
        let (at_first, counter) = (self.entered_from(cfg, [self.header]), self.counter(cfg));
        let (mut write_backs, mut has_exit) = (Vec::new(), false);
        for &node in &self.nodes {
            let mut pending = with.contains(node).then(|| match counter {
                _ if without.contains(node) => Pending::Perhaps,
                _ if !at_first.contains(node) => Pending::Surely,
                Some(counter) => Pending::Later(counter),
                None => Pending::Perhaps,
            });
            let at = |site: Site| move |pending| WriteBack { site, pending };
            for &step in &self.steps[&node] {
                match step {
                    Step::Store(_) => pending = Some(Pending::Surely),
                    Step::Observer(inst) => {
                        write_backs.extend(pending.take().map(at(Site::Before(node, inst))))
                    }
                }
            }
            for &exit in cfg.succs(node).iter().filter(|exit| !self.steps.contains_key(exit)) {
                has_exit = true;
                if pending.is_some() && !edit::can_insert_on_edge(cfg, node, exit) {
                    return None;
                }
                write_backs.extend(pending.map(at(Site::OnEdge(node, exit))));
            }
        }
        has_exit.then_some(write_backs)
    }

    /// For each site, the value of a variable that is `idle` unless a store has `assigned` it since
    /// the way in or the last observer.
    pub fn values_at(
        &self,
        program: &Program,
        sites: &[Site],
        idle: Value,
        assigned: impl Fn(Inst) -> Value,
    ) -> Vec<Value> {
        let cfg = &program.cfg;
        let after =
            |step: &Step| if let Step::Store(store) = *step { assigned(store) } else { idle };
        let mut variable = SsaVariable::new(program.function, idle.ty(), "");
        for &pred in cfg.preds(self.header).iter().filter(|pred| !self.steps.contains_key(pred)) {
            variable.define(cfg.block(pred), idle);
        }
        for node in &self.nodes {
            if let Some(last) = self.steps[node].last() {
                variable.define(cfg.block(*node), after(last));
            }
        }
        let value_at = |site: &Site| match *site {
            Site::OnEdge(from, _) => variable.at_exit(cfg.block(from)),
            Site::Before(node, observer) => {
                let above = self.steps[&node]
                    .iter()
                    .take_while(|step| !matches!(step, Step::Observer(at) if *at == observer));
                above.last().map_or_else(|| variable.at_entry(cfg.block(node)), after)
            }
        };
        sites.iter().map(value_at).collect()
    }
}
