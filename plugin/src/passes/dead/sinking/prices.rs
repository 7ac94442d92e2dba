//! What a path saves that skips an instruction together with those that only feed it.

use crate::cost::tuning::shared::CALL;
use crate::llvm::{Function, Inst, Opcode, Value};

/// `frees_allocation`: the chain fills a heap block, whose allocation can follow only once it has gone.
pub fn of(function: Function, members: &[Inst], frees_allocation: bool) -> f64 {
    // A load that stays behind was part of its one user, and becomes an instruction of its own.
    let unfolds_load = |member: Inst| {
        member.opcode().is_computation()
            && member.operands().filter_map(Value::as_inst).any(|input| {
                input.opcode() == Opcode::Load
                    && input.has_one_use()
                    && input.block() == member.block()
                    && !members.contains(&input)
            })
    };
    let saving = |&member: &Inst| {
        (crate::cost::of(function, member) - f64::from(u8::from(unfolds_load(member)))).max(0.0)
    };
    members.iter().map(saving).sum::<f64>() + if frees_allocation { CALL.get() } else { 0.0 }
}
