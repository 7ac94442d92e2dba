//! Which instructions the back end turns into a call, and which calls into a jump.

use crate::cost::blocks::Fill;
use crate::llvm::{Function, Inst, Intrinsic, Opcode};

/// The intrinsics on floating-point numbers that never become a call,
const INLINE_MATH: &[&str] =
    &["fabs.", "fmuladd.", "copysign.", "is.fpclass.", "vector.reduce.fadd."];
/// and those that seldom do.
const MOSTLY_INLINE_MATH: &[&str] = &["sqrt.", "minnum.", "maxnum.", "vector."];

/// Whether the machine code for it is likely to hold a call.
pub fn is_call(function: Function, inst: Inst) -> bool {
    match inst.opcode() {
        Opcode::Call if inst.is_block_operation() => {
            let length = inst.operand(2).as_int();
            length.is_none_or(|bytes| Fill::new(inst, bytes as u64).is_call(bytes as u64))
        }
        Opcode::Call if inst.intrinsic() == Intrinsic::None => true,
        Opcode::Call if inst.ty().is_float() => {
            !is_inline_math(inst) && !is_among(MOSTLY_INLINE_MATH, inst)
        }
        Opcode::Invoke | Opcode::FRem => true,
        opcode => opcode.is_division() && function.store_size(inst.ty()) > Some(8),
    }
}

pub fn is_inline_math(call: Inst) -> bool {
    is_among(INLINE_MATH, call)
}

fn is_among(intrinsics: &[&str], call: Inst) -> bool {
    let is_listed = |name: &[u8]| intrinsics.iter().any(|it| name.starts_with(it.as_bytes()));
    call.called_symbol().is_some_and(|symbol| {
        symbol.with_name(|name| name.strip_prefix(b"llvm.").is_some_and(is_listed))
    })
}

/// Whether the back end might make a jump of it: nothing is written between it and a return.
pub fn may_be_tail_call(call: Inst) -> bool {
    /// Instructions that are searched for what follows.
    const NEARBY: usize = 64;
    if !call.is_marked_tail() || call.is_annotation() {
        return false;
    }
    // The back end copies a return only up the edges of unconditional branches.
    let after =
        |inst: &Inst| inst.next().or_else(|| inst.block().successors().next()?.insts().next());
    for inst in std::iter::successors(call.next(), after).take(NEARBY) {
        match inst.opcode() {
            Opcode::Ret => return true,
            Opcode::Br if inst.condition().is_none() => {}
            _ if inst.is_terminator() || inst.may_write() && !inst.is_annotation() => return false,
            _ => {}
        }
    }
    true
}
