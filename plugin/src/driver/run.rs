//! One entry of the pass table, with its options, as the host's pass manager runs it.

use std::cell::{Cell, OnceCell, RefCell};
use std::ffi::CString;
use std::rc::Rc;

use super::pipeline;
use super::record::Record;
use super::stages::EVEN_IF_COLD;
use super::steering::{Steering, attribute_against};
use crate::analysis::budget::Budget;
use crate::cost::{cold, vectoriser};
use crate::llvm::{Function, FunctionPass, FunctionTraits, Module, fatal};
use crate::memory::Memory;
use crate::pass::context::Context;
use crate::pass::entry::{Body, Entry, Pass};
use crate::pass::options::{BUDGET, LIMIT, ONLY, OPTSIZE, Options};
use crate::passes::groups;

/// What the instances of one pass builder share.
pub struct Shared {
    pub record: Record,
    pub steering: Steering,
    /// The classes of the module passes that end the host's pipeline, sanitizers among them.
    pub host_passes: RefCell<Vec<String>>,
    /// Whether the host's pipeline starts from a source file, and not from a link's modules.
    pub is_compile: Cell<bool>,
    /// The module that has been steered.
    pub steered: Cell<Option<usize>>,
}

/// One of an instance's passes.
struct Part {
    name: &'static str,
    remarks_as: CString,
    /// The attribute that keeps it from a function.
    exclusion: String,
    pass: &'static Pass,
}

/// What an instance has found out about the module that it last ran on.
struct FileFacts {
    module: usize,
    is_checked: bool,
    reason_to_skip: Option<&'static str>,
    /// For [`Context::of_file`].
    answer: OnceCell<bool>,
}

pub struct Instance {
    entry: &'static Entry,
    parts: Vec<Part>,
    options: Options,
    changes_left: Cell<u64>,
    shared: Rc<Shared>,
    /// It is meant to run last, but an LTO link will inline and vectorise after it.
    is_premature: bool,
    file: Cell<Option<FileFacts>>,
}

impl Instance {
    pub fn new(
        entry: &'static Entry,
        options: Options,
        shared: Rc<Shared>,
        is_premature: bool,
    ) -> Self {
        let changes_left = Cell::new(options.number(&LIMIT).unwrap_or(u64::MAX));
        let part = |(name, pass)| {
            let remarks_as = CString::new(name).expect("a name is text");
            Part { name, remarks_as, exclusion: attribute_against(name), pass }
        };
        let parts = entry.passes(&options).into_iter().map(part).collect();
        Self { entry, parts, options, changes_left, shared, is_premature, file: Cell::new(None) }
    }

    fn take_facts(&self, module: Module) -> FileFacts {
        let Shared { steering, steered, is_compile, host_passes, .. } = &*self.shared;
        if steered.replace(Some(module.id())) != Some(module.id()) {
            steering.apply(module, !is_compile.get()).unwrap_or_else(|fault| fatal(&fault));
        }
        let host_passes = host_passes.borrow();
        self.file.take().filter(|file| file.module == module.id()).unwrap_or_else(|| FileFacts {
            module: module.id(),
            is_checked: Memory::is_file_checked(module, &host_passes),
            reason_to_skip: Memory::reason_to_skip_file(&host_passes).or_else(|| {
                let spills = steering.may_spill_over(self.entry.name, module);
                spills.then_some("cannot be changed apart from a function that is excluded")
            }),
            answer: OnceCell::new(),
        })
    }

    fn run_part(&self, part: &Part, function: Function, memory: Memory, file: &FileFacts) {
        let (pass, record) = (part.pass, &self.shared.record);
        let tally = |change| {
            *record.tally(self.entry.name).entry(change).or_default() += 1;
            record.sign(function, self.shared.steering.has_list());
        };
        let log = |at, text: &str| {
            record.log(function, part.name, at, text).unwrap_or_else(|fault| fatal(&fault));
        };
        let steps = self.options.number(&BUDGET).unwrap_or(pass.budget);
        let cx = Context {
            function,
            memory,
            traits: function.traits(),
            options: &self.options,
            budget: Budget::new(steps, function.size()),
            awaits_link: self.is_premature,
            remarks_as: Some(&*part.remarks_as).filter(|name| function.wants_remarks(name)),
            changes_left: &self.changes_left,
            file_answer: &file.answer,
            tally: &tally,
            log: record.has_log().then_some(&log),
        };
        let awaits_link = || {
            (self.is_premature && vectoriser::may_want_after_inlining(function))
                .then_some("may be vectorised in the link")
        };
        let is_excluded = function.has_attribute(&part.exclusion);
        let doubts = || match self.entry.body {
            Body::Group(_) => groups::reason_to_doubt(function, &self.options),
            _ => None,
        };
        let is_cold = || {
            let is_exempt = EVEN_IF_COLD.iter().any(|it| it.name == part.name);
            (!self.options.is_on(&OPTSIZE) && !is_exempt && cold::is_cold(function))
                .then_some("seldom runs")
        };
        let reason = memory.reason_to_skip(pass.allows_for).or(file.reason_to_skip);
        let reason = reason.or(is_excluded.then_some("is excluded from this pass"));
        if let Some(reason) = reason.or_else(is_cold).or_else(awaits_link).or_else(doubts) {
            if self.entry.is_transformation() {
                cx.missed("Skipped", None, || {
                    format!("left {} alone: it {reason}", function.name())
                });
            }
            return;
        }
        if self.entry.is_transformation() {
            record.tally(self.entry.name);
        }
        if (pass.run)(&cx).is_err() {
            cx.missed("OverBudget", None, || {
                format!(
                    "left the rest of {} alone: it needs more than budget={steps}",
                    function.name()
                )
            });
        }
    }
}

impl FunctionPass for Instance {
    type Memory = Memory;

    fn run(&self, function: Function, memory: Memory) {
        let is_chosen =
            self.options.names(&ONLY).is_none_or(|names| names.contains(&function.name()));
        if is_chosen
            && self.changes_left.get() > 0
            && (self.options.is_on(&OPTSIZE)
                || !function.traits().contains(FunctionTraits::OPT_SIZE))
        {
            let file = self.take_facts(function.module());
            let memory = memory.with_checks(file.is_checked);
            self.parts.iter().for_each(|part| self.run_part(part, function, memory, &file));
            self.file.set(Some(file));
        }
    }

    fn blame(&self, function: Function, panic: &str) -> String {
        let (pass, function) = (self.entry.name, function.name());
        let remedy = match pipeline::can_leave_out(self.entry) {
            true => format!("set DDE_PASSES='dde<no-{pass}>'"),
            false => "take it out of DDE_PASSES or -passes".into(),
        };
        format!(
            "pass {pass} failed on function {function} ({panic}); to switch the pass off, {remedy}"
        )
    }
}
