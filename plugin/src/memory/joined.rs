//! Which code decides whether a branch on `a & b` stays one branch? x86's back end branches on `a` alone if the
//! `and` is in the branch's block and has no other user, and what only `b` needs is dear or deep. A move or a
//! copy of any of that can tip it, so all of it stays as it is.

use rustc_hash::FxHashSet;

use super::masks::{joins_for_branch, parts};
use crate::analysis::walk::Walk;
use crate::llvm::{Function, Inst, Opcode, Value};

/// How many operations the back end looks through, from the `and` up.
const DEPTH: usize = 7;

/// The joined tests that may be secret, what they are computed from, and what carries them to their branches.
pub struct JoinedTests(FxHashSet<Inst>);

impl JoinedTests {
    /// A test is no secret if the source branches on some part of it.
    pub fn of(function: Function, is_branched_on: impl Fn(Function, Value) -> bool) -> Self {
        let is_at_risk = |&test: &Inst| {
            joins_for_branch(test)
                && function.is_for_x86_64()
                && !parts(test).into_iter().any(|part| is_branched_on(function, part))
        };
        let mut level: Vec<Inst> = function.insts().filter(is_at_risk).collect();
        let mut held: FxHashSet<Inst> = level.iter().copied().collect();
        let mut carriers = Walk::new(level.iter().copied());
        for _ in 0..DEPTH {
            let inputs = level.iter().flat_map(|it| it.operands()).filter_map(Value::as_inst);
            level = inputs.filter(|&input| held.insert(input)).collect();
        }
        while let Some(inst) = carriers.next() {
            held.insert(inst);
            if inst.ty().int_width() == Some(1)
                || matches!(inst.opcode(), Opcode::Phi | Opcode::ZExt | Opcode::SExt)
            {
                carriers.extend(inst.users());
            }
        }
        Self(held)
    }

    pub fn holds(&self, inst: Inst) -> bool {
        self.0.contains(&inst)
    }
}
