//! What a whole file is instrumented for. Some sanitizers mark no function: they show only in the
//! calls that they have added, or as a pass that the host will run after ours.

use super::Memory;
use crate::llvm::{Inst, Module, Opcode, Value};

/// The classes of LLVM's passes that instrument have one of these in their names.
const INSTRUMENTING: [&str; 2] = ["Sanitizer", "MemProfiler"];
/// Those that look only at accesses, calls and allocations, so that arithmetic may move.
const CHECKING: [&str; 6] = [
    "AddressSanitizer",
    "ThreadSanitizer",
    "TypeSanitizer",
    "RealtimeSanitizer",
    "SanitizerBinaryMetadata",
    "MemProfiler",
];
/// UBSan's checks come from the front end. In a link RTSan has run, and still watches every callee.
const RUNTIMES: [&str; 2] = [Memory::UBSAN_HANDLERS, "__rtsan_"];

fn is_among(words: &[&str], pass: &str) -> bool {
    words.iter().any(|word| pass.contains(word))
}

/// Whether a sanitizer may look at the instruction. ASan can check that two pointers which are compared
/// or subtracted lie in one object.
pub(super) fn may_check(inst: Inst) -> bool {
    let is_address = |value: Value| {
        value.ty().is_pointer() || value.as_inst().is_some_and(|it| it.opcode() == Opcode::PtrToInt)
    };
    match inst.opcode() {
        Opcode::ICmp | Opcode::Sub | Opcode::PtrToInt => inst.operands().any(is_address),
        opcode => opcode.is_division() || !opcode.is_computation(),
    }
}

impl Memory {
    /// Whether all the file's accesses, calls and allocations are watched, if the host runs these passes.
    pub fn is_file_checked(module: Module, host_passes: &[String]) -> bool {
        host_passes.iter().any(|pass| is_among(&CHECKING, pass))
            || module.has_function_with_prefix(&RUNTIMES)
    }

    /// Why no pass may touch any of its functions, worded to follow "it".
    pub fn reason_to_skip_file(host_passes: &[String]) -> Option<&'static str> {
        let sees_all = |pass: &String| is_among(&INSTRUMENTING, pass) && !is_among(&CHECKING, pass);
        host_passes.iter().any(sees_all).then_some("is built for a sanitizer that follows values")
    }
}
