//! What the generator knows at a point of a program, and how it picks statements.

use fastrand::Rng;

use super::{SIMPLE_STATEMENTS, STATEMENTS, Statement};
use crate::compiled::source::{Language, OPTIONAL};

/// One program in this many has a second thread, which makes it slow to run.
const THREADED_ONE_IN: u32 = 6;
const DEEPEST_NESTING: u32 = 3;

/// What holds from a statement down to those inside it.
#[derive(Clone, Default)]
pub struct Scope {
    /// Expressions for the addresses of objects.
    pub objects: Vec<String>,
    /// What must run before a return.
    pub releases: Vec<String>,
    /// How many of the releases lie outside the nearest place that may catch an exception.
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
    pub scope: Scope,
    /// How many helper functions there are so far.
    pub helpers: usize,
    /// How many more statements may hold others.
    pub budget: u32,
    names: u32,
}

impl Writer {
    pub fn new(seed: u64, language: Language) -> Self {
        let mut rng = Rng::with_seed(seed);
        let is_threaded = rng.u32(..THREADED_ONE_IN) == 0;
        let scope = Scope::default();
        Self { rng, language, is_threaded, scope, helpers: 0, budget: 0, names: 0 }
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

    /// The newest object is the likeliest.
    pub fn object(&mut self) -> String {
        let count = self.scope.objects.len();
        let index = if self.one_in(3) { count - 1 } else { self.rng.usize(..count) };
        self.scope.objects[index].clone()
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

    /// Whether an exception from here would leak nothing in a run that goes on.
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
        let nests = self.budget > 0 && depth < DEEPEST_NESTING && self.one_in(1 + 2 * depth);
        self.budget -= u32::from(nests);
        let table = if nests { STATEMENTS } else { SIMPLE_STATEMENTS };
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
