//! The blocks above an occurrence, as far as its expression is available or killed.
//!
//! This is the *available* and *anticipated* problems for one expression, solved on demand. Where
//! the search gives up, the expression counts as killed, which is always sound.

use dde_graph::Node;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::expression::{Expression, Occurrence};
use crate::budget::{Budget, Budgeted};
use crate::cfg::Cfg;
use crate::legality;
use crate::llvm::{Effects, Inst, Opcode, Value};

const MOST_BLOCKS: usize = 64;
const MOST_INSTRUCTIONS: usize = 600;

/// The visit of the occurrence's own block, from the occurrence upward.
pub const START: usize = 0;

#[derive(Clone, Copy, PartialEq)]
pub enum State {
    /// This instruction provides the expression, and nothing below it kills it.
    Available(Inst),
    Killed,
    Transparent,
}

/// One block, seen from its bottom.
pub struct Visit {
    pub node: Node,
    pub expression: Expression,
    pub state: State,
    /// The edges into a transparent block.
    pub edges: SmallVec<[Edge; 2]>,
    /// The part that was passed holds a call.
    pub crosses_call: bool,
    /// The part that was passed holds something that the computation must not rise above.
    pub holds_down: bool,
    /// Every path from the bottom reaches the occurrence, and nothing on the way holds it down.
    pub is_anticipated: bool,
}

pub struct Edge {
    pub from: Node,
    /// What must be available on the edge.
    pub expression: Expression,
    /// The visit of `from`, unless that was for another expression or never made.
    pub visit: Option<usize>,
}

pub struct Region {
    pub visits: Vec<Visit>,
    /// The instructions that write and were passed, each with its visit.
    pub writers: Vec<(usize, Inst)>,
}

impl Visit {
    fn new(node: Node, expression: Expression) -> Self {
        Self {
            node,
            expression,
            state: State::Killed,
            edges: SmallVec::new(),
            crosses_call: false,
            holds_down: false,
            is_anticipated: false,
        }
    }

    pub fn is_anticipated_at_top(&self) -> bool {
        self.is_anticipated && self.state == State::Transparent && !self.holds_down
    }
}

impl Region {
    /// `None` if the expression is available on no path.
    pub fn above(
        cfg: &Cfg,
        occurrence: &Occurrence,
        home: Node,
        budget: &Budget,
    ) -> Budgeted<Option<Self>> {
        let start = Visit::new(home, occurrence.expression.clone());
        let mut region = Self { visits: vec![start], writers: Vec::new() };
        let mut visit_of = FxHashMap::default();
        let mut allowance = MOST_INSTRUCTIONS;
        let mut index = START;
        while index < region.visits.len() {
            let (before, writers) = (allowance, region.writers.len());
            region.visits[index].state = region.scan(cfg, occurrence, index, &mut allowance);
            let queries = region.writers.len() - writers;
            budget.spend(1 + before - allowance + queries * Budget::ALIAS_QUERY)?;
            if region.visits[index].state == State::Transparent {
                region.follow_edges(cfg, index, &mut visit_of);
            }
            index += 1;
        }
        if region.sources().next().is_none() {
            return Ok(None);
        }
        region.find_anticipated(cfg);
        Ok(Some(region))
    }

    /// The visits in which the expression is available, each with the instruction that provides it.
    pub fn sources(&self) -> impl Iterator<Item = (usize, Inst)> {
        self.visits.iter().enumerate().filter_map(|(index, visit)| match visit.state {
            State::Available(source) => Some((index, source)),
            _ => None,
        })
    }

    fn scan(
        &mut self,
        cfg: &Cfg,
        occurrence: &Occurrence,
        index: usize,
        allowance: &mut usize,
    ) -> State {
        let home = self.visits[START].node;
        let visit = &mut self.visits[index];
        let (block, expression) = (cfg.block(visit.node), &visit.expression);
        let operands: SmallVec<[Value; 4]> = expression.values().collect();
        let last =
            if index == START { occurrence.inst.previous() } else { Some(block.terminator()) };

        for inst in std::iter::successors(last, |inst| inst.previous()) {
            let opcode = inst.opcode();
            if opcode == Opcode::Phi {
                break;
            }
            let Some(left) = allowance.checked_sub(1) else { return State::Killed };
            *allowance = left;
            if occurrence.is_provided_by(inst, expression) {
                return State::Available(inst);
            }
            // Nothing moves into or out of an exception handler.
            if operands.contains(&inst) || matches!(opcode, Opcode::LandingPad | Opcode::Unknown) {
                return State::Killed;
            }
            visit.crosses_call |= opcode == Opcode::Call && cfg.function.is_lowered_to_call(inst);
            if legality::concerns_memory(inst) {
                if occurrence.is_clobbered_by(inst, expression) {
                    return State::Killed;
                }
                visit.holds_down = visit.holds_down || occurrence.is_held_down_by(inst, expression);
                if inst.effects().contains(Effects::WRITES) {
                    self.writers.push((index, inst));
                }
            }
        }

        // The top of the occurrence's block already stands for the occurrence's own expression.
        let is_revisit = index != START && visit.node == home;
        let preds = cfg.preds(visit.node).len();
        if is_revisit || preds == 0 || preds > MOST_BLOCKS {
            State::Killed
        } else {
            State::Transparent
        }
    }

    fn follow_edges(&mut self, cfg: &Cfg, index: usize, visit_of: &mut FxHashMap<Node, usize>) {
        let node = self.visits[index].node;
        for &from in cfg.preds(node) {
            let below = &self.visits[index].expression;
            let expression = below.translated(cfg.function, cfg.block(node), cfg.block(from));
            if self.visits.len() < MOST_BLOCKS {
                visit_of.entry(from).or_insert_with(|| {
                    self.visits.push(Visit::new(from, expression.clone()));
                    self.visits.len() - 1
                });
            }
            let visit = visit_of.get(&from).copied();
            let visit = visit.filter(|&visit| self.visits[visit].expression == expression);
            self.visits[index].edges.push(Edge { from, expression, visit });
        }
    }

    /// The least fixed point: a loop on the way may never end, so nothing is anticipated across one.
    fn find_anticipated(&mut self, cfg: &Cfg) {
        let mut open_successors: Vec<usize> =
            self.visits.iter().map(|visit| cfg.succs(visit.node).len()).collect();
        let mut worklist = vec![START];
        while let Some(index) = worklist.pop() {
            let visit = &mut self.visits[index];
            visit.is_anticipated = true;
            if visit.is_anticipated_at_top() {
                for above in visit.edges.iter().filter_map(|edge| edge.visit) {
                    open_successors[above] -= 1;
                    if open_successors[above] == 0 {
                        worklist.push(above);
                    }
                }
            }
        }
    }

    /// For each visit, whether some path from a source passes it.
    pub fn partially_available(&self) -> Vec<bool> {
        let mut reached: Vec<bool> =
            self.visits.iter().map(|visit| matches!(visit.state, State::Available(_))).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, visit) in self.visits.iter().enumerate().rev() {
                let mut above = visit.edges.iter().filter_map(|edge| edge.visit);
                if !reached[index] && above.any(|above| reached[above]) {
                    (reached[index], changed) = (true, true);
                }
            }
        }
        reached
    }
}
