//! The program's source lines, under names that do not depend on the copy that was built.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;
use std::path::{Component, Path, PathBuf};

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

/// The name or the chain of members and subscripts at this column, such as `s->window[i]`.
pub fn expression_at(line: &str, column: usize) -> Option<&str> {
    let (bytes, at) = (line.as_bytes(), column.checked_sub(1)?);
    let is_word =
        |at: usize| bytes.get(at).is_some_and(|&it| it.is_ascii_alphanumeric() || it == b'_');
    let name = at + usize::from(bytes.get(at) == Some(&b'*'));
    is_word(name).then_some(())?;
    let (mut start, mut end) = (at, (name..).find(|&at| !is_word(at))?);
    let is_member =
        |start: usize| bytes[..start].ends_with(b".") || bytes[..start].ends_with(b"->");
    // A member's load is at its name, and an element's at the start of the whole.
    if !is_member(start) && name == at {
        let rest = &line[end..];
        let length = rest.find(|c: char| !c.is_ascii_alphanumeric() && !"_.->".contains(c));
        let subscript = length.filter(|&it| rest[it..].starts_with('[')).and(rest.find(']'));
        end += subscript.map_or(0, |close| close + 1);
    }
    while is_member(start) {
        let mut dot = start - if bytes[start - 1] == b'.' { 1 } else { 2 };
        if bytes[..dot].ends_with(b"]") {
            dot = line[..dot].rfind('[')?;
        }
        start = (0..dot).rev().take_while(|&at| is_word(at)).last()?;
    }
    Some(&line[start..end])
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_column_gives_its_expression() {
        let line = "é = s->t[i].size + *p + a->v[j] + n-1 + f(x)->y;";
        let at = |word| super::expression_at(line, line.rfind(word).unwrap() + 1);
        assert_eq!(
            [at("size"), at("*p"), at("a->")],
            [Some("s->t[i].size"), Some("*p"), Some("a->v[j]")]
        );
        assert_eq!([at("n-"), at("+"), at("y"), at("é")], [Some("n"), None, None, None]);
    }
}
