//! Does it pay? What an instruction costs in the machine code, and what moving it costs besides.
//!
//! The unit is one executed machine instruction. Multiply by `Cfg::frequency` for the cost of one
//! run of the function.

pub mod blocks;
pub mod branches;
pub mod cold;
pub mod critical_path;
pub mod folding;
pub mod frequency;
pub mod pressure;
pub mod reserved;
pub mod threshold;
pub mod tuning;
pub mod vectoriser;

use self::tuning::shared::{CALL, CONSTANT_DIVISION, DIVISION, FLOAT_DIVISION};
use crate::llvm::{Function, Inst, Opcode, Value};

/// What one execution of the instruction costs.
pub fn of(function: Function, inst: Inst) -> f64 {
    match inst.opcode() {
        Opcode::Load | Opcode::Store => 1.0,
        Opcode::Call if inst.is_block_operation() => blocks::of(inst),
        Opcode::Call if function.is_lowered_to_call(inst) => CALL.get(),
        opcode if opcode.is_division() && inst.operand(1).is_constant() => CONSTANT_DIVISION.get(),
        opcode if opcode.is_division() && folding::shares_division(inst) => 0.0,
        opcode if opcode.is_division() => DIVISION.get(),
        Opcode::FDiv => FLOAT_DIVISION.get(),
        Opcode::FRem => CALL.get(),
        Opcode::GetElementPtr if folding::is_folded_address(inst) => 0.0,
        Opcode::GetElementPtr => 1.0,
        _ => f64::from(function.size_cost(inst)),
    }
}

/// Whether a value needs no register between its definition and its uses, because the back end
/// makes it anew at each: constants, and addresses in the frame.
pub fn is_free_to_keep(function: Function, value: Value) -> bool {
    let base = if value.ty().is_pointer() { function.base_and_offset(value).0 } else { value };
    base.is_constant() || base.as_inst().is_some_and(Inst::is_static_alloca)
}
