//! May a function's frame be built later, by another function that it jumps to?
//!
//! Nothing is reordered: the same instructions run, from two symbols. So it is enough that nobody
//! looks at the frame or at the place of the code, that no local is touched before the frame is
//! there, and that the call between the two becomes a jump, which keeps the stack from growing.

use super::{Memory, Mobility, may_duplicate};
use crate::llvm::{CallTraits, Function, Inst, Intrinsic, Opcode, Type, Value};

/// A kind of register.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Bank {
    General,
    Vector,
}

/// The registers of a calling convention in which a call with all its arguments in registers, just
/// before a return, surely becomes a jump.
#[derive(Clone, Copy)]
pub struct Convention {
    /// For arguments, by [`Bank`].
    pub arguments: [usize; 2],
    /// General ones that a function may use freely,
    pub scratch: usize,
    /// and those that it must save first.
    pub saved: usize,
}

const CONVENTIONS: [(&str, Convention); 3] = [
    ("x86_64-", Convention { arguments: [6, 8], scratch: 9, saved: 6 }),
    ("aarch64-", Convention { arguments: [8, 8], scratch: 16, saved: 10 }),
    ("arm64-", Convention { arguments: [8, 8], scratch: 16, saved: 10 }),
];
/// Their conventions, or their tables for unwinding, differ.
const OTHER_SYSTEMS: [&str; 4] = ["windows", "uefi", "cygwin", "mingw"];

/// With these the compiler adds code at the entry or the exits, or may not jump to another function.
pub(super) const FIXING_ATTRIBUTES: [&str; 19] = [
    "alignstack",
    "alwaysinline",
    "disable-tail-calls",
    "fentry-call",
    "function-instrument",
    "instrument-function-entry",
    "instrument-function-entry-inlined",
    "instrument-function-exit",
    "instrument-function-exit-inlined",
    "no_callee_saved_registers",
    "no_caller_saved_registers",
    "patchable-function",
    "patchable-function-entry",
    "returns_twice",
    "split-stack",
    "sspreq",
    "stackrealign",
    "xray-instruction-threshold",
    "zero-call-used-regs",
];
/// Such a parameter lies in the caller's frame, or in a register of its own.
const FIXING_PARAMETERS: [&str; 8] =
    ["byval", "inalloca", "inreg", "nest", "preallocated", "swiftasync", "swifterror", "swiftself"];
/// The intrinsics whose names start so look at the frame, or at the place of the code.
const OBSERVERS: [&str; 16] = [
    "llvm.addressofreturnaddress",
    "llvm.eh.dwarf",
    "llvm.eh.return",
    "llvm.eh.sjlj",
    "llvm.eh.unwind",
    "llvm.experimental.patchpoint",
    "llvm.experimental.stackmap",
    "llvm.frameaddress",
    "llvm.instrprof",
    "llvm.localescape",
    "llvm.pseudoprobe",
    "llvm.read_",
    "llvm.returnaddress",
    "llvm.sponentry",
    "llvm.write_register",
    "llvm.xray",
];

impl Convention {
    pub fn of(function: Function) -> Option<Self> {
        let triple = function.target_triple();
        let (_, mut found) = *CONVENTIONS.iter().find(|(start, _)| triple.starts_with(start))?;
        let bans_vectors = ["noimplicitfloat", "use-soft-float"];
        if function.register_count(true) == 0
            || bans_vectors.iter().any(|name| function.has_attribute(name))
        {
            found.arguments[Bank::Vector as usize] = 0;
        }
        (function.has_plain_convention() && !OTHER_SYSTEMS.iter().any(|it| triple.contains(it)))
            .then_some(found)
    }

    /// Whether each of the values gets a register as an argument.
    pub fn passes(self, function: Function, values: impl Iterator<Item = Value>) -> bool {
        let mut left = self.arguments;
        values.map(|value| bank(function, value.ty())).all(|bank| {
            let take = |bank: Bank| {
                let left = &mut left[bank as usize];
                left.checked_sub(1).map(|fewer| *left = fewer)
            };
            bank.and_then(take).is_some()
        })
    }
}

/// The kind of register that passes the type whole, if one does.
pub fn bank(function: Function, ty: Type) -> Option<Bank> {
    let is_byte_or_more = |part: &Type| part.int_width().is_none_or(|bits| bits >= u8::BITS);
    match function.store_size(ty)? {
        ..=8 if ty.is_pointer() || ty.int_width().is_some() => Some(Bank::General),
        4 | 8 if ty.is_float() => Some(Bank::Vector),
        8 | 16 if ty.is_vector() && ty.parts().iter().all(is_byte_or_more) => Some(Bank::Vector),
        _ => None,
    }
}

/// Why the function must stay whole, worded to follow "it".
pub fn reason_to_stay_whole(function: Function) -> Option<&'static str> {
    let result = function.return_type();
    let results = if result.is_struct() { result.parts() } else { vec![result] };
    let has_register = |&ty: &Type| ty.is_void() || bank(function, ty).is_some();
    if function.is_variadic() || FIXING_PARAMETERS.iter().any(|it| function.has_parameter_with(it))
    {
        Some("has arguments in its caller's frame")
    } else if results.len() > 2 || !results.iter().all(has_register) {
        Some("may not return its result in registers")
    } else if FIXING_ATTRIBUTES.iter().any(|name| function.has_attribute(name)) {
        Some("is instrumented, or may not end in a jump")
    } else if function.blocks().any(|block| block.has_address_taken())
        || function.insts().any(may_observe_frame)
    {
        Some("may look at its frame or its own code")
    } else {
        (!function.may_add_functions()).then_some("is met in a walk of the call graph")
    }
}

/// Whether it may tell in which function's frame or code it runs.
pub(super) fn may_observe_frame(inst: Inst) -> bool {
    let is_observer = |callee: Value| OBSERVERS.iter().any(|it| callee.name().starts_with(it));
    inst.call_traits().intersects(CallTraits::INLINE_ASM | CallTraits::MUST_TAIL)
        || inst.intrinsic() != Intrinsic::None && inst.callee().is_some_and(is_observer)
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
        && convention.passes(function, call.arguments())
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
    matches!(inst.intrinsic(), Intrinsic::LifetimeStart | Intrinsic::LifetimeEnd)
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
        Ret | Switch | Unreachable | Fence | CmpXchg | AtomicRmw => true,
        _ => may_duplicate(inst) || inst.intrinsic() == Intrinsic::NoAliasScopeDecl,
    }
}

impl Memory {
    /// Whether nobody can tell that it ran, so that the function may start again after it.
    pub fn is_repeatable(self, inst: Inst) -> bool {
        matches!(inst.opcode(), Opcode::Phi | Opcode::Br | Opcode::Switch | Opcode::Freeze)
            || matches!(inst.intrinsic(), Intrinsic::Assume | Intrinsic::NoAliasScopeDecl)
            || matches!(self.mobility(inst), Mobility::Pure | Mobility::Reader)
            || awaits_frame(inst)
    }
}
