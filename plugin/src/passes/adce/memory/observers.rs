//! Who may read an object without naming it: other pointers, callees, other threads, the caller.

use super::steps::{Step, Steps};
use crate::budget::{Budget, Budgeted};
use crate::cfg::Cfg;
use crate::legality::objects::{Reach, is_on_stack};
use crate::legality::{is_barrier, may_not_continue};
use crate::llvm::{Access, Effects, Location, Opcode, Value};

pub struct Observers<'a> {
    cfg: &'a Cfg,
    steps: &'a Steps,
    budget: &'a Budget,
    base: Value,
    /// `None` if anyone may know the address.
    reach: Option<Reach>,
    /// The start of the block that defines `base`, which from there on may be another address.
    rebinding: Option<Step>,
}

impl<'a> Observers<'a> {
    /// For a local object that is made at most once in a call.
    pub fn of_local(
        cfg: &'a Cfg,
        steps: &'a Steps,
        budget: &'a Budget,
        base: Value,
    ) -> Budgeted<Self> {
        let reach = Reach::of(cfg, base, budget)?;
        Ok(Self { cfg, steps, budget, base, reach, rebinding: None })
    }

    /// For the memory that any pointer points to.
    pub fn of_pointer(
        cfg: &'a Cfg,
        steps: &'a Steps,
        budget: &'a Budget,
        base: Value,
    ) -> Budgeted<Self> {
        let defined_in = base.as_inst().and_then(|inst| cfg.node_of(inst));
        let rebinding = defined_in.map(|node| steps.first_in(node));
        Ok(Self { rebinding, ..Self::of_local(cfg, steps, budget, base)? })
    }

    /// Whether the contents may matter at this step, whatever the step itself reads.
    pub fn is_exposed_at(&self, step: Step) -> bool {
        let inst = self.steps.inst(step);
        if self.rebinding == Some(step) {
            return true;
        }
        if self.reach.as_ref().is_some_and(|r| !r.has_escaped(self.steps.node(step), inst)) {
            return false;
        }
        let leaves = inst.opcode() == Opcode::Ret || may_not_continue(inst);
        let may_publish = is_barrier(inst)
            || (inst.effects().contains(Effects::SYNCHRONIZES)
                && !self.cfg.function.touches_only_hidden_memory(inst));
        // Code that waits forever is waiting for an interrupt or a device to look.
        may_publish || (leaves && !is_on_stack(self.base)) || self.steps.is_stuck(self.cfg, step)
    }

    /// Whether the step may read the object, under any name.
    pub fn may_read_at(&self, step: Step) -> Budgeted<bool> {
        let inst = self.steps.inst(step);
        let is_out_of_reach =
            |reach: &Reach| !reach.is_within_reach_of(self.steps.node(step), inst);
        if !inst.effects().contains(Effects::READS)
            || self.reach.as_ref().is_some_and(is_out_of_reach)
        {
            return Ok(false);
        }
        self.budget.spend(Budget::ALIAS_QUERY)?;
        let access = self.cfg.function.access_to(inst, Location::whole_object(self.base));
        Ok(access.contains(Access::READS))
    }
}
