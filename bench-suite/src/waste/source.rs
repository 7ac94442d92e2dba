//! The program's source lines, under names that do not depend on the copy that was built.

use regex_lite::{Match, Regex};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;
use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// Relative to the project, if it is in there.
    pub file: PathBuf,
    /// 0 if it is not known.
    pub line: u32,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            0 => write!(f, "an unknown line"),
            line => write!(f, "{}:{line}", self.file.display()),
        }
    }
}

pub struct Sources {
    /// The folders that the program was built in.
    roots: Vec<PathBuf>,
    files: RefCell<BTreeMap<PathBuf, Vec<String>>>,
}

impl Sources {
    pub fn new(roots: Vec<PathBuf>) -> Self {
        Self { roots, files: RefCell::default() }
    }

    pub fn place(&self, file: &str, line: u32) -> Place {
        let mut path = PathBuf::new();
        for part in Path::new(file).components() {
            if part != Component::ParentDir || !path.pop() {
                path.push(part);
            }
        }
        let relative = self.roots.iter().find_map(|root| path.strip_prefix(root).ok());
        Place { file: relative.unwrap_or(&path).into(), line }
    }

    pub fn line(&self, place: &Place) -> Option<String> {
        let read = || {
            let bytes = std::fs::read(self.roots[0].join(&place.file)).unwrap_or_default();
            String::from_utf8_lossy(&bytes).lines().map(String::from).collect()
        };
        let mut files = self.files.borrow_mut();
        let lines = files.entry(place.file.clone()).or_insert_with(read);
        lines.get((place.line as usize).checked_sub(1)?).cloned()
    }
}

/// The name or the chain of members and subscripts whose load has this column, such as `s->window[i]`.
pub fn expression_at(line: &str, column: usize) -> Option<&str> {
    static CHAIN: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"\*?[A-Za-z_]\w*(?:(?:\.|->)\w+|\[(?:[^\[\]]|\[[^\[\]]*\])*\])*")
            .expect("it is valid")
    });
    let at = column.checked_sub(1)?;
    // An update, such as `++`, has its load at the operator.
    let is_hit = |it: &Match| {
        it.range().contains(&at) || line.get(it.end()..at).is_some_and(|gap| gap.trim().is_empty())
    };
    let chain = CHAIN.find_iter(line).find(is_hit)?;
    let (before, rest) =
        (&line[..chain.start()], chain.as_str().split_at_checked(at - chain.start()));
    match rest {
        _ if ["if", "for", "while", "match", "return", "let"].contains(&chain.as_str()) => None,
        _ if before.ends_with(['.', '>']) && !before.ends_with(" >") => None,
        Some((left, _)) if left.matches('[').count() > left.matches(']').count() => {
            let inside = chain.start() + left.find('[')? + 1;
            expression_at(&line[inside..], column - inside)
        }
        // A member's load is at its name.
        Some((left, right)) if left.ends_with(['.', '>']) => {
            let name =
                right.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(right.len());
            Some(line[chain.start()..at + name].trim_start_matches('*'))
        }
        _ => Some(chain.as_str()),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_column_gives_its_expression() {
        let line = "é = s->t[s->i].size->x + *p + a->v[j] + c[k]++ + f(x)->y;";
        let at = |word| super::expression_at(line, line.rfind(word).unwrap() + 1).unwrap_or("-");
        let found = ["size", "i]", "*p", "a->", "++", "y", "é"].map(at);
        assert_eq!(found, ["s->t[s->i].size", "s->i", "*p", "a->v[j]", "c[k]", "-", "-"]);
    }
}
