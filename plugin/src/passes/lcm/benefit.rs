//! What an occurrence is worth in machine instructions.
//!
//! Alone it is often worth less than one: x86 folds a load into its user, and overwrites an operand
//! so that a value which must survive needs a copy. But removing it may expose a *chain* of users
//! that have equivalents beside the source, and those are counted here so that the first link pays.

use smallvec::{SmallVec, smallvec};

use super::expression::{self, Occurrence};
use super::region::{Region, START};
use crate::cost;
use crate::cost::folding::{
    FOLDING_DISTANCE, cost_of_keeping, is_condition, is_folded, is_only_address,
    is_updated_in_place, sole_user,
};
use crate::llvm::{Function, Inst, Opcode, Value};
use crate::memory::{Direction, Effect, address};
use crate::view::cfg::Cfg;

const LONGEST_CHAIN: usize = 12;
const MOST_USERS: usize = 8;

/// Each figure is for one execution.
pub struct Benefit {
    /// What goes when the occurrence and its chain go.
    pub saved: f64,
    /// What computing them elsewhere costs.
    pub inserted: f64,
    /// What each source costs more when its value must outlive its own users, by visit.
    pub kept: Vec<f64>,
    /// The occurrence is the last user of a value, whose register its own result can take over.
    pub frees_register: bool,
    /// The chain goes on with something that may trap, which could not follow a speculated link.
    pub needs_anticipation: bool,
}

impl Benefit {
    /// Every instruction counts as one.
    pub fn nominal(region: &Region) -> Self {
        let kept = vec![0.0; region.visits.len()];
        Self { saved: 1.0, inserted: 1.0, kept, frees_register: true, needs_anticipation: false }
    }

    pub fn of(cfg: &Cfg, occurrence: &Occurrence, region: &Region, links: Links) -> Self {
        let (function, inst) = (cfg.function, occurrence.inst);
        let own = cost::of(function, inst);
        if occurrence.opcode == Opcode::Store {
            return Self::nominal(region);
        }
        let passed =
            region.writers.iter().filter(|(visit, _)| region.visits[*visit].is_partially_available);
        let writers = passed.map(|&(_, writer)| writer).filter(|inst| !inst.is_erased());
        let writers = occurrence.memory.effect_of(writers);

        let mut benefit = Self {
            saved: f64::MIN,
            inserted: own,
            kept: vec![0.0; region.visits.len()],
            frees_register: frees_register(occurrence),
            needs_anticipation: false,
        };
        for (visit, source) in region.sources() {
            let mut chain =
                Chain::follow(cfg, occurrence, address::content_of(source), region, &writers);
            let may_trap = |link: &(Inst, Value)| !occurrence.memory.cannot_trap(link.0);
            let harmless = 1 + chain.links[1..].iter().take_while(|link| !may_trap(link)).count();
            if links == Links::Speculatable {
                chain.links.truncate(harmless);
            }
            let best = chain.best_beginning(function);
            benefit.kept[visit] = best.kept;
            if best.saved > benefit.saved {
                let links = &chain.links[..best.length];
                benefit.saved = best.saved;
                benefit.inserted = links.iter().map(|link| cost::of(function, link.0)).sum();
                benefit.needs_anticipation = best.length > harmless;
            }
        }
        benefit
    }
}

/// Which users count as links of a chain.
#[derive(Clone, Copy, PartialEq)]
pub enum Links {
    All,
    /// Only those that cannot trap.
    Speculatable,
}

/// The first links of a chain, as if it ended there.
#[derive(Default)]
struct Beginning {
    length: usize,
    saved: f64,
    kept: f64,
}

/// Instructions of the occurrence's block, each with the value that will stand for it.
struct Chain {
    links: SmallVec<[(Inst, Value); 4]>,
}

impl Chain {
    fn follow(
        cfg: &Cfg,
        occurrence: &Occurrence,
        source: Value,
        region: &Region,
        writers: &Effect,
    ) -> Self {
        let (memory, first) = (occurrence.memory, occurrence.inst);
        let is_above_region = |value: Value| {
            let home = value.as_inst().and_then(|inst| cfg.node_of(inst));
            let is_passed = |visit: &super::region::Visit| !visit.edges.is_empty();
            !region.visits.iter().any(|visit| Some(visit.node) == home && is_passed(visit))
        };
        let is_unclobbered = |reader: Inst| {
            let between = reader.preceding().take_while(|&inst| inst != first);
            let mut passed = memory.effect_of(between.take(FOLDING_DISTANCE));
            passed.join(writers);
            !memory.clobbers(&passed, &memory.effect(reader), Direction::Up)
        };
        let home = cfg.block(region.visits[START].node);

        let mut chain = Self { links: smallvec![(first, source)] };
        let mut next = 0;
        while let Some(&(link, equivalent)) = chain.links.get(next) {
            next += 1;
            for user in link.users().take(MOST_USERS) {
                if chain.links.len() == LONGEST_CHAIN
                    || user.block() != home
                    || is_condition(user)
                    || chain.equivalent_of(*user).is_some()
                {
                    continue;
                }
                let equivalents = user.operands().map(|operand| {
                    chain
                        .equivalent_of(operand)
                        .or_else(|| is_above_region(operand).then_some(operand))
                });
                let Some(operands) = equivalents.collect::<Option<SmallVec<[Value; 4]>>>() else {
                    continue;
                };
                let found = equivalent.users().take(MOST_USERS).find(|&other| {
                    expression::has_operands(other, &operands) && other.is_same_operation(user)
                });
                if let Some(found) = found
                    && memory.is_value(user)
                    && (user.opcode().is_computation() || is_unclobbered(user))
                {
                    chain.links.push((user, *found));
                }
            }
        }
        chain
    }

    fn equivalent_of(&self, value: Value) -> Option<Value> {
        self.links.iter().find(|link| *link.0 == value).map(|link| link.1)
    }

    fn best_beginning(&self, function: Function) -> Beginning {
        (1..=self.links.len())
            .filter(|&length| !is_only_address(self.links[length - 1].0))
            .map(|length| self.beginning(function, length))
            .reduce(|a, b| if b.saved - b.kept > a.saved - a.kept { b } else { a })
            .unwrap_or_default()
    }

    fn beginning(&self, function: Function, length: usize) -> Beginning {
        let links = &self.links[..length];
        let (mut saved, mut kept) = (0.0, 0.0);
        for &(link, equivalent) in links {
            let is_folded = is_folded(link);
            saved += if is_folded { 0.0 } else { cost::of(function, link) };
            if link.users().take(MOST_USERS).all(|user| links.iter().any(|link| link.0 == user)) {
                continue;
            }
            if is_updated_in_place(link) {
                saved -= 1.0;
            }
            if equivalent != *link {
                kept += cost_of_keeping(equivalent);
            } else if !is_folded {
                // It is carried round a loop, so its own users must leave it intact.
                saved -= cost_of_keeping(equivalent);
            }
        }
        Beginning { length, saved, kept }
    }
}

fn frees_register(occurrence: &Occurrence) -> bool {
    let feeds_only_occurrence = |value: Value| {
        value.users().take(MOST_USERS).all(|user| {
            user == occurrence.inst || user.is_phi() || sole_user(user) == Some(occurrence.inst)
        })
    };
    occurrence.expression.values().any(|value| !value.is_constant() && feeds_only_occurrence(value))
}
