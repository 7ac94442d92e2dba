//! One entry of the pass table, with its options, as the host's pass manager runs it.

use std::cell::{Cell, OnceCell, RefCell, RefMut};
use std::collections::BTreeMap;
use std::ffi::{CStr, CString};
use std::rc::Rc;

use super::pipeline;
use crate::analysis::budget::Budget;
use crate::cost::vectoriser;
use crate::llvm::{Function, FunctionPass, FunctionTraits, Module};
use crate::memory::Memory;
use crate::pass::context::Context;
use crate::pass::entry::{Body, Entry, Pass};
use crate::pass::options::{BUDGET, LIMIT, ONLY, OPTSIZE, Options};
use crate::passes::groups;

/// How many changes of each kind one entry made to the file.
type Tally = BTreeMap<&'static str, u64>;

/// A tally for each entry that has run.
pub type Tallies = RefCell<BTreeMap<&'static str, Tally>>;

/// The classes of the module passes that end the host's pipeline, sanitizers among them.
pub type HostPasses = RefCell<Vec<String>>;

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
    /// Each with its name for remarks.
    passes: Vec<(CString, &'static Pass)>,
    options: Options,
    changes_left: Cell<u64>,
    tallies: Rc<Tallies>,
    /// It is meant to run last, but an LTO link will inline and vectorise after it.
    is_premature: bool,
    host_passes: Rc<HostPasses>,
    file: Cell<Option<FileFacts>>,
}

impl Instance {
    pub fn new(
        entry: &'static Entry,
        options: Options,
        tallies: Rc<Tallies>,
        host_passes: Rc<HostPasses>,
        is_premature: bool,
    ) -> Self {
        let changes_left = Cell::new(options.number(&LIMIT).unwrap_or(u64::MAX));
        let named = |(name, pass)| (CString::new(name).expect("a name is text"), pass);
        let (passes, file) =
            (entry.passes(&options).into_iter().map(named).collect(), Cell::new(None));
        Self { entry, passes, options, changes_left, tallies, is_premature, host_passes, file }
    }

    fn take_facts(&self, module: Module) -> FileFacts {
        let host_passes = self.host_passes.borrow();
        self.file.take().filter(|file| file.module == module.id()).unwrap_or_else(|| FileFacts {
            module: module.id(),
            is_checked: Memory::is_file_checked(module, &host_passes),
            reason_to_skip: Memory::reason_to_skip_file(&host_passes),
            answer: OnceCell::new(),
        })
    }

    fn run_pass(
        &self,
        name: &CStr,
        pass: &Pass,
        function: Function,
        memory: Memory,
        file: &FileFacts,
    ) {
        let steps = self.options.number(&BUDGET).unwrap_or(pass.budget);
        let cx = Context {
            function,
            memory,
            traits: function.traits(),
            options: &self.options,
            budget: Budget::new(steps, function.size()),
            awaits_link: self.is_premature,
            remarks_as: Some(name).filter(|name| function.wants_remarks(name)),
            changes_left: &self.changes_left,
            file_answer: &file.answer,
            tally: &|change| *self.tally().entry(change).or_default() += 1,
        };
        let awaits_link = || {
            (self.is_premature && vectoriser::may_want_after_inlining(function))
                .then_some("may be vectorised in the link")
        };
        let reason = memory.reason_to_skip(pass.allows_for).or(file.reason_to_skip);
        let doubts = || match self.entry.body {
            Body::Group(_) => groups::reason_to_doubt(function, &self.options),
            _ => None,
        };
        if let Some(reason) = reason.or_else(awaits_link).or_else(doubts) {
            if self.entry.is_transformation() {
                cx.missed("Skipped", None, || {
                    format!("left {} alone: it {reason}", function.name())
                });
            }
            return;
        }
        if self.entry.is_transformation() {
            self.tally();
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

    /// This entry's tally, which the first call opens.
    fn tally(&self) -> RefMut<'_, Tally> {
        RefMut::map(self.tallies.borrow_mut(), |tallies| {
            tallies.entry(self.entry.name).or_default()
        })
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
            for (name, pass) in &self.passes {
                self.run_pass(name, pass, function, memory, &file);
            }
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
