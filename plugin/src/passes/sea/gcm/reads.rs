//! Whether a read gives the same result in another block.

use dde_graph::Node;

use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::analysis::walk::Walk;
use crate::llvm::Inst;
use crate::memory::{Direction, Memory};

/// The steps that one question may take. A read with more in its way stays.
const MOST_STEPS: u64 = 2000;

pub struct Read<'a> {
    pub memory: Memory,
    pub cfg: &'a Cfg,
    pub budget: &'a Budget,
    pub inst: Inst,
    pub home: Node,
}

impl Read<'_> {
    /// Whether it may move to the end of a block that dominates its own.
    pub fn may_rise_to(&self, upper: Node) -> Budgeted<bool> {
        let end = self.cfg.block(upper).terminator();
        if !self.memory.may_load_after(self.inst, self.cfg, upper) {
            return Ok(false);
        }
        self.is_undisturbed(self.inst.preceding().chain([end]), upper, self.home, Direction::Up)
    }

    /// Whether it may move to the start of a block that its own dominates.
    pub fn may_sink_to(&self, lower: Node) -> Budgeted<bool> {
        self.is_undisturbed(self.inst.following(), self.home, lower, Direction::Down)
    }

    /// Checks `ends`, and each block on a path from the end of `upper` to the start of `lower`.
    /// That includes `lower` itself, if a cycle leads back to it.
    fn is_undisturbed(
        &self,
        ends: impl Iterator<Item = Inst>,
        upper: Node,
        lower: Node,
        direction: Direction,
    ) -> Budgeted<bool> {
        let answer = self.budget.capped(MOST_STEPS, || {
            let mut is_clear = !self.is_clobbered(ends, direction)?;
            let above = |node| self.cfg.preds(node).iter().copied().filter(|&pred| pred != upper);
            let mut walk = Walk::new(above(lower));
            self.budget.spend(self.cfg.preds(lower).len())?;
            while let Some(node) = walk.next().filter(|_| is_clear) {
                self.budget.spend(self.cfg.preds(node).len())?;
                is_clear = !self.is_clobbered(self.cfg.block(node).insts(), direction)?;
                walk.extend(above(node));
            }
            Ok(is_clear)
        });
        Ok(answer? == Some(true))
    }

    fn is_clobbered(
        &self,
        insts: impl Iterator<Item = Inst>,
        direction: Direction,
    ) -> Budgeted<bool> {
        let read = self.memory.effect(self.inst);
        self.budget.any(insts, |inst| {
            let obstacle = self.memory.effect(inst);
            if obstacle.is_none() {
                return Ok(false);
            }
            self.budget.spend(Budget::ALIAS_QUERY)?;
            Ok(self.memory.clobbers(&obstacle, &read, direction))
        })
    }
}
