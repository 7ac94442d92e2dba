//! The functions that the user keeps from some passes or from all: by `DDE_IGNORELIST`, or by
//! `__attribute__((annotate("no-NAME")))`.
//!
//! Both become attributes of the function before the first pass runs. So the choice goes with it into an
//! LTO link, which no longer knows the files.

use std::{env, fs};

use super::pipeline;
use crate::llvm::{self, CaseList, Module, Symbol};
use crate::memory::attributes::EXCLUDED;
use crate::pass::entry::{Body, Entry};
use crate::passes;

const LIST: &str = "DDE_IGNORELIST";
/// The list's contents, on a machine that lacks its file.
const LIST_TEXT: &str = "DDE_IGNORELIST_TEXT";
/// Those that name no code are allowed too, so that a sanitizer can share the list.
const PREFIXES: [&str; 6] = ["src", "mainfile", "fun", "global", "type", "source"];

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

/// Finds the mistakes that LLVM would pass over in silence.
fn check_line(line: &str) -> Result<(), String> {
    if let Some(names) = line.strip_prefix('[') {
        let mut names = names.split(['{', '}', ',', '|', ']']);
        let wrong = names.find(|name| is_misspelt(name) && !name.contains(['*', '?', '[', '.']));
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
    for (line, number) in text.lines().zip(1..) {
        check_line(line.trim()).map_err(|fault| format!("line {number}: {fault}"))?;
    }
    CaseList::parse(text)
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

    pub fn apply(&self, module: Module, is_link: bool) -> Result<(), String> {
        let exclude = |symbol: Symbol, name: &str| {
            attributes_for(name).iter().flatten().for_each(|it| symbol.add_own_attribute(it));
        };
        for (symbol, text) in module.annotations() {
            let Some(name) = text.strip_prefix("no-") else { continue };
            if is_misspelt(name) {
                return Err(format!(
                    "{} is annotated `{text}`, but no pass is named so",
                    symbol.name()
                ));
            }
            exclude(symbol, name);
        }

        let Some(list) = &self.0 else { return Ok(()) };
        let file = llvm::crate_root().filter(|_| !is_link).unwrap_or_else(|| module.source());
        let sections =
            passes::TABLE.iter().map(|entry| entry.name).chain([pipeline::NAME, "pde", "gcm"]);
        for symbol in module.symbols().filter(|symbol| symbol.is_defined()) {
            // ThinLTO gives a static function a suffix.
            let name = symbol.name().split(".llvm.").take(1).collect();
            let mut queries =
                vec![("fun", name), ("src", file.clone()), ("mainfile", file.clone())];
            queries.extend(
                symbol
                    .source_file()
                    .into_iter()
                    .flat_map(|it| [("src", it.path().display().to_string()), ("src", it.name)]),
            );
            let is_listed = |section: &&str| {
                queries.iter().any(|(prefix, query)| list.has(section, prefix, query))
            };
            sections.clone().filter(is_listed).for_each(|section| exclude(symbol, section));
        }
        Ok(())
    }
}
