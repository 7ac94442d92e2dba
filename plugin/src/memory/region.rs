//! A set of blocks as one big instruction.
//!
//! Alias analysis compares the addresses of one moment, but a loop reads at many. Its answer holds for
//! them all unless the other address is computed from the loop's own values, so a write that depends
//! on those counts as a clobber. So does each write if a promise is made of them, which may hold for the last
//! iteration alone.

use dde_graph::Node;

use super::{Direction, Effect, Memory, is_ordinary_call, may_duplicate, may_spin};
use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::analysis::walk::Walk;
use crate::llvm::{Block, Inst, Intrinsic, Opcode};

/// Code that is needed for its results alone, and what those depend on in memory.
pub struct Computation {
    memory: Memory,
    effect: Effect,
    /// Its instructions, and all that use their results, however indirectly.
    dependents: Walk<Inst>,
}

impl Memory {
    /// Whether the instruction leaves a region that holds it with no effect but its results.
    pub fn is_part_of_value(self, inst: Inst) -> bool {
        // A bundle may promise that memory is there, which holds only where it stands.
        let is_plain_promise = inst.intrinsic() == Intrinsic::Assume && is_ordinary_call(inst);
        matches!(inst.opcode(), Opcode::Phi | Opcode::Br | Opcode::Switch | Opcode::Freeze)
            || self.is_value(inst)
            || is_plain_promise
    }

    pub fn is_value_block(self, block: Block) -> bool {
        block.insts().all(|inst| self.is_part_of_value(inst))
    }

    /// Whether the loop with this header has no effect but its results.
    pub fn is_value_loop(self, header: Block) -> bool {
        let is_value = |block: Block| self.is_value_block(block);
        is_value(header) && self.function.loop_blocks(header).into_iter().skip(1).all(is_value)
    }

    /// `insts` must all be parts of a value.
    pub fn computation(self, insts: &[Inst], budget: &Budget) -> Budgeted<Computation> {
        let acting = insts.iter().copied().filter(|&inst| inst.intrinsic() != Intrinsic::Assume);
        let effect = self.effect_of(acting);
        budget.spend(insts.len())?;
        let mut dependents = Walk::new(insts.iter().copied());
        while let Some(inst) = dependents.next() {
            budget.spend(inst.users().count())?;
            dependents.extend(inst.users());
        }
        let is_promised =
            dependents.seen().iter().any(|inst| inst.intrinsic() == Intrinsic::Assume);
        let effect = if is_promised { effect.at_any_address() } else { effect };
        Ok(Computation { memory: self, effect, dependents })
    }
}

impl Computation {
    /// Whether it might give other results, or fault, on the other side of the instruction.
    pub fn is_clobbered_by(
        &self,
        inst: Inst,
        direction: Direction,
        budget: &Budget,
    ) -> Budgeted<bool> {
        let obstacle = self.memory.effect(inst);
        if !obstacle.may_change_memory() || inst.intrinsic() == Intrinsic::Assume {
            return Ok(false);
        }
        budget.spend(Budget::ALIAS_QUERY * self.effect.members.len())?;
        let addresses = inst.operands().filter(|operand| !operand.ty().is_number());
        let depends =
            addresses.filter_map(|it| it.as_inst()).any(|it| self.dependents.seen().contains(&it));
        let obstacle = if depends { obstacle.at_any_address() } else { obstacle };
        Ok(self.memory.clobbers(&obstacle, &self.effect, direction))
    }

    /// The same where its operands have other names, which alias analysis was not asked about.
    pub fn is_clobbered_elsewhere_by(&self, inst: Inst) -> bool {
        let obstacle = self.memory.effect(inst).at_any_address();
        inst.intrinsic() != Intrinsic::Assume
            && self.memory.clobbers(&obstacle, &self.effect, Direction::Up)
    }
}

/// Whether each defined run that enters the nodes, which have no effect, leaves them again.
pub fn surely_ends(cfg: &Cfg, nodes: &[Node]) -> bool {
    let back_edges =
        nodes.iter().flat_map(|&from| cfg.succs(from).iter().map(move |&to| (from, to)));
    !back_edges
        .filter(|(from, to)| to <= from && nodes.contains(to))
        .any(|(from, to)| may_spin(cfg, from, to))
}

/// Whether each of two paths that share the block may have its own copy instead.
pub fn may_duplicate_block(block: Block) -> bool {
    block.insts().all(may_duplicate_part)
}

/// The same for one instruction, which is copied together with the rest of its block.
pub fn may_duplicate_part(inst: Inst) -> bool {
    match inst.opcode() {
        Opcode::Phi => inst.ty().is_data(),
        Opcode::Switch => true,
        _ => may_duplicate(inst),
    }
}
