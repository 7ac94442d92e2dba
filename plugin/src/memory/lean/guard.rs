//! A test that a lean version makes first, so as not to restart only after a loop.

use super::plan::{Code, Definition, End, Plan, Role};
use super::walk::Walk;
use crate::llvm::{Inst, Opcode, Value};
use crate::memory::Memory;

const MOST_STEPS: usize = 4;

/// A branch of the function whose condition can be computed at the start.
#[derive(Clone)]
pub struct Guard {
    branch: Inst,
    /// The side that does not restart.
    side: bool,
    /// They compute the condition, in this order.
    steps: Vec<Inst>,
}

impl Guard {
    /// A branch that restarts on one side, and whose condition every path of the plan tests, dead ends
    /// aside. So the source branches on it too.
    pub fn for_plan(memory: Memory, plan: &Plan, start: Inst) -> Option<Self> {
        let restarts = |code: &Code| matches!(code.end, End::Restart) && !code.is_dead_end;
        plan.reached(|_| false).into_iter().find_map(|part| {
            let End::Fork { inst: branch, term: Some(term), ref targets } = plan.parts[part].end else {
                return None;
            };
            let is_own = matches!(&plan.terms[term], Definition::Like(it) if it.site == branch);
            let condition = branch.condition().filter(|_| is_own && branch.opcode() == Opcode::Br)?;
            let side = targets.iter().position(|&it| restarts(&plan.parts[it]))? == 1;
            let tests = |code: &Code| matches!(code.end, End::Fork { inst, .. } if inst.condition() == Some(condition));
            let mut untested = plan.reached(tests).into_iter().map(|it| &plan.parts[it]);
            let is_always_tested = untested.all(|it| it.is_dead_end || !it.end.targets().is_empty());
            let steps = is_always_tested.then(|| steps_to(memory, condition, start))??;
            Some(Self { branch, side, steps })
        })
    }
}

fn steps_to(memory: Memory, condition: Value, start: Inst) -> Option<Vec<Inst>> {
    let (mut steps, mut wanted) = (Vec::new(), vec![condition]);
    while let Some(value) = wanted.pop() {
        let Some(inst) = value.as_inst().filter(|_| !memory.function.dominates(value, start))
        else {
            continue;
        };
        let reads_global = || {
            inst.opcode() == Opcode::Load
                && inst.operand(0).is_constant()
                && memory.is_value(inst)
                && memory.llvm.is_safe_to_speculate(inst, None)
        };
        let is_early = inst.opcode().is_computation() && memory.cannot_trap(inst) || reads_global();
        (is_early && steps.len() < MOST_STEPS).then(|| steps.insert(0, inst))?;
        wanted.extend(inst.operands());
    }
    Some(steps)
}

impl Walk<'_> {
    pub fn test_first(&mut self, Guard { branch, side, steps }: &Guard) {
        for &inst in steps {
            let symbol = match inst.opcode() {
                Opcode::Load => self.load(inst),
                _ => Some(self.compute(inst)),
            };
            self.define(inst, symbol.unwrap_or(None.into()));
        }
        let mut operands = self.symbols(*branch);
        self.state.frame().values.clear();
        let Some(condition) = operands[0].plain() else { return };
        operands[0] = self.push(Definition::Frozen(condition)).into();
        let operands = operands.into_iter().flat_map(|it| it.term).collect();
        let term = Some(self.plan.terms.push(self.replica(*branch, operands, Role::Value)));
        let targets = vec![self.new_part(), self.new_part()];
        let next = targets[usize::from(!side)];
        self.end(End::Fork { inst: *branch, term, targets });
        self.part = next;
        self.learn(condition, *side);
    }
}
