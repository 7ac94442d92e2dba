//! What an occurrence is worth in machine instructions.
//!
//! Alone it is often worth less than one: x86 folds a load into its user, and overwrites an operand
//! so that a value which must survive needs a copy. But removing it may expose a *chain* of users
//! that have equivalents beside the source, and those are counted here so that the first link pays.

use super::chain::{Chain, MOST_USERS};
use super::expression::Occurrence;
use super::region::{Region, START};
use crate::analysis::cfg::Cfg;
use crate::cost;
use crate::cost::folding::{
    cost_of_keeping, is_folded, is_only_address, is_updated_in_place, sole_user,
};
use crate::llvm::{Function, Inst, Opcode, Value};
use crate::memory::address;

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
    /// The other links of the chain.
    pub links: Vec<Inst>,
}

impl Benefit {
    /// Every instruction counts as one.
    pub fn nominal(region: &Region) -> Self {
        let kept = vec![0.0; region.visits.len()];
        Self {
            saved: 1.0,
            inserted: 1.0,
            kept,
            frees_register: true,
            needs_anticipation: false,
            links: Vec::new(),
        }
    }

    /// For another link of its chain. That gets the same prices, and so goes to the same places.
    pub fn for_link(&self, region: &Region) -> Self {
        let Self { saved, inserted, needs_anticipation, .. } = *self;
        Self { saved, inserted, needs_anticipation, ..Self::nominal(region) }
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
            links: Vec::new(),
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
            let is_carried = region.visits[visit].node >= region.visits[START].node;
            let needs_move = is_carried && is_post_increment(source);
            benefit.kept[visit] = best.kept + f64::from(u8::from(needs_move));
            if best.saved > benefit.saved {
                let links = &chain.links[..best.length];
                benefit.saved = best.saved;
                let is_free = |it: Inst| {
                    is_folded(it) && links.iter().any(|link| sole_user(it) == Some(link.0))
                };
                let paid = links.iter().filter(|link| !is_free(link.0));
                benefit.inserted = paid.map(|link| cost::of(function, link.0)).sum();
                benefit.needs_anticipation = best.length > harmless;
                benefit.links = links.iter().skip(1).map(|link| link.0).collect();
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

impl Chain {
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

/// Whether it stores a step of a value that is still used afterwards, as in `*cursor++`. The two then
/// have a register each, and carrying the new one round a loop takes a move in place of the load.
fn is_post_increment(store: Inst) -> bool {
    let step = address::content_of(store).as_inst().filter(|step| {
        matches!(step.opcode(), Opcode::Add | Opcode::GetElementPtr)
            && store.opcode() == Opcode::Store
    });
    let is_later = |user: Inst| user.block() == store.block() && store.comes_before(user);
    step.is_some_and(|step| {
        let mut users = step.operand(0).users().take(MOST_USERS).filter(|&user| user != step);
        !step.operand(0).is_constant()
            && users
                .any(|user| is_later(user) || (is_only_address(user) && user.users().any(is_later)))
    })
}

fn frees_register(occurrence: &Occurrence) -> bool {
    let feeds_only_occurrence = |value: Value| {
        value.users().take(MOST_USERS).all(|user| {
            user == occurrence.inst || user.is_phi() || sole_user(user) == Some(occurrence.inst)
        })
    };
    occurrence.expression.values().any(|value| !value.is_constant() && feeds_only_occurrence(value))
}
