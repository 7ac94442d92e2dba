//! A pass: its entry in the table, and one configured instance of it.

use std::cell::{Cell, RefCell, RefMut};
use std::collections::BTreeMap;
use std::ffi::CStr;
use std::rc::Rc;

use crate::budget::{Budget, Budgeted};
use crate::context::Context;
use crate::cost::vectoriser;
use crate::llvm::Function;
use crate::options::{BUDGET, LIMIT, ONLY, Options, PassOption};
use crate::{legality, pipeline};

/// One row of the pass table. It drives parsing, help, remarks and the differential tests.
pub struct PassInfo {
    pub name: &'static str,
    /// The pass name in remarks. It starts with `dde`, so that `-Rpass=dde` shows them all.
    pub remarks_as: &'static CStr,
    pub about: &'static str,
    pub options: &'static [PassOption],
    /// The default of `budget`: steps of work for each instruction of the function.
    pub budget: u64,
    /// Whether the pass allows for the paths that a second return from `setjmp` takes.
    pub knows_setjmp: bool,
    /// The settings that the differential tests try, each with what it promises.
    pub variants: &'static [(&'static str, Promise)],
    pub run: fn(&Context) -> Budgeted<()>,
}

/// What a variant promises besides keeping the program's behaviour.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Promise {
    Nothing,
    NoLongerPath,
}

/// How many changes of each kind one pass made to the file.
type Tally = BTreeMap<&'static str, u64>;

/// A tally for each pass that has run.
pub type Tallies = RefCell<BTreeMap<&'static str, Tally>>;

pub struct Pass {
    info: &'static PassInfo,
    options: Options,
    changes_left: Cell<u64>,
    tallies: Rc<Tallies>,
    /// The pass is meant to run last, but an LTO link will inline and vectorise after it.
    is_premature: bool,
}

impl Pass {
    pub fn new(
        info: &'static PassInfo,
        options: &str,
        tallies: Rc<Tallies>,
        is_premature: bool,
    ) -> Result<Self, String> {
        let options = Options::parse(info.name, options, info.options)?;
        let changes_left = Cell::new(options.number(&LIMIT).unwrap_or(u64::MAX));
        Ok(Self { info, options, changes_left, tallies, is_premature })
    }

    pub fn name(&self) -> &'static str {
        self.info.name
    }

    pub fn run(&self, function: Function) {
        let is_chosen =
            self.options.names(&ONLY).is_none_or(|names| names.contains(&function.name()));
        if !is_chosen || self.changes_left.get() == 0 {
            return;
        }
        let steps = self.options.number(&BUDGET).unwrap_or(self.info.budget);
        let cx = Context {
            function,
            traits: function.traits(),
            options: &self.options,
            budget: Budget::new(steps, function.size()),
            remarks_as: Some(self.info.remarks_as).filter(|pass| function.wants_remarks(pass)),
            changes_left: &self.changes_left,
            tally: &|change| *self.tally().entry(change).or_default() += 1,
        };
        let awaits_link = || {
            (self.is_premature && vectoriser::may_want_after_inlining(function))
                .then_some("may be vectorised in the link")
        };
        let reason = legality::reason_to_skip(function, cx.traits, self.info.knows_setjmp);
        if let Some(reason) = reason.or_else(awaits_link) {
            return cx.missed("Skipped", None, || {
                format!("left {} alone: it {reason}", function.name())
            });
        }
        self.tally();
        if (self.info.run)(&cx).is_err() {
            cx.missed("OverBudget", None, || {
                format!(
                    "left the rest of {} alone: it needs more than budget={steps}",
                    function.name()
                )
            });
        }
    }

    /// This pass's tally, which the first call opens.
    fn tally(&self) -> RefMut<'_, Tally> {
        RefMut::map(self.tallies.borrow_mut(), |tallies| tallies.entry(self.info.name).or_default())
    }

    /// The message for a panic in this pass.
    pub fn blame(&self, function: Function, panic: &str) -> String {
        let (pass, function) = (self.info.name, function.name());
        let remedy = if pipeline::contains(pass) {
            format!("set DDE_PASSES='dde<no-{pass}>'")
        } else {
            "take it out of DDE_PASSES or -passes".into()
        };
        format!(
            "pass {pass} failed on function {function} ({panic}); to switch the pass off, {remedy}"
        )
    }
}
