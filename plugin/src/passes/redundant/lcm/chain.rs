//! The instructions that become redundant once an occurrence has gone: its users that have equivalents
//! beside the source, and whatever else those are computed from.
//!
//! This only foretells a cost. Each link is then searched for like any other occurrence.

use smallvec::{SmallVec, smallvec};

use super::expression::Occurrence;
use super::region::{Region, START, Visit};
use crate::analysis::cfg::Cfg;
use crate::cost::folding::{FOLDING_DISTANCE, is_condition};
use crate::llvm::{Inst, Opcode, Value};
use crate::memory::address::Address;
use crate::memory::{Direction, Effect, Memory};

const LONGEST_CHAIN: usize = 16;
pub const MOST_USERS: usize = 8;
/// Through how many operations the other operands of a link are matched.
const MOST_DEPTH: usize = 4;

/// Instructions of the occurrence's block, each with the value that will stand for it. The occurrence
/// comes first, and each link after its operands.
pub struct Chain {
    pub links: SmallVec<[(Inst, Value); 4]>,
}

struct Matcher<'a> {
    cfg: &'a Cfg,
    memory: Memory,
    first: Inst,
    region: &'a Region,
    /// What is written between the sources and the occurrence.
    writers: &'a Effect,
    chain: Chain,
}

impl Chain {
    pub fn follow(
        cfg: &Cfg,
        occurrence: &Occurrence,
        source: Value,
        region: &Region,
        writers: &Effect,
    ) -> Self {
        let (memory, first) = (occurrence.memory, occurrence.inst);
        let chain = Self { links: smallvec![(first, source)] };
        let mut matcher = Matcher { cfg, memory, first, region, writers, chain };
        let mut next = 0;
        while let Some(&(link, equivalent)) = matcher.chain.links.get(next) {
            next += 1;
            for user in link.users().take(MOST_USERS).filter(|it| it.block() == first.block()) {
                let mut others = equivalent.users().take(MOST_USERS);
                others.any(|other| matcher.matches(*user, *other, MOST_DEPTH));
            }
        }
        matcher.chain
    }
}

impl Matcher<'_> {
    /// Whether `ours` will equal `theirs` on the way from the source. Adds the links that this takes.
    fn matches(&mut self, ours: Value, theirs: Value, depth: usize) -> bool {
        if let Some(link) = self.chain.links.iter().find(|link| *link.0 == ours) {
            return link.1 == theirs;
        }
        let Some(inst) = ours.as_inst().filter(|it| it.block() == self.first.block()) else {
            return ours == theirs && self.is_above_region(ours);
        };
        if inst.is_phi() {
            let takes = |phi: Inst| phi.operands().take(MOST_USERS).any(|it| it == theirs);
            // A loop's header may hand it back.
            let mut phis = inst
                .operands()
                .take(MOST_USERS)
                .filter_map(Value::as_inst)
                .filter(|it| it.is_phi());
            return depth < MOST_DEPTH && (takes(inst) || ours == theirs && phis.any(takes));
        }
        let Some(other) = theirs.as_inst().filter(|it| depth > 0 && it.is_same_operation(inst))
        else {
            return false;
        };
        let known = self.chain.links.len();
        let is_link = !is_condition(inst)
            && self.memory.is_value(inst)
            && (self.loads_same_address(inst, other)
                || self.all_match(inst, other.operands(), depth)
                || (inst.operand_count() == 2
                    && inst.may_swap_operands()
                    && self.all_match(inst, other.operands().rev(), depth)))
            && self.chain.links.len() < LONGEST_CHAIN
            && (inst.opcode().is_computation() || self.is_unclobbered(inst));
        match is_link {
            true => self.chain.links.push((inst, theirs)),
            false => self.chain.links.truncate(known),
        }
        is_link
    }

    fn all_match(&mut self, inst: Inst, others: impl Iterator<Item = Value>, depth: usize) -> bool {
        let known = self.chain.links.len();
        let holds = inst.operands().zip(others).all(|(a, b)| self.matches(a, b, depth - 1));
        self.chain.links.truncate(if holds { usize::MAX } else { known });
        holds
    }

    /// On some edge into the block, however the two addresses are spelt.
    fn loads_same_address(&self, load: Inst, other: Inst) -> bool {
        if load.opcode() != Opcode::Load {
            return false;
        }
        let (function, home) = (self.cfg.function, load.block());
        let [ours, theirs] = [load, other].map(|it| Address::of(function, it));
        let is_there = |value: Value| match value.as_inst() {
            Some(inst) if inst.block() == home => inst.is_phi(),
            _ => self.is_above_region(value),
        };
        let preds = self.region.visits[START].edges.iter().map(|edge| self.cfg.block(edge.from));
        let mut translations =
            preds.map(|pred| ours.substituted(function, |it| it.on_edge(pred, home)));
        ours.values().all(is_there) && translations.any(|it| it == theirs)
    }

    fn is_above_region(&self, value: Value) -> bool {
        let home = value.as_inst().and_then(|inst| self.cfg.node_of(inst));
        let is_passed = |visit: &Visit| Some(visit.node) == home && !visit.edges.is_empty();
        !self.region.visits.iter().any(is_passed)
    }

    fn is_unclobbered(&self, reader: Inst) -> bool {
        let between = reader.preceding().take_while(|&inst| inst != self.first);
        let mut passed = self.memory.effect_of(between.take(FOLDING_DISTANCE));
        passed.join(self.writers);
        !self.memory.clobbers(&passed, &self.memory.effect(reader), Direction::Up)
    }
}
