//! Writes C from tables of alternatives.
//!
//! In a text, `$name` stands for any row of the table of that name, and `@name` for a row that is
//! drawn once and then kept. Digits after a name tell such draws apart, as in `@type1` and `@type2`.

use std::collections::BTreeMap;

use fastrand::Rng;

/// A name and its rows. The first row must not lead back to the table.
pub type Table = (&'static str, &'static [&'static str]);

/// Below this depth only first rows are taken, so that every text ends.
const MOST_DEPTH: u32 = 9;

pub struct Grammar {
    pub rng: Rng,
    tables: BTreeMap<&'static str, &'static [&'static str]>,
    kept: BTreeMap<String, String>,
}

impl Grammar {
    pub fn new(seed: u64, tables: &[Table]) -> Self {
        let tables = tables.iter().copied().collect();
        Self { rng: Rng::with_seed(seed), tables, kept: BTreeMap::new() }
    }

    /// Adds tables, in the place of any that have their names.
    pub fn add(&mut self, tables: &[Table]) {
        self.tables.extend(tables.iter().copied());
    }

    pub fn expand(&mut self, text: &str) -> String {
        self.expand_at(text, 0)
    }

    fn expand_at(&mut self, mut text: &str, depth: u32) -> String {
        let mut out = String::new();
        while let Some(at) = text.find(['$', '@']) {
            let rest = &text[at + 1..];
            let end = rest.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(rest.len());
            let (name, is_kept) = (&rest[..end], text[at..].starts_with('@'));
            let row = if is_kept { self.keep(name, depth) } else { self.draw(name, depth) };
            out.extend([&text[..at], &row]);
            text = &rest[end..];
        }
        out + text
    }

    fn keep(&mut self, name: &str, depth: u32) -> String {
        if !self.kept.contains_key(name) {
            let row = self.draw(name, depth);
            self.kept.insert(name.into(), row);
        }
        self.kept[name].clone()
    }

    fn draw(&mut self, name: &str, depth: u32) -> String {
        let table = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let rows = self.tables.get(table).unwrap_or_else(|| panic!("there is no table {table}"));
        let row = if depth < MOST_DEPTH { self.rng.u32(..rows.len() as u32) } else { 0 };
        self.expand_at(rows[row as usize], depth + 1)
    }
}

/// Indents lines by their braces.
pub fn indented(text: &str) -> String {
    let (mut out, mut depth) = (String::new(), 0);
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        depth -= usize::from(line.starts_with('}'));
        out += &format!("{}{line}\n", "  ".repeat(depth));
        depth += usize::from(line.ends_with('{'));
    }
    out
}
