//! May a callee's body take the place of a call?
//!
//! Nothing is reordered, so it is enough that nobody can tell the two frames apart, and that the stack
//! does not grow much. LLVM's inliner asks for less. But a program that has always been built with a
//! large function out of line may count on that without saying `noinline`.

use super::Memory;
use super::frame::{FIXING_ATTRIBUTES, may_observe_frame};
use super::mobility::has_own_rules;
use crate::llvm::{CallTraits, Callee, Inst, Opcode};

/// Bytes of locals that one callee may bring. They are there for as long as the caller runs, and so
/// at each level of a recursion.
const MOST_LOCAL_BYTES: u64 = 256;

impl Memory {
    /// Why the call must stay a call, worded to follow "it".
    pub fn reason_to_stay_call(self, call: Inst, callee: Callee) -> Option<&'static str> {
        let is_fixed =
            |name: &&str| callee.has_attribute(name) || self.function.has_attribute(name);
        let forbids_copies = |inst: Inst| {
            inst.call_traits().intersects(CallTraits::CONVERGENT | CallTraits::NO_DUPLICATE)
        };
        if has_own_rules(call)
            || !self.function.can_inline(call)
            || callee.insts().any(forbids_copies)
        {
            Some("cannot be inlined")
        } else if FIXING_ATTRIBUTES.iter().any(is_fixed) {
            Some("is instrumented, or hardened at its entry or exit")
        } else if callee.insts().any(may_observe_frame) {
            Some("may look at its frame or its own code")
        } else {
            let is_small = self.local_bytes(callee).is_some_and(|it| it <= MOST_LOCAL_BYTES);
            (!is_small).then_some("has large locals")
        }
    }

    fn local_bytes(self, callee: Callee) -> Option<u64> {
        let mut locals = callee.insts().filter(|inst| inst.opcode() == Opcode::Alloca);
        locals.try_fold(0, |sum: u64, local| {
            sum.checked_add(self.exact_size(*local).filter(|_| local.is_static_alloca())?)
        })
    }
}
