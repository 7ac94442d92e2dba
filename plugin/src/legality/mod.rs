//! May it move? Which instructions may move at all, and what stops them on the way.
//!
//! Every answer errs towards "no". An instruction that we do not know is pinned, and blocks whatever
//! touches memory.

pub mod objects;

use crate::llvm::{Access, CallTraits, Effects, Function, FunctionTraits, Inst, Intrinsic, Opcode};

/// Why a pass may not touch this function, worded to follow "it".
pub fn reason_to_skip(
    function: Function,
    traits: FunctionTraits,
    knows_setjmp: bool,
) -> Option<&'static str> {
    const REASONS: [(FunctionTraits, &str); 5] = [
        (FunctionTraits::OPT_NONE, "is optnone"),
        (FunctionTraits::NAKED, "is naked"),
        // The thread, and with it every thread-local address, may change at a suspend point.
        (FunctionTraits::UNSPLIT_COROUTINE, "is a coroutine that is not yet split"),
        (FunctionTraits::STRICT_FP, "observes the floating-point environment"),
        (FunctionTraits::GARBAGE_COLLECTED, "holds pointers for a garbage collector"),
    ];

    let reason =
        REASONS.iter().find(|(skipped, _)| traits.contains(*skipped)).map(|(_, reason)| *reason);
    // A second return from setjmp takes a path that the control flow graph does not have.
    reason.or_else(|| (!knows_setjmp && function.calls_setjmp()).then_some("calls setjmp"))
}

/// What an instruction is to a pass that moves code.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Mobility {
    /// Its result depends on its operands alone. It may trap, so it may be left out on a path that
    /// does not need it, but added to one only if it is safe to speculate.
    Pure,
    /// Likewise, but it reads memory: a plain load, or a call that only reads and surely returns.
    Reader,
    /// A plain store, `memset`, `memcpy` or `memmove`.
    Writer,
    Pinned,
}

pub fn mobility(inst: Inst) -> Mobility {
    match inst.opcode() {
        opcode if opcode.is_computation() && inst.ty().is_data() => Mobility::Pure,
        Opcode::Load if is_plain_access(inst, 0) && inst.ty().is_data() => Mobility::Reader,
        Opcode::Store if is_plain_access(inst, 1) && inst.operand(0).ty().is_data() => {
            Mobility::Writer
        }
        Opcode::Call => call_mobility(inst),
        // That includes `freeze`: two copies of one could pick different values.
        _ => Mobility::Pinned,
    }
}

fn is_plain_access(inst: Inst, address: u32) -> bool {
    !inst.effects().intersects(Effects::VOLATILE | Effects::ATOMIC)
        && !inst.operand(address).is_swift_error()
}

fn call_mobility(call: Inst) -> Mobility {
    // A call that returns a fresh object gives another result each time.
    if !call.call_traits().is_empty() {
        return Mobility::Pinned;
    }
    let effects = call.effects();
    match call.intrinsic() {
        Intrinsic::MemSet | Intrinsic::MemCpy | Intrinsic::MemMove
            if !effects.contains(Effects::VOLATILE) =>
        {
            Mobility::Writer
        }
        Intrinsic::None | Intrinsic::Other
            if call.ty().is_data()
                && call
                    .operands()
                    .all(|operand| operand.ty().is_data() && !operand.is_swift_error()) =>
        {
            // LLVM counts an ordered atomic load as a write, so what only reads cannot synchronise.
            match effects - Effects::SYNCHRONIZES {
                effects if effects.is_empty() => Mobility::Pure,
                Effects::READS => Mobility::Reader,
                _ => Mobility::Pinned,
            }
        }
        _ => Mobility::Pinned,
    }
}

/// Whether a call may be copied, moved or dropped as far as its own rules go.
pub fn is_ordinary_call(call: Inst) -> bool {
    call.opcode() == Opcode::Call && (call.call_traits() - CallTraits::FRESH_RESULT).is_empty()
}

/// Whether no access to memory may cross `inst`, whatever alias analysis says.
pub fn is_barrier(inst: Inst) -> bool {
    inst.effects().intersects(Effects::ATOMIC | Effects::VOLATILE)
        || inst.opcode() == Opcode::Unknown
        || inst.intrinsic() == Intrinsic::StackRestore
}

/// Whether `inst` may have any bearing on an access that moves past it. Most instructions have none.
pub fn concerns_memory(inst: Inst) -> bool {
    match inst.opcode() {
        Opcode::Phi | Opcode::Br | Opcode::Switch => false,
        Opcode::Unknown => true,
        opcode => !opcode.is_computation() && !inst.effects().is_empty(),
    }
}

/// Whether control may enter `inst` and never come out. What may trap must not rise above it.
pub fn may_not_continue(inst: Inst) -> bool {
    inst.effects().intersects(Effects::UNWINDS | Effects::DIVERGES)
        || inst.opcode() == Opcode::Unknown
}

/// Whether `reader` (a load, a call or a `memcpy`) might read something else, or fault, on the other
/// side of `inst`. The reader's operands must be the same on both sides.
pub fn clobbers(function: Function, inst: Inst, reader: Inst) -> bool {
    if is_barrier(inst) || inst.declares_scope_of(reader) {
        return true;
    }
    if !inst.effects().contains(Effects::WRITES) {
        return false;
    }
    match function.location_read(reader) {
        Some(location) => {
            function.access_to(inst, location).contains(Access::WRITES)
                || (may_set_errno(function, inst) && may_be_errno(function, reader))
        }
        None => function.may_write_memory_of(inst, reader) || may_set_errno(function, inst),
    }
}

/// The allocator's attributes say that it touches only hidden memory, yet it sets `errno`.
pub fn may_set_errno(function: Function, inst: Inst) -> bool {
    inst.callee().is_some() && !function.allocator_family(inst).is_empty()
}

/// Whether a load, store or block operation could touch `errno`: an `int` that is no local, and no
/// field of anything.
pub fn may_be_errno(function: Function, access: Inst) -> bool {
    let locations = [function.location_read(access), function.location_written(access)];
    locations.into_iter().flatten().any(|location| {
        let object = location.pointer.underlying_object();
        location.size().is_none_or(|size| size <= 4)
            && !objects::is_local(object)
            && (function.base_and_offset(location.pointer).1 == 0)
            && (!object.is_global() || object.name().contains("errno"))
    })
}
