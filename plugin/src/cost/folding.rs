//! What the x86-64 back end folds into a neighbouring instruction, and so makes free.

use crate::llvm::{Inst, Opcode, Use, Value};

/// Users: how many are looked at.
const MOST_USERS: usize = 8;
/// Instructions: the back end folds a load into a user at most about this far below it.
pub const FOLDING_DISTANCE: usize = 12;
/// Bits: writing the low half of a 64-bit register clears the high half.
const SELF_EXTENDING_WIDTH: u32 = 32;

/// Whether the back end will fold the address into the loads and stores that use it, wherever they
/// are.
pub fn is_folded_address(inst: Inst) -> bool {
    inst.opcode() == Opcode::GetElementPtr
        && inst.operands().skip(1).filter(|index| !index.is_constant()).count() <= 1
        && inst.uses().take(MOST_USERS).all(|this| match this.user().opcode() {
            Opcode::GetElementPtr => this.user().operands().skip(1).all(Value::is_constant),
            _ => is_address(this),
        })
}

/// Whether the use is the address of a load or a store.
pub fn is_address(this: Use) -> bool {
    matches!((this.user().opcode(), this.index()), (Opcode::Load, _) | (Opcode::Store, 1))
}

/// Whether its block has both the quotient and the remainder, which one instruction gives.
pub fn shares_division(inst: Inst) -> bool {
    use Opcode::{SDiv, SRem, UDiv, URem};
    let is_other_half = |other: Inst| {
        let opcodes = (inst.opcode(), other.opcode());
        matches!(opcodes, (UDiv, URem) | (URem, UDiv) | (SDiv, SRem) | (SRem, SDiv))
            && other.block() == inst.block()
            && other.operands().eq(inst.operands())
    };
    inst.operand(1).users().take(4 * MOST_USERS).any(is_other_half)
}

/// A condition is best made next to its branch, where it lives in the flags.
pub fn is_condition(inst: Inst) -> bool {
    inst.ty().int_width() == Some(1)
}

/// Whether this is a load that costs nothing as it is, and can begin no chain.
pub fn is_free_load(inst: Inst) -> bool {
    let is_test = |user: Inst| is_condition(user) || sole_user(user).is_some_and(is_condition);
    inst.opcode() == Opcode::Load
        && sole_user(inst).is_some_and(|user| {
            is_updated_in_place(inst)
                || (is_test(user) && user.opcode() != Opcode::ZExt && is_folded(inst))
        })
}

/// An address that an access can compute for itself gains nothing from a register.
pub fn is_only_address(inst: Inst) -> bool {
    let is_access =
        |user: Inst| matches!(user.opcode(), Opcode::Load | Opcode::Store | Opcode::GetElementPtr);
    inst.opcode() == Opcode::GetElementPtr
        && (inst.operands().skip(1).all(Value::is_constant)
            || inst.users().take(MOST_USERS).any(is_access))
}

/// What it costs that a value is still wanted in a register after its present users.
pub fn cost_of_keeping(value: Value) -> f64 {
    if value.is_constant() {
        return 1.0;
    }
    let Some(inst) = value.as_inst() else { return 0.0 };
    let Some(user) = sole_user(inst) else { return 0.0 };
    let loaded_in_place = || inst.operands().filter_map(Value::as_inst).any(is_updated_in_place);
    if is_updated_in_place(inst) || loaded_in_place() {
        2.0
    } else if is_folded(inst) || overwrites(user, value) {
        1.0
    } else {
        0.0
    }
}

/// The one user, past a cast that is no instruction.
pub fn sole_user(inst: Inst) -> Option<Inst> {
    let only = |inst: Inst| inst.users().next().filter(|_| inst.has_one_use());
    only(inst)
        .and_then(|user| if user.opcode() == Opcode::PtrToInt { only(user) } else { Some(user) })
}

/// Whether `user` needs the value in a register of its own.
fn overwrites(user: Inst, value: Value) -> bool {
    use Opcode::*;
    match user.opcode() {
        Call | Invoke | Phi | Ret | Select | Switch => true,
        Sub | Shl | LShr | AShr | UDiv | SDiv | URem | SRem | FSub | FDiv => {
            user.operand(0) == value
        }
        And | Or | Xor | Mul | FAdd | FMul => user.operands().any(Value::is_constant),
        _ => false,
    }
}

/// Whether this is a load that becomes a memory operand of its user.
pub fn is_folded(load: Inst) -> bool {
    use Opcode::*;
    let Some(user) = sole_user(load).filter(|_| load.opcode() == Load) else { return false };
    let other_is_variable = || !user.operand(1).is_constant();
    // An instruction has one operand in memory at most.
    let is_load_beside = |it: Inst| {
        it != load && it.opcode() == Load && it.has_one_use() && it.block() == user.block()
    };
    if matches!(user.opcode(), Add | Mul | And | Or | Xor | FAdd | FMul)
        && user.operand(1).as_inst().is_some_and(is_load_beside)
    {
        return is_updated_in_place(load);
    }
    let accepts_memory = match user.opcode() {
        ICmp | FCmp | ZExt | SExt | FPExt | SIToFP | FPToSI | Mul => true,
        // With a constant it is a test of bits in memory.
        And => other_is_variable() || sole_user(user).is_some_and(is_condition),
        Add | Or | Xor | FAdd | FMul => other_is_variable(),
        Sub | FSub | FDiv | UDiv | SDiv | URem | SRem => user.operand(0) != *load,
        GetElementPtr => !is_only_address(user),
        Call => user.callee() == Some(*load),
        _ => false,
    };
    let mut until_write = load
        .following()
        .take(FOLDING_DISTANCE)
        .take_while(|&inst| inst == user || !inst.may_write());
    is_updated_in_place(load) || (accepts_memory && until_write.any(|inst| inst == user))
}

/// Whether this load, one operation and a store back are one instruction.
pub fn is_updated_in_place(load: Inst) -> bool {
    use Opcode::*;
    let update = sole_user(load)
        .filter(|user| matches!(user.opcode(), Add | Sub | And | Or | Xor | GetElementPtr));
    load.opcode() == Load
        && update
            .and_then(sole_user)
            .is_some_and(|store| store.opcode() == Store && store.operand(1) == load.operand(0))
}

/// Whether the back end makes this extension part of the instruction above it.
pub fn is_free_extension(extension: Inst) -> bool {
    let Some(narrow) = extension.operand(0).as_inst() else { return false };
    let is_beside = narrow.block() == extension.block();
    if extension.opcode() == Opcode::ZExt && is_beside && clears_high_half(narrow) {
        return true;
    }
    // It cuts other blocks' uses of a load from the wide value itself, but not those of phis and stores.
    let needs_narrow = |user: Inst| {
        user.is_phi() || (user.opcode() == Opcode::Store && user.block() != narrow.block())
    };
    narrow.opcode() == Opcode::Load && !narrow.users().any(needs_narrow)
}

/// Whether its result is zero-extended as it is made.
pub fn clears_high_half(inst: Inst) -> bool {
    let opcode = inst.opcode();
    inst.ty().int_width() == Some(SELF_EXTENDING_WIDTH)
        && (opcode == Opcode::Load || (opcode.is_computation() && opcode != Opcode::Trunc))
}
