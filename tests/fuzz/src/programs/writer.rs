//! What the generator knows at a point of a program, and how it picks statements.

use fastrand::Rng;

use super::records::{Kind, Record};
use super::{RECORD_STATEMENTS, SIMPLE_STATEMENTS, STATEMENTS, Statement};
use crate::compiled::source::{Language, OPTIONAL};

/// One program in this many has a second thread, which makes it slow to run.
const THREADED_ONE_IN: u32 = 6;
/// One in this many has locals whose size is not constant. They keep some passes out of a function.
const DYNAMIC_ONE_IN: u32 = 3;
const DEEPEST_NESTING: u32 = 3;

/// What holds from a statement down to those inside it.
#[derive(Clone, Default)]
pub struct Scope {
    /// Expressions for the addresses of objects.
    pub objects: Vec<String>,
    pub records: Vec<Record>,
    /// What must run before a return.
    pub releases: Vec<String>,
    /// How many of the releases lie outside the nearest place that may catch an exception or a jump.
    pub releases_at_catch: Option<usize>,
    /// Whether control must reach the end of the statement.
    pub must_finish: bool,
    /// Whether all of the parameters in `prelude.h` can be named, not only those of a helper.
    pub is_entry: bool,
    /// Whether an outer statement is changing the type of the spare int.
    pub is_retyping: bool,
    pub loops: u32,
    pub depth: u32,
}

pub struct Writer {
    pub rng: Rng,
    pub language: Language,
    pub is_threaded: bool,
    pub has_dynamic_locals: bool,
    /// The kinds of record, if the program has any.
    pub kinds: Vec<Kind>,
    /// The program so far, without the functions that are still being written.
    pub definitions: String,
    pub scope: Scope,
    /// How many helper functions there are so far.
    pub helpers: usize,
    /// How many more statements may hold others.
    pub budget: u32,
    /// How many more may copy records, unless one is asked for.
    pub record_budget: u32,
    names: u32,
}

impl Writer {
    pub fn new(seed: u64, language: Language) -> Self {
        let mut rng = Rng::with_seed(seed);
        Self {
            is_threaded: rng.u32(..THREADED_ONE_IN) == 0,
            has_dynamic_locals: rng.u32(..DYNAMIC_ONE_IN) == 0,
            rng,
            language,
            kinds: Vec::new(),
            definitions: String::new(),
            scope: Scope::default(),
            helpers: 0,
            budget: 0,
            record_budget: 0,
            names: 0,
        }
    }

    pub fn is_cxx(&self) -> bool {
        self.language == Language::Cxx
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    pub fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    pub fn variable(&mut self) -> &'static str {
        self.pick(&["u", "v", "w"])
    }

    /// The newest is the likeliest.
    fn recent(&mut self, count: usize) -> usize {
        if self.one_in(3) { count - 1 } else { self.rng.usize(..count) }
    }

    pub fn object(&mut self) -> String {
        let index = self.recent(self.scope.objects.len());
        self.scope.objects[index].clone()
    }

    pub fn record(&mut self) -> Option<Record> {
        let count = self.scope.records.len();
        let index = (count > 0).then(|| self.recent(count))?;
        Some(self.scope.records[index].clone())
    }

    /// Writes with a changed scope.
    pub fn within<T>(
        &mut self,
        change: impl FnOnce(&mut Scope),
        write: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.scope.clone();
        change(&mut self.scope);
        let written = write(self);
        self.scope = outer;
        written
    }

    /// A statement that returns this value.
    pub fn leave(&self, value: &str) -> String {
        format!("{} return {value};", self.scope.releases.concat())
    }

    /// Whether an exception or a jump from here would leak nothing in a run that goes on.
    pub fn may_throw(&self) -> bool {
        let Scope { releases, releases_at_catch, must_finish, .. } = &self.scope;
        !must_finish && releases_at_catch.is_none_or(|count| count == releases.len())
    }

    /// Up to `most` statements, and at least `least`.
    pub fn statements(&mut self, least: u32, most: u32) -> String {
        (0..self.rng.u32(least..=most)).map(|_| self.statement()).collect()
    }

    pub fn statement(&mut self) -> String {
        let depth = self.scope.depth;
        if self.record_budget > 0 && self.one_in(2 + depth) {
            return self.record_statement();
        }
        let nests = self.budget > 0 && depth < DEEPEST_NESTING && self.one_in(1 + 2 * depth);
        self.budget -= u32::from(nests);
        self.any_of(if nests { STATEMENTS } else { SIMPLE_STATEMENTS })
    }

    pub fn record_statement(&mut self) -> String {
        self.record_budget = self.record_budget.saturating_sub(1);
        self.any_of(RECORD_STATEMENTS)
    }

    fn any_of(&mut self, table: &[(u32, Statement)]) -> String {
        loop {
            let statement = self.weighted(table);
            if let Some(code) = self.within(|scope| scope.depth += 1, statement) {
                return optional(&code);
            }
        }
    }

    fn weighted(&mut self, table: &[(u32, Statement)]) -> Statement {
        let lots = table.iter().flat_map(|&(weight, row)| (0..weight).map(move |_| row));
        self.pick(&lots.collect::<Vec<_>>())
    }
}

/// Lines that the reducer may leave out.
pub fn optional(code: &str) -> String {
    let [open, close] = OPTIONAL;
    format!("\n{open}{code}{close}\n")
}
