//! Does it pay? What an instruction costs in the machine code, and what moving it costs besides.
//!
//! The unit is one executed machine instruction. Multiply by `Cfg::frequency` for the cost of one
//! run of the function.

pub mod branches;
pub mod pressure;
pub mod vectoriser;
pub mod warmth;

use crate::llvm::{Function, Inst, Intrinsic, Opcode, Use, Value};

/// A call, with its arguments and the least that a callee does.
pub const CALL: f64 = 12.0;
/// A block on a critical edge often needs a jump of its own.
pub const SPLIT_EDGE: f64 = 0.75;
/// A move must save this share of the cost, since frequencies are mostly guesses.
pub const LEAST_GAIN: f64 = 0.1;

/// The back end expands a block operation up to this size, and calls the library beyond it.
const LARGEST_INLINE_BLOCK: i64 = 256;
const BYTES_PER_STORE: f64 = 16.0;

/// What one execution of the instruction costs.
pub fn of(function: Function, inst: Inst) -> f64 {
    match (inst.opcode(), inst.intrinsic()) {
        (Opcode::Load | Opcode::Store, _) => 1.0,
        (_, Intrinsic::MemSet) => of_block_operation(inst),
        (_, Intrinsic::MemCpy | Intrinsic::MemMove) => 2.0 * of_block_operation(inst),
        (Opcode::Call, _) if function.is_lowered_to_call(inst) => CALL,
        // By a constant it is a multiplication and shifts. By a variable it is few instructions,
        // but slow ones.
        (opcode, _) if opcode.is_division() => {
            if inst.operand(1).is_constant() {
                4.0
            } else {
                8.0
            }
        }
        (Opcode::FDiv, _) => 6.0,
        (Opcode::FRem, _) => CALL,
        (Opcode::GetElementPtr, _) => f64::from(u8::from(!is_folded_address(inst))),
        _ => f64::from(function.size_cost(inst)),
    }
}

fn of_block_operation(inst: Inst) -> f64 {
    match inst.operand(2).as_int() {
        Some(bytes @ 0..=LARGEST_INLINE_BLOCK) => (bytes as f64 / BYTES_PER_STORE).ceil().max(1.0),
        Some(bytes @ 0..) => CALL + bytes as f64 / (2.0 * BYTES_PER_STORE),
        _ => 2.0 * CALL,
    }
}

/// Whether the back end will fold the address into the loads and stores that use it, wherever they
/// are.
pub fn is_folded_address(inst: Inst) -> bool {
    const USES_CHECKED: usize = 8;
    inst.opcode() == Opcode::GetElementPtr
        && inst.operands().skip(1).filter(|index| !index.is_constant()).count() <= 1
        && inst.uses().take(USES_CHECKED).all(|this| match this.user().opcode() {
            Opcode::GetElementPtr => this.user().operands().skip(1).all(Value::is_constant),
            _ => is_address(this),
        })
}

/// Whether the use is the address of a load or a store.
pub fn is_address(this: Use) -> bool {
    matches!((this.user().opcode(), this.index()), (Opcode::Load, _) | (Opcode::Store, 1))
}

/// Whether a value needs no register between its definition and its uses, because the back end
/// makes it anew at each: constants, and addresses in the frame.
pub fn is_free_to_keep(function: Function, value: Value) -> bool {
    let base = if value.ty().is_pointer() { function.base_and_offset(value).0 } else { value };
    base.is_constant() || base.as_inst().is_some_and(Inst::is_static_alloca)
}
