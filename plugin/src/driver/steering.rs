//! The functions that the user keeps from some passes or from all: by `DDE_IGNORELIST`, or by
//! `__attribute__((annotate("no-NAME")))`.
//!
//! Both become attributes of the function before the first pass runs. So the choice goes with it into an
//! LTO link, which no longer knows the files.

use std::path::{Component, Path, PathBuf};
use std::{env, fs};

use rustc_hash::FxHashMap;

use super::pipeline;
use crate::llvm::{self, CaseList, Module, Symbol};
use crate::memory::attributes::EXCLUDED;
use crate::pass::entry::{Body, Entry};
use crate::passes;
use crate::passes::codegen::{bind, layout};

const LIST: &str = "DDE_IGNORELIST";
/// The list's contents, on a machine that lacks its file.
const LIST_TEXT: &str = "DDE_IGNORELIST_TEXT";
/// Those that name no code are allowed too, so that a sanitizer can share the list.
const PREFIXES: [&str; 6] = ["src", "mainfile", "fun", "global", "type", "source"];
/// The first line of a list whose patterns are regular expressions.
const REGEX_LIST: &str = "#!special-case-list-v1";
/// What LLVM calls the module of a full LTO link, which is no source file.
const LINKED: &str = "ld-temp.o";

pub struct Steering(Option<CaseList>);

/// The attribute that keeps this pass from a function.
pub fn attribute_against(pass: &str) -> String {
    format!("dde.no-{pass}")
}

/// The attributes that stand for a name: that of the pipeline, of a group or of a pass.
fn attributes_for(name: &str) -> Option<Vec<String>> {
    let against = |entry: &Entry| attribute_against(entry.name);
    if name == pipeline::NAME {
        return Some(vec![EXCLUDED.into()]);
    }
    passes::find(name).map(|entry| match entry.body {
        Body::Group(members) => members.iter().map(|member| against(member.entry)).collect(),
        _ => vec![against(entry)],
    })
}

/// Whether it is a misspelling of one of our names, and not some other tool's word.
fn is_misspelt(name: &str) -> bool {
    name.starts_with("dde-") && attributes_for(name).is_none()
}

/// The patterns that a section's heading chooses among: by `|`, or by a glob's first braces.
fn alternatives(heading: &str, is_regex: bool) -> Vec<String> {
    if is_regex {
        return heading.split('|').map(String::from).collect();
    }
    let braces =
        heading.split_once('{').and_then(|(head, rest)| Some((head, rest.split_once('}')?)));
    let (head, (choices, tail)) = braces.unwrap_or((heading, ("", "")));
    choices.split(',').map(|choice| format!("{head}{choice}{tail}")).collect()
}

/// Finds the mistakes that LLVM would pass over in silence.
fn check_line(line: &str, is_regex: bool) -> Result<(), String> {
    if let Some(heading) = line.strip_prefix('[') {
        let is_pattern = |name: &str| {
            name.contains(['*', '?', '[', '.', '{']) || is_regex && name.contains(['(', ')'])
        };
        let is_ours = |word: &str| word == pipeline::NAME || word.starts_with("dde-");
        let is_wrong = |name: &String| {
            name.split([' ', '\t', ',', '|']).any(is_ours)
                && !is_pattern(name)
                && attributes_for(name).is_none()
        };
        let names = alternatives(heading.strip_suffix(']').unwrap_or(heading), is_regex);
        let wrong = names.into_iter().find(is_wrong);
        return wrong.map_or(Ok(()), |name| Err(format!("no pass is named `{name}`")));
    }
    let is_known = line.split_once(':').is_some_and(|(prefix, _)| PREFIXES.contains(&prefix));
    match is_known || line.is_empty() || line.starts_with('#') {
        true => Ok(()),
        false => Err(format!("`{line}` is not src:PATTERN, fun:PATTERN or [PASS]")),
    }
}

fn parse(text: &str) -> Result<CaseList, String> {
    let text = text.trim_start_matches('\u{feff}');
    let is_regex = text.starts_with(REGEX_LIST);
    for (line, number) in text.lines().zip(1..) {
        check_line(line.trim(), is_regex).map_err(|fault| format!("line {number}: {fault}"))?;
    }
    CaseList::parse(text)
}

/// A symbol, and the same without each suffix. A link renames a static function, as in `f.1` or
/// `f.llvm.123`, and the compiler names parts and clones after their function, as in `f.omp_outlined`.
fn spellings(symbol: &str) -> Vec<String> {
    let ends = symbol.match_indices('.').map(|(end, _)| end).chain([symbol.len()]);
    // Rust writes `::` as `..`.
    let stems =
        ends.filter(|&end| !symbol[end..].starts_with("..") && !symbol[..end].ends_with('.'));
    stems.map(|end| symbol[..end].into()).collect()
}

/// The same path without `.` and `..`, which an `#include` leaves in it.
fn direct(path: &Path) -> PathBuf {
    let mut direct = PathBuf::new();
    for part in path.components() {
        if part == Component::ParentDir && direct.file_name().is_some() {
            direct.pop();
        } else {
            direct.push(part);
        }
    }
    direct
}

impl Steering {
    pub fn from_environment() -> Result<Self, String> {
        let Some(path) = env::var_os(LIST).filter(|path| !path.is_empty()) else {
            return Ok(Self(None));
        };
        let text = env::var(LIST_TEXT).or_else(|_| fs::read_to_string(&path));
        let list = text.map_err(|error| error.to_string()).and_then(|text| parse(&text));
        list.map(|list| Self(Some(list)))
            .map_err(|fault| format!("{LIST}: {}: {fault}", path.display()))
    }

    pub fn has_list(&self) -> bool {
        self.0.is_some()
    }

    /// Whether the pass could reach an excluded function by what it does for another. `dde-bind` changes
    /// every call of a symbol. With a profile, `dde-layout` orders every function that the process compiles.
    pub fn may_spill_over(&self, pass: &str, module: Module) -> bool {
        let against = attribute_against(pass);
        let is_excluded = |it: Symbol| {
            it.is_defined() && (it.has_attribute(EXCLUDED) || it.has_attribute(&against))
        };
        let has_excluded = || module.symbols().any(is_excluded);
        let has_profile = || module.flags().iter().any(|flag| flag.name() == "ProfileSummary");
        (pass == bind::ENTRY.name && has_excluded())
            || (pass == layout::ENTRY.name && has_profile() && (self.has_list() || has_excluded()))
    }

    pub fn apply(&self, module: Module, is_link: bool) -> Result<(), String> {
        let exclude = |symbol: Symbol, name: &str| {
            attributes_for(name).iter().flatten().for_each(|it| symbol.add_own_attribute(it));
        };
        let mut annotated = FxHashMap::<String, Vec<String>>::default();
        for (symbol, text) in module.annotations() {
            let Some(name) = text.strip_prefix("no-") else { continue };
            if is_misspelt(name) {
                return Err(format!(
                    "{} is annotated `{text}`, but no pass is named so",
                    symbol.name()
                ));
            }
            exclude(symbol, name);
            annotated.entry(symbol.name()).or_default().push(name.into());
        }
        // Clang does not annotate the parts that it outlines. In a link, `f.1` may be another file's `f`.
        if !is_link && !annotated.is_empty() {
            for part in module.symbols().filter(|symbol| symbol.is_defined()) {
                let stems = spellings(&part.name());
                let names = stems.iter().filter_map(|stem| annotated.get(stem)).flatten();
                names.for_each(|name| exclude(part, name));
            }
        }

        let Some(list) = &self.0 else { return Ok(()) };
        let file = llvm::crate_root().filter(|_| !is_link).unwrap_or_else(|| module.source());
        let main = Vec::from_iter(Some(file).filter(|file| file != LINKED));
        let sections =
            passes::TABLE.iter().map(|entry| entry.name).chain([pipeline::NAME, "pde", "gcm"]);
        for symbol in module.symbols().filter(|symbol| symbol.is_defined()) {
            let names = spellings(&symbol.name());
            let mut files = main.clone();
            if let Some(own) = symbol.source_file() {
                files.extend([direct(&own.path()), own.path()].map(|it| it.display().to_string()));
                files.push(own.name);
            }
            let queries = [("fun", &names[..]), ("src", &files), ("mainfile", &main)];
            let is_listed = |section: &&str| {
                queries.iter().any(|(prefix, names)| list.has(section, prefix, names))
            };
            sections.clone().filter(is_listed).for_each(|section| exclude(symbol, section));
        }
        Ok(())
    }
}
