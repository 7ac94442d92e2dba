//! The memory of a result that the caller provides, and does not read if the function unwinds.

use cranelift_entity::EntitySet;

use super::{Memory, Mobility};
use crate::llvm::{ArgumentAttributes, Inst, Opcode};
use crate::view::budget::{Budget, Budgeted};
use crate::view::cfg::Cfg;

const MOST_USES: u32 = 100;

impl Memory {
    /// Whether the store goes to such a result, and every path to a return overwrites it unread. The
    /// result has no other name and never escapes, so only its own uses can see it.
    pub fn is_dead_store_to_result(
        self,
        cfg: &Cfg,
        store: Inst,
        budget: &Budget,
    ) -> Budgeted<bool> {
        let result = self.function.base_and_offset(store.operand(1)).0;
        let promised = ArgumentAttributes::NO_ALIAS | ArgumentAttributes::DEAD_ON_UNWIND;
        let is_fit = self.llvm.argument_attributes(result).contains(promised)
            && self.mobility(store) == Mobility::Writer;
        let Some(uses) = is_fit.then(|| self.pointer_uses(result, MOST_USES)).flatten() else {
            return Ok(false);
        };
        if uses.iter().any(|this| this.escapes) {
            return Ok(false);
        }
        let is_write = |inst: Inst| matches!(self.plain_accesses(inst), (None, Some(_)));
        let reads = |inst: Inst| {
            !inst.opcode().is_computation()
                && !is_write(inst)
                && uses.iter().any(|this| this.user == inst)
        };
        let (mut seen, mut starts) = (EntitySet::new(), Vec::from_iter(store.next()));
        'paths: while let Some(start) = starts.pop() {
            for inst in std::iter::once(start).chain(start.following()) {
                budget.spend(1 + uses.len() / 8)?;
                if reads(inst) || matches!(inst.opcode(), Opcode::Ret | Opcode::Unknown) {
                    return Ok(false);
                }
                if is_write(inst) && self.overwrites(inst, store) {
                    continue 'paths;
                }
            }
            let unseen = start
                .block()
                .successors()
                .filter(|&to| cfg.node(to).is_some_and(|it| seen.insert(it)));
            starts.extend(unseen.filter_map(|block| block.insts().next()));
        }
        Ok(true)
    }
}
