//! A finding in words: the waste, its obstacle, and what would lift that.

use super::finding::{Finding, Group, Kind, Obstacle};
use super::source::{Sources, expression_at};
use crate::report::table::grouped;
use std::collections::BTreeMap;

pub struct Advice {
    pub waste: String,
    pub obstacle: String,
    pub remedy: String,
}

impl Advice {
    pub fn new(finding: &Finding, sources: &Sources) -> Self {
        Self {
            waste: waste(finding, sources),
            obstacle: obstacle(finding),
            remedy: remedies(finding).join("; or "),
        }
    }
}

impl Group<'_> {
    pub fn heading(&self) -> String {
        format!("{} times in {}", grouped(self.wasted()), self.0[0].function)
    }

    /// What would lift several of them at once.
    pub fn remedy(&self, sources: &Sources) -> Option<String> {
        let mut bases = BTreeMap::<String, Vec<&Finding>>::new();
        for &finding in self.0.iter().filter(|it| it.at.callee.is_empty() && !it.is_guess()) {
            let line = sources.line(&finding.at.place).unwrap_or_default();
            let base = expression_at(&line, finding.at.column).and_then(|it| it.split_once("->"));
            base.into_iter()
                .for_each(|(base, _)| bases.entry(base.into()).or_default().push(finding));
        }
        let (base, group) = bases
            .into_iter()
            .map(|(base, all)| (base, Group(all)))
            .max_by_key(|it| it.1.wasted())?;
        let (places, runs, restrict) =
            (group.0.len(), grouped(group.wasted()), restrict_for(group.0[0]));
        (places > 1).then(|| format!(
            "{places} of its loads, with {runs} needless runs, go through `{base}`. If that is a parameter, and the \
             only way to its object during the call, one `{restrict}` on it may lift them all."
        ))
    }
}

fn restrict_for(finding: &Finding) -> &'static str {
    if finding.at.place.file.extension().is_some_and(|it| it == "c") {
        "restrict"
    } else {
        "__restrict"
    }
}

fn waste(finding: &Finding, sources: &Sources) -> String {
    let Finding { at, kind, wasted, runs, .. } = finding;
    let line = sources.line(&at.place).unwrap_or_default();
    let work = match expression_at(&line, at.column) {
        _ if !at.callee.is_empty() => format!("The call to `{}`", at.callee),
        Some(name) if line.contains(&format!("{name}(")) => format!("A load in `{name}`"),
        Some(expression) => format!("The load at `{expression}`"),
        None => format!("The load at column {}", at.column),
    };
    let share = 100 * wasted / runs;
    match kind {
        Kind::Repeated => {
            format!("{work} is repeated, and always gave the value that was at hand.")
        }
        Kind::Invariant => format!(
            "{work} runs in each round of its loop, and always gave the value that was at hand."
        ),
        Kind::Unneeded => format!("{work} went unused in {share}% of its runs."),
        Kind::Misguessed => format!(
            "The branch at column {} went the other way in {share}% of its runs.",
            at.column
        ),
    }
}

fn obstacle(finding: &Finding) -> String {
    let Finding { at, cause, others, .. } = finding;
    let (place, read) = (&cause.place, if at.callee.is_empty() { "it" } else { "what it reads" });
    let call = if cause.callee.is_empty() {
        "the indirect call".into()
    } else {
        format!("the call to `{}`", cause.callee)
    };
    let first = match finding.obstacle {
        Obstacle::Store => {
            format!("the store at {place} may write {read}, as the pointers may alias")
        }
        Obstacle::Call | Obstacle::ExternalCall => format!("{call} at {place} may write {read}"),
        Obstacle::OwnEffects => {
            format!("`{}` is in another file, so the call at {place} may have effects", at.callee)
        }
        Obstacle::HotPath => format!("the path to {place} is guessed to be hot"),
    };
    match others {
        0 => first,
        _ => format!("{first}; so may {others} more"),
    }
}

fn remedies(finding: &Finding) -> Vec<String> {
    let file = &finding.at.place.file;
    let is_rust = file.extension().is_some_and(|it| it == "rs");
    let by_hand = match finding.kind {
        Kind::Repeated => "keep the first value in a local copy",
        Kind::Invariant => "take a local copy before the loop",
        Kind::Unneeded => "move it to the path that uses it",
        Kind::Misguessed if is_rust => "call a `#[cold]` function on the rare path",
        Kind::Misguessed => "wrap the condition in `__builtin_expect`",
    };
    let callee = &finding.cause.callee;
    let pure = format!("declare `{callee}` with `__attribute__((pure))`, if it writes nothing");
    let restrict = restrict_for(finding);
    // A promise about one obstacle is of no use beside others.
    let promises = match finding.obstacle {
        Obstacle::HotPath => vec!["build with a profile, which `dde-bench tune` makes".into()],
        Obstacle::OwnEffects if is_rust => {
            vec![format!("make `{callee}` `#[inline]`"), "build with LTO".into()]
        }
        Obstacle::OwnEffects => vec![pure, "build with LTO".into()],
        _ if is_rust || finding.others > 0 => vec![],
        Obstacle::ExternalCall => vec![pure, "build with LTO".into()],
        Obstacle::Store | Obstacle::Call => {
            vec![format!("read it through a `{restrict}` parameter")]
        }
    };
    let condition =
        if finding.obstacle == Obstacle::OwnEffects { ", if the call has no effect" } else { "" };
    [format!("{by_hand}{condition}")].into_iter().chain(promises).collect()
}
