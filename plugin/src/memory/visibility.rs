//! Who may see an object without naming it: other pointers, callees, other threads and the caller.

use dde_graph::Node;

use super::effect::Actions;
use super::escape::Escape;
use super::{Direction, Memory};
use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::llvm::{Access, Inst, Location, Value};

/// Whether memory that has escaped must be up to date at an instruction, whatever that reads itself.
/// Code that never goes on may be waiting for a signal or a device to look.
pub(super) fn exposes(actions: Actions, is_on_stack: bool) -> bool {
    actions.intersects(Actions::BARRIER | Actions::SYNCHRONIZES | Actions::DIVERGES)
        || (!is_on_stack && actions.intersects(Actions::UNWINDS | Actions::RETURNS))
}

/// Those who can see the memory that one pointer points into.
pub struct Observers<'a> {
    memory: Memory,
    cfg: &'a Cfg,
    budget: &'a Budget,
    base: Value,
    /// `None` if anyone may know the address.
    escape: Option<Escape>,
}

impl<'a> Observers<'a> {
    pub fn of(memory: Memory, cfg: &'a Cfg, budget: &'a Budget, base: Value) -> Budgeted<Self> {
        Ok(Self { memory, cfg, budget, base, escape: Escape::of(memory, cfg, base, budget)? })
    }

    /// Whether entering the node makes the pointer another address. A walk must take the contents to
    /// be needed there, unless the pointer is to an object that is made at most once in a call.
    pub fn is_rebound_in(&self, node: Node) -> bool {
        self.base.as_inst().is_some_and(|inst| inst.block() == self.cfg.block(node))
    }

    /// Whether the contents may matter at `inst`, in `node`, whatever it reads itself.
    pub fn is_exposed_at(&self, node: Node, inst: Inst) -> bool {
        self.escape.as_ref().is_none_or(|escape| escape.has_escaped(node, inst))
            && (exposes(self.memory.actions(inst), self.memory.is_on_stack(self.base))
                || (inst.is_terminator() && self.cfg.is_endless(node)))
    }

    /// Whether `inst`, in `node`, may read the object under any name.
    pub fn may_read_at(&self, node: Node, inst: Inst) -> Budgeted<bool> {
        if self.escape.as_ref().is_some_and(|escape| !escape.is_within_reach_of(node, inst)) {
            return Ok(false);
        }
        self.memory.may_read(inst, self.base, self.budget)
    }
}

impl Memory {
    /// Whether `inst` may read any byte of the object that `base` points into.
    pub fn may_read(self, inst: Inst, base: Value, budget: &Budget) -> Budgeted<bool> {
        let actions = self.actions(inst);
        if !actions.intersects(Actions::READS | Actions::BARRIER) {
            return Ok(false);
        }
        budget.spend(Budget::ALIAS_QUERY)?;
        let whole = Location::whole_object(base, None);
        let access = self.access((inst, actions), whole, Access::WRITES, Direction::Down);
        Ok(access.contains(Access::READS))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_caller_sees_all_but_the_stack() {
        for leaving in [Actions::RETURNS, Actions::UNWINDS] {
            assert!(exposes(leaving, false) && !exposes(leaving, true));
        }
    }

    #[test]
    fn other_threads_see_the_stack_too() {
        assert!(exposes(Actions::SYNCHRONIZES, true) && exposes(Actions::BARRIER, true));
        assert!(!exposes(Actions::READS | Actions::WRITES, false));
    }
}
