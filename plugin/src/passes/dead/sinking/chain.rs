//! The exclusive backward slice of a statement: the computations that only it needs. They follow it
//! when it sinks, so its move is judged by their cost and by the registers that their inputs will
//! hold.

use smallvec::SmallVec;

use crate::analysis::budget::{Budget, Budgeted};
use crate::cost;
use crate::cost::tuning::shared::CALL;
use crate::llvm::{Function, Inst, Opcode, Value};
use crate::memory::Memory;

/// Bounds the work on one chain. The rest of a longer one is judged when its turn comes.
const LONGEST: usize = 32;

pub struct Chain {
    /// Each member comes after those that use it.
    pub members: SmallVec<[Inst; 8]>,
}

impl Chain {
    /// The instructions of one block that feed `roots` and nothing else, where `feeds` says which
    /// operands of a root count. A member that something may block joins only if it `may_follow`.
    pub fn feeding(
        memory: Memory,
        roots: &[Inst],
        feeds: impl Fn(Inst, u32) -> bool,
        mut may_follow: impl FnMut(Inst) -> Budgeted<bool>,
    ) -> Budgeted<Self> {
        let block = roots[0].block();
        let mut members: SmallVec<[Inst; 8]> = SmallVec::new();
        let mut worklist: SmallVec<[Inst; 8]> = roots.into();
        while let Some(user) = worklist.pop() {
            for inst in user.operands().filter_map(Value::as_inst) {
                let is_exclusive = || {
                    inst.uses().all(|this| {
                        let user = this.user();
                        members.contains(&user)
                            || (roots.contains(&user) && feeds(user, this.index()))
                    })
                };
                if inst.block() != block
                    || members.len() == LONGEST
                    || members.contains(&inst)
                    || roots.contains(&inst)
                    || !is_exclusive()
                {
                    continue;
                }
                if memory.sinks_freely(inst) || (memory.is_value(inst) && may_follow(inst)?) {
                    members.push(inst);
                    worklist.push(inst);
                }
            }
        }
        Ok(Self { members })
    }

    /// The chain of `root`, with the root as its first member.
    pub fn with_root(
        memory: Memory,
        root: Inst,
        may_follow: impl FnMut(Inst) -> Budgeted<bool>,
    ) -> Budgeted<Self> {
        let mut chain = Self::feeding(memory, &[root], |_, _| true, may_follow)?;
        chain.members.insert(0, root);
        Ok(chain)
    }

    /// What the chain needs from outside in a register.
    pub fn inputs(&self, function: Function) -> SmallVec<[Value; 8]> {
        let mut inputs = SmallVec::new();
        for operand in self.members.iter().flat_map(|member| member.operands()) {
            let is_member = operand.as_inst().is_some_and(|inst| self.members.contains(&inst));
            if !is_member && !inputs.contains(&operand) && !cost::is_free_to_keep(function, operand)
            {
                inputs.push(operand);
            }
        }
        inputs
    }

    /// What a path saves that skips the chain.
    pub fn cost(&self, function: Function, memory: Memory) -> f64 {
        // A load that stays behind was part of its one user, and becomes an instruction of its own.
        let unfolds_load = |member: Inst| {
            member.opcode().is_computation()
                && member.operands().filter_map(Value::as_inst).any(|input| {
                    input.opcode() == Opcode::Load
                        && input.has_one_use()
                        && input.block() == member.block()
                        && !self.members.contains(&input)
                })
        };
        let saving = |&member: &Inst| {
            (cost::of(function, member) - f64::from(u8::from(unfolds_load(member)))).max(0.0)
        };
        // If the chain fills a heap block, the allocation can follow only once it has gone.
        let written = self.members.first().and_then(|&root| memory.location_written(root));
        let object = written.and_then(|at| at.pointer.underlying_object().as_inst());
        let frees_allocation = object.is_some_and(|it| memory.is_movable_allocation(it));
        self.members.iter().map(saving).sum::<f64>()
            + if frees_allocation { CALL.get() } else { 0.0 }
    }
}

/// Whether a member that reads memory may sink past these statements, for one step each.
pub fn may_follow_past(
    memory: Memory,
    budget: &Budget,
    reader: Inst,
    passed: impl Iterator<Item = Inst>,
) -> Budgeted<bool> {
    let mut steps = 0;
    let may_sink = memory.may_sink_past(reader, passed.inspect(|_| steps += 1));
    budget.spend(steps).map(|()| may_sink)
}
