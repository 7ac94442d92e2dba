//! May a function's frame be built later, by another function that it jumps to?
//!
//! Nothing is reordered: the same instructions run, from two symbols. So it is enough that nobody
//! looks at the frame or at the place of the code, that no local is touched before the frame is
//! there, and that the call between the two becomes a jump, which keeps the stack from growing.

use super::convention::{Convention, class_of};
use crate::llvm::{Function, Inst, Intrinsic, Opcode, Type, Value};
use crate::memory::{Memory, is_hint, is_lifetime_marker, masks, may_duplicate};
use crate::passes::codegen::lowering::may_be_tail_call;
use crate::passes::codegen::ordinary::{
    has_plain_attributes, is_called_plainly, is_placed_freely, runs_anywhere,
};

/// Why the function must stay whole, worded to follow "it".
pub fn reason_to_stay_whole(function: Function, convention: Convention) -> Option<&'static str> {
    let (symbol, result) = (function.symbol(), function.return_type());
    let results = if result.is_struct() { result.parts() } else { vec![result] };
    let has_register = |&ty: &Type| {
        ty.is_void()
            || class_of(function, ty).is_some_and(|it| convention.arguments[it as usize] > 0)
    };
    // A jump passes stack arguments in the slots of the function's own, and the slow part has none.
    let needs_slots = |call| may_be_tail_call(call) && !convention.passes_arguments(function, call);
    // A scalable vector among the arguments changes which registers are saved.
    let is_scalable = |argument: Value| function.store_size(argument.ty()).is_none();
    if function.is_variadic() || !is_called_plainly(symbol) || function.arguments().any(is_scalable)
    {
        Some("has arguments in its caller's frame, or a convention of its own")
    } else if results.len() > 2 || !results.iter().all(has_register) {
        Some("may not return its result in registers")
    } else if !has_plain_attributes(symbol) {
        Some("is instrumented, or may not end in a jump")
    } else if function.insts().any(|inst| masks::may_become_branch(function, inst)) {
        Some("has a choice that may become a branch on a secret")
    } else if symbol.with_name(|name| name.contains(&b'@')) {
        Some("has a version in its name")
    } else if !is_placed_freely(symbol) {
        Some("has a place of its own in the binary")
    } else if function.blocks().any(|block| block.has_address_taken())
        || !function.insts().all(runs_anywhere)
    {
        Some("may look at its frame or its own code")
    } else if !convention.passes(function, function.arguments())
        && function.insts().any(needs_slots)
    {
        Some("may end in a jump that passes arguments on the stack")
    } else {
        (!function.may_add_functions()).then_some("is met in a walk of the call graph")
    }
}

/// Whether a jump needs a callee with the function's own prototype. The function must return the
/// address of its result, and the back end trusts only such a callee to do that.
pub fn needs_own_prototype(function: Function) -> bool {
    function.has_parameter_with("sret")
}

/// Whether the call becomes a jump, since the function only returns its result.
pub fn is_jump(function: Function, convention: Convention, call: Inst) -> bool {
    let next = |inst: Inst| inst.following().find(|&inst| !awaits_frame(inst));
    let Some(last) = next(call).filter(|_| call.is_marked_tail()) else { return false };
    let result = match (last.opcode(), last.block().successors().next()) {
        (Opcode::Ret, _) => last.operands().next(),
        (Opcode::Br, Some(end)) if last.condition().is_none() => {
            let ret = end.insts().find(|&inst| !inst.is_phi() && !awaits_frame(inst));
            let Some(ret) = ret.filter(|ret| ret.opcode() == Opcode::Ret) else { return false };
            let phi = end.phis().find(|phi| ret.operands().next() == Some(**phi));
            phi.map_or(ret.operands().next(), |phi| phi.incoming_from(call.block()))
        }
        _ => return false,
    };
    result.is_none_or(|result| result == *call)
        && convention.passes_arguments(function, call)
        && !needs_own_prototype(function)
}

/// The value, without the constant offsets that the back end folds into its uses.
pub fn root(mut value: Value) -> Value {
    let is_offset = |inst: &Inst| {
        inst.opcode() == Opcode::GetElementPtr
            && inst.ty().is_pointer()
            && inst.operands().skip(1).all(Value::is_constant)
    };
    while let Some(offset) = value.as_inst().filter(is_offset) {
        value = offset.operand(0);
    }
    value
}

/// Whether the value is an address in the frame.
pub fn is_in_frame(value: Value) -> bool {
    value.ty().is_pointer() && root(value).as_inst().is_some_and(Inst::is_static_alloca)
}

/// The local whose life this instruction starts or ends.
pub fn marked_local(inst: Inst) -> Option<Inst> {
    is_lifetime_marker(inst)
        .then(|| inst.arguments().last()?.as_inst().filter(|local| local.is_static_alloca()))?
}

/// Whether it only names a local or marks its life, which can wait until there is a frame.
pub fn awaits_frame(inst: Inst) -> bool {
    is_in_frame(*inst) || marked_local(inst).is_some()
}

/// Whether it may run before the frame is built, and have a copy that runs after that. A phi's
/// operands count in the blocks that they come from.
pub fn may_precede_frame(inst: Inst) -> bool {
    use Opcode::*;
    match inst.opcode() {
        Phi => true,
        _ if awaits_frame(inst) => true,
        _ if inst.operands().any(is_in_frame) => false,
        // A lane that is picked at run time may go through the frame, and have it realigned.
        ExtractElement | InsertElement => {
            inst.operands().next_back().is_some_and(Value::is_constant)
        }
        Ret | Switch | Unreachable | Fence | CmpXchg | AtomicRmw => true,
        _ => may_duplicate(inst) || inst.intrinsic() == Intrinsic::NoAliasScopeDecl,
    }
}

/// Whether nobody can tell that it ran, so that the function may start again after it.
pub fn is_repeatable(memory: Memory, inst: Inst) -> bool {
    is_hint(inst) || memory.is_part_of_value(inst) || awaits_frame(inst)
}
