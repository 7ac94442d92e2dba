//! The generator of programs that use a standard library's strings, vectors and boxes, in Rust or C++.
//!
//! One grammar serves both: a [`Dialect`] has the words. An object is made, changed and read for a while,
//! and needed on some paths only. No template can go wrong, whatever its holes hold:
//!
//! | Hole | Filled with |
//! |---|---|
//! | `$` | The object at hand |
//! | `§` | Another object of its kind, which may be one of the caller's |
//! | `#` | A 32-bit unsigned number that has no effects |
//! | `¿` | A condition |
//! | `¶` | Statements |

mod cxx;
mod rust;

use fastrand::Rng;

use super::writer::optional;
use crate::compiled::source::{Language, Program};

/// How many statements of a program may hold others.
const BUDGET: u32 = 5;

type Templates = &'static [&'static str];

/// A type of object.
struct Kind {
    /// The caller's objects of this type.
    given: Templates,
    /// Statements that declare one.
    makes: Templates,
    changes: Templates,
    /// Numbers.
    reads: Templates,
    /// Statements for which it must exist.
    needs: Templates,
    /// Likewise, but they may move it, so they come last.
    ends: Templates,
    /// What must precede each way out of its scope.
    release: &'static str,
}

struct Dialect {
    /// The whole program.
    frame: &'static str,
    kinds: &'static [Kind],
    numbers: Templates,
    /// Statements that hold no others.
    simple: Templates,
    /// Those that leave the function, or may.
    departures: Templates,
    compound: Templates,
}

const ATOMS: Templates = &["a", "b", "n", "u", "u", "0", "1", "3", "17"];
const CONDITIONS: Templates = &[
    "a == 1",
    "a != 0",
    "b == 0",
    "b != 0",
    "(u & 1) == 0",
    "n > 5",
    "# > #",
    "(¿) && (¿)",
    "(¿) || (¿)",
];

struct Writer {
    rng: Rng,
    dialect: &'static Dialect,
    /// The objects in scope, each with the index of its kind.
    objects: Vec<(String, usize)>,
    budget: u32,
    names: u32,
}

pub fn program(seed: u64, language: Language) -> Program {
    let dialect = if language == Language::Rust { &rust::DIALECT } else { &cxx::DIALECT };
    let mut writer = Writer {
        rng: Rng::with_seed(seed),
        dialect,
        objects: Vec::new(),
        budget: BUDGET,
        names: 0,
    };
    let body = writer.statements(0, 1) + &writer.scope();
    Program { name: format!("program {seed}"), language, text: dialect.frame.replace('¶', &body) }
}

impl Writer {
    /// Fills the holes of one of the templates.
    fn write(&mut self, templates: &[&str], object: Option<&(String, usize)>) -> String {
        let template = templates[self.rng.usize(..templates.len())];
        let fill = |letter| match (letter, object) {
            ('$', Some((name, _))) => name.clone(),
            ('§', Some(object)) => self.other(object),
            ('#', _) => self.number(),
            ('¿', _) => self.write(CONDITIONS, None),
            ('¶', _) => self.statements(1, 2),
            _ => letter.into(),
        };
        template.chars().map(fill).collect()
    }

    fn other(&mut self, (name, kind): &(String, usize)) -> String {
        let own = self.objects.iter().filter(|it| it.1 == *kind && it.0 != *name);
        let given = self.dialect.kinds[*kind].given.iter().copied();
        let all: Vec<&str> = own.map(|it| it.0.as_str()).chain(given).collect();
        all[self.rng.usize(..all.len())].into()
    }

    fn number(&mut self) -> String {
        let templates = if self.rng.u32(..4) == 0 { self.dialect.numbers } else { ATOMS };
        self.write(templates, None)
    }

    fn statements(&mut self, least: u32, most: u32) -> String {
        (0..self.rng.u32(least..=most)).map(|_| optional(&self.statement())).collect()
    }

    fn statement(&mut self) -> String {
        let dialect = self.dialect;
        // The newest object is the likeliest.
        let index = self.objects.len().saturating_sub(1 + self.rng.usize(..3) / 2);
        let object = self.objects.get(index).cloned();
        let kind = object.as_ref().map(|it| &dialect.kinds[it.1]);
        match (self.rng.u32(..16), kind) {
            (0..4, Some(kind)) => self.write(kind.changes, object.as_ref()),
            (4..7, Some(kind)) => format!("u ^= {};", self.write(kind.reads, object.as_ref())),
            (7, Some(kind)) => self.sometimes(kind.needs, object.as_ref()),
            (8 | 9, _) if self.budget > 0 => self.scope(),
            (10 | 11, _) if self.budget > 0 => {
                self.budget -= 1;
                self.write(dialect.compound, None)
            }
            (12 | 13, _) => {
                self.write(dialect.departures, None).replace("return", &self.departure())
            }
            _ => self.write(dialect.simple, None),
        }
    }

    fn departure(&self) -> String {
        let release =
            |(name, kind): &(String, usize)| self.dialect.kinds[*kind].release.replace('$', name);
        self.objects.iter().map(release).collect::<String>() + "return"
    }

    fn sometimes(&mut self, templates: Templates, object: Option<&(String, usize)>) -> String {
        let usage = self.write(templates, object).replace("return", &self.departure());
        format!("if ({}) {{ {usage} }}", self.write(CONDITIONS, None))
    }

    /// The whole life of an object.
    fn scope(&mut self) -> String {
        (self.budget, self.names) = (self.budget.saturating_sub(1), self.names + 1);
        let object = (format!("object{}", self.names), self.rng.usize(..self.dialect.kinds.len()));
        let kind = &self.dialect.kinds[object.1];
        let making = self.write(kind.makes, Some(&object));
        self.objects.push(object.clone());
        let body = self.statements(0, 4);
        let templates = if self.rng.bool() { kind.needs } else { kind.ends };
        let last = optional(&self.sometimes(templates, Some(&object)));
        self.objects.pop();
        format!("{{\n{making}{body}{last}{}\n}}", kind.release.replace('$', &object.0))
    }
}
