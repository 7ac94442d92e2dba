//! Availability and anticipation: the blocks above an occurrence, as far as its expression is
//! available or killed.
//!
//! Both problems are solved on demand, for one expression. Where the search gives up, the
//! expression counts as killed, which is always sound.

use dde_graph::Node;
use smallvec::SmallVec;

use super::expression::{Expression, Occurrence};
use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::llvm::{Inst, Opcode};
use crate::memory::Mobility;
use crate::memory::summary::Summary;

pub const MOST_BLOCKS: usize = 24;
const MOST_STEPS: usize = 100;
/// Each write that is passed may take an alias query.
const MOST_WRITERS: usize = 12;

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
    pub stops_anticipation: bool,
    /// Every path from the bottom reaches the occurrence, and nothing on the way stops it.
    pub is_anticipated: bool,
    /// Some path from a source reaches the bottom.
    pub is_partially_available: bool,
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
            stops_anticipation: false,
            is_anticipated: false,
            is_partially_available: false,
        }
    }

    pub fn source(&self) -> Option<Inst> {
        if let State::Available(source) = self.state { Some(source) } else { None }
    }

    pub fn is_anticipated_at_top(&self) -> bool {
        self.is_anticipated && self.state == State::Transparent && !self.stops_anticipation
    }
}

/// The state of one search.
struct Search<'a> {
    cfg: &'a Cfg,
    summary: &'a Summary,
    occurrence: &'a Occurrence,
    region: Region,
    steps_left: usize,
    /// The equivalents of the operation that was last looked for.
    equivalents: Option<(Expression, SmallVec<[Inst; 4]>)>,
}

impl Region {
    /// Searches no higher than `ceiling`. `None` if the expression is available on no path.
    pub fn above(
        cfg: &Cfg,
        summary: &Summary,
        occurrence: &Occurrence,
        (home, ceiling): (Node, Node),
        budget: &Budget,
    ) -> Budgeted<Option<Self>> {
        let mut visits = Vec::with_capacity(MOST_BLOCKS / 3);
        visits.push(Visit::new(home, occurrence.expression.clone()));
        let region = Self { visits, writers: Vec::new() };
        let mut search =
            Search { cfg, summary, occurrence, region, steps_left: MOST_STEPS, equivalents: None };
        let mut index = START;
        while let Some(visit) = search.region.visits.get(index) {
            if visit.node >= ceiling || index == START {
                let state = search.scan(index);
                search.region.visits[index].state = state;
                if state == State::Transparent {
                    search.follow_edges(index);
                }
            }
            index += 1;
        }

        let Search { mut region, steps_left, .. } = search;
        budget
            .spend(index + MOST_STEPS - steps_left + region.writers.len() * Budget::ALIAS_QUERY)?;
        if region.sources().next().is_none() {
            return Ok(None);
        }
        region.find_anticipated(cfg);
        region.find_partially_available();
        Ok(Some(region))
    }

    /// The visits in which the expression is available, each with the instruction that provides it.
    pub fn sources(&self) -> impl Iterator<Item = (usize, Inst)> {
        self.visits.iter().enumerate().filter_map(|(index, visit)| Some((index, visit.source()?)))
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

    fn find_partially_available(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for index in (0..self.visits.len()).rev() {
                let visit = &self.visits[index];
                let mut above = visit.edges.iter().filter_map(|edge| edge.visit);
                if !visit.is_partially_available
                    && (visit.source().is_some()
                        || above.any(|above| self.visits[above].is_partially_available))
                {
                    (self.visits[index].is_partially_available, changed) = (true, true);
                }
            }
        }
    }
}

impl Search<'_> {
    fn scan(&mut self, index: usize) -> State {
        let (cfg, occurrence) = (self.cfg, self.occurrence);
        let equivalent = self.last_equivalent(index);
        let Region { visits, writers } = &mut self.region;
        let home = visits[START].node;
        let visit = &mut visits[index];
        let steps = match index {
            START => self.summary.steps_above(home, occurrence.inst, MOST_STEPS),
            _ => Some(self.summary.steps(visit.node)),
        };
        let Some(steps) = steps else { return State::Killed };

        // Whatever provides the expression stands below the definitions of its operands.
        let block = cfg.block(visit.node);
        let is_defined_here =
            visit.expression.definitions().any(|inst| inst.block() == block && !inst.is_phi());
        let provides = |step| occurrence.is_provided_by(step, &visit.expression);
        if is_defined_here
            && equivalent.is_none()
            && !steps.iter().rev().take(self.steps_left).any(provides)
        {
            return State::Killed;
        }

        let operands = occurrence.operands(&visit.expression);
        for step in steps.iter().rev() {
            if self.steps_left == 0 {
                return State::Killed;
            }
            self.steps_left -= 1;
            if step.inst.is_erased() {
                continue;
            }
            if equivalent.is_some_and(|equivalent| step.inst.comes_before(equivalent)) {
                break;
            }
            if provides(step) {
                return State::Available(step.inst);
            }
            let is_writer =
                occurrence.mobility != Mobility::Pure && step.may_change_memory(occurrence.memory);
            if is_writer && writers.len() == MOST_WRITERS {
                return State::Killed;
            }
            // Nothing moves into or out of an exception handler.
            if matches!(step.opcode, Opcode::LandingPad | Opcode::Unknown)
                || occurrence.is_clobbered_by(step, operands)
            {
                return State::Killed;
            }
            visit.crosses_call |=
                step.place.is_none() && cfg.function.is_lowered_to_call(step.inst);
            visit.stops_anticipation =
                visit.stops_anticipation || occurrence.is_held_down_by(step, operands);
            if is_writer {
                writers.push((index, step.inst));
            }
        }
        if let Some(equivalent) = equivalent {
            return State::Available(equivalent);
        }

        // The top of the occurrence's block already stands for the occurrence's own expression.
        let is_revisit = index != START && visit.node == home;
        let has_way_up = (1..=MOST_BLOCKS).contains(&cfg.preds(visit.node).len());
        if has_way_up && !is_revisit { State::Transparent } else { State::Killed }
    }

    /// The lowest instruction of the visit that computes its expression, for arithmetic, which the
    /// summary leaves out.
    fn last_equivalent(&mut self, index: usize) -> Option<Inst> {
        let (visit, occurrence) = (&self.region.visits[index], self.occurrence);
        if !occurrence.opcode.is_computation() {
            return None;
        }
        self.equivalents.take_if(|known| known.0 != visit.expression);
        let (_, equivalents) = self.equivalents.get_or_insert_with(|| {
            (visit.expression.clone(), occurrence.equivalents_among_users(&visit.expression))
        });
        let block = self.cfg.block(visit.node);
        let is_passed = |equivalent: &Inst| {
            equivalent.block() == block
                && (index != START || equivalent.comes_before(occurrence.inst))
        };
        equivalents
            .iter()
            .copied()
            .filter(is_passed)
            .reduce(|a, b| if a.comes_before(b) { b } else { a })
    }

    fn follow_edges(&mut self, index: usize) {
        let (cfg, visits) = (self.cfg, &mut self.region.visits);
        let (node, below) = (visits[index].node, visits[index].expression.clone());
        let block = cfg.block(node);
        let has_phi = below.definitions().any(|inst| inst.block() == block);
        for &from in cfg.preds(node) {
            let expression = match has_phi {
                true => below.translated(cfg.function, block, cfg.block(from)),
                false => below.clone(),
            };
            let expression = expression.with_tested_load(cfg, from, node);
            let known = (START + 1..visits.len()).find(|&other| visits[other].node == from);
            let visit = match known {
                Some(other) => (visits[other].expression == expression).then_some(other),
                None if visits.len() == MOST_BLOCKS => None,
                None => {
                    visits.push(Visit::new(from, expression.clone()));
                    Some(visits.len() - 1)
                }
            };
            visits[index].edges.push(Edge { from, expression, visit });
        }
    }
}
