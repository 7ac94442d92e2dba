//! What a pass is given for one function: the memory model, its options, its budget and remarks.

use std::cell::{Cell, LazyCell, OnceCell};
use std::ffi::CStr;

use super::options::{LATE, Options};
use crate::analysis::budget::{Budget, Budgeted};
use crate::cost::{reserved, vectoriser};
use crate::llvm::{Block, Function, FunctionTraits, Inst, Intrinsic, Opcode, RemarkKind};
use crate::memory::Memory;

type Log<'a> = &'a dyn Fn(Inst, &str);

pub struct Context<'a> {
    pub function: Function,
    pub memory: Memory,
    pub traits: FunctionTraits,
    pub options: &'a Options,
    pub budget: Budget,
    /// The pass is meant to run last, but an LTO link will inline and vectorise after it.
    pub awaits_link: bool,
    pub(crate) remarks_as: Option<&'a CStr>,
    pub(crate) changes_left: &'a Cell<u64>,
    pub(crate) file_answer: &'a OnceCell<bool>,
    pub(crate) tally: &'a dyn Fn(&'static str),
    pub(crate) log: Option<Log<'a>>,
}

impl Context<'_> {
    /// At `-Os` and `-Oz` nothing may grow the code.
    pub fn may_grow(&self) -> bool {
        !self.traits.contains(FunctionTraits::OPT_SIZE)
    }

    /// On a GPU, threads in lockstep pay for both sides of a branch.
    pub fn may_add_branches(&self) -> bool {
        self.may_grow() && !self.function.has_branch_divergence()
    }

    /// Whether the block's loop should stay as it is, for a vectoriser that has yet to run.
    pub fn awaits_vectoriser(&self, block: Block) -> bool {
        !self.options.is_on(&LATE) && vectoriser::may_want(self.function, block)
    }

    /// With one write or branch less, a conditional move may read memory, and the back end then branches. So
    /// if `work` changes the function, none of its loops is left to the back end.
    pub fn forgoing_loops(&self, work: impl FnOnce(&Self) -> Budgeted<()>) -> Budgeted<()> {
        let changes_left = self.changes_left.get();
        let outcome = work(self);
        if self.changes_left.get() != changes_left {
            reserved::forgo_all(self.function);
        }
        outcome
    }

    /// Answers the pass's one question about the whole file, and asks it only once.
    pub fn of_file(&self, question: impl FnOnce() -> bool) -> bool {
        *self.file_answer.get_or_init(question)
    }

    /// Announces a change, just before making it. If this returns false the user's `limit` is
    /// reached, and the change must not be made.
    #[must_use]
    pub fn change(&self, name: &'static str, at: Inst, text: impl FnOnce() -> String) -> bool {
        let Some(left) = self.changes_left.get().checked_sub(1) else { return false };
        self.changes_left.set(left);
        (self.tally)(name);
        let text = LazyCell::new(text);
        self.log.inspect(|log| log(at, &text));
        self.remark(RemarkKind::Passed, name, Some(at), || text.clone());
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

/// It, or the nearest instruction below it that has a place in the source.
pub fn first_with_line(inst: Inst) -> Option<Inst> {
    const NEARBY: usize = 8;
    std::iter::once(inst).chain(inst.following()).take(NEARBY).find(|it| it.line() != 0)
}

/// Where an instruction stands, in the words of a remark: "line 12 of app.c", or else its block.
pub fn whereabouts(inst: Inst) -> String {
    let place = first_with_line(inst).and_then(|it| Some((it.line(), it.source_file()?.name)));
    match (place, inst.block().name()) {
        (Some((line, file)), _) => format!("line {line} of {file}"),
        (None, name) if name.is_empty() => "another block".into(),
        (None, name) => format!("block {name}"),
    }
}
