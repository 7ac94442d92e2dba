//! What a pass is given for one function: its options, its budget, and a voice.

use std::cell::Cell;
use std::ffi::CStr;

use crate::budget::Budget;
use crate::llvm::{Function, FunctionTraits, Inst, Intrinsic, Opcode, RemarkKind};
use crate::options::Options;

pub struct Context<'a> {
    pub function: Function,
    pub traits: FunctionTraits,
    pub options: &'a Options,
    pub budget: Budget,
    pub(crate) remarks_as: Option<&'static CStr>,
    pub(crate) changes_left: &'a Cell<u64>,
    pub(crate) tally: &'a dyn Fn(&'static str),
}

impl Context<'_> {
    /// At `-Os` and `-Oz` nothing may grow the code.
    pub fn may_grow(&self) -> bool {
        !self.traits.contains(FunctionTraits::OPT_SIZE)
    }

    /// A sanitizer must see every access where the source has it.
    pub fn may_change_accesses(&self) -> bool {
        !self.traits.contains(FunctionTraits::SANITIZED)
    }

    /// Announces a change, just before making it. If this returns false the user's `limit` is
    /// reached, and the change must not be made.
    #[must_use]
    pub fn change(&self, name: &'static str, at: Inst, text: impl FnOnce() -> String) -> bool {
        let Some(left) = self.changes_left.get().checked_sub(1) else { return false };
        self.changes_left.set(left);
        (self.tally)(name);
        self.remark(RemarkKind::Passed, name, Some(at), text);
        true
    }

    /// Says what kept the pass from a change.
    pub fn missed(&self, name: &'static str, at: Option<Inst>, text: impl FnOnce() -> String) {
        self.remark(RemarkKind::Missed, name, at, text);
    }

    /// Says what an analysis found.
    pub fn note(&self, name: &'static str, at: Option<Inst>, text: impl FnOnce() -> String) {
        self.remark(RemarkKind::Analysis, name, at, text);
    }

    fn remark(
        &self,
        kind: RemarkKind,
        name: &str,
        at: Option<Inst>,
        text: impl FnOnce() -> String,
    ) {
        if let Some(pass) = self.remarks_as {
            self.function.remark(kind, pass, name, at, &text());
        }
    }
}

/// An instruction in the words of a remark: "load", "call to strlen", "memset".
pub fn describe(inst: Inst) -> String {
    let callee = inst.callee().filter(|callee| callee.is_global());
    match (inst.intrinsic(), callee) {
        (Intrinsic::MemSet, _) => "memset".into(),
        (Intrinsic::MemCpy, _) => "memcpy".into(),
        (Intrinsic::MemMove, _) => "memmove".into(),
        (Intrinsic::LifetimeStart | Intrinsic::LifetimeEnd, _) => "lifetime marker".into(),
        (_, Some(callee)) => format!("call to {}", callee.name()),
        _ if inst.opcode() == Opcode::GetElementPtr => "address".into(),
        _ => inst.opcode_name(),
    }
}

/// Where an instruction stands, in the words of a remark: "line 12", or else its block.
pub fn whereabouts(inst: Inst) -> String {
    const NEARBY: usize = 8;
    let below = std::iter::once(inst).chain(inst.following()).take(NEARBY);
    match (below.map(Inst::line).find(|&line| line != 0), inst.block().name()) {
        (Some(line), _) => format!("line {line}"),
        (None, name) if name.is_empty() => "another block".into(),
        (None, name) => format!("block {name}"),
    }
}
