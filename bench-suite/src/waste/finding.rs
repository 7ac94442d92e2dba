//! What the counters saw: the suspects of the pass `dde-waste` that really were waste in the run.

use super::source::{Place, Sources};
use crate::measure::count::{SLOWDOWN, without_unique_suffix};
use crate::measure::demangled;
use crate::measure::run::Invocation;
use anyhow::{Context, Result};
use serde::Deserialize;
use serde::de::value::{Error, StrDeserializer};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;

/// A branch is guessed wrong if its hot side takes under one run in so many.
const RUNS_PER_RIGHT_GUESS: u64 = 10;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Repeated,
    Invariant,
    Unneeded,
    Misguessed,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Obstacle {
    Store,
    Call,
    /// One in another file, whose result is used.
    ExternalCall,
    OwnEffects,
    HotPath,
}

/// An instruction.
pub struct Spot {
    /// Empty unless it calls a function by name.
    pub callee: String,
    pub place: Place,
    pub column: usize,
}

pub struct Finding {
    pub function: String,
    pub kind: Kind,
    pub at: Spot,
    pub runs: u64,
    pub wasted: u64,
    /// How often it gave another value than the one that was at hand.
    changed: u64,
    pub obstacle: Obstacle,
    pub cause: Spot,
    /// How many more obstacles there are.
    pub others: usize,
}

/// The findings of one function, from the most frequent down.
pub struct Group<'a>(pub Vec<&'a Finding>);

impl Group<'_> {
    pub fn wasted(&self) -> u64 {
        self.0.iter().map(|finding| finding.wasted).sum()
    }
}

impl Finding {
    pub fn is_guess(&self) -> bool {
        self.kind == Kind::Misguessed
    }

    /// A line that the runtime wrote.
    fn parse(line: &str, sources: &Sources) -> Option<Self> {
        let fields = Vec::from_iter(line.split('\t'));
        let spot = |at: usize| {
            let &[callee, file, line, column] = fields.get(at..at + 4)? else { return None };
            let place = sources.place(file, line.parse().ok()?);
            Some(Spot { callee: demangled(callee), place, column: column.parse().ok()? })
        };
        let number = |at: usize| fields.get(at)?.parse::<u64>().ok();
        let word = |at: usize| Some(StrDeserializer::<Error>::new(fields.get(at)?));
        Some(Self {
            runs: number(0)?,
            wasted: number(0)?.saturating_sub(number(1)?),
            changed: number(2)?,
            function: demangled(without_unique_suffix(fields.get(3)?)),
            kind: Kind::deserialize(word(4)?).ok()?,
            at: spot(5)?,
            obstacle: Obstacle::deserialize(word(9)?).ok()?,
            cause: spot(10)?,
            others: number(14)? as usize,
        })
    }
}

/// Runs the build that has the counters.
pub fn collect(run: &Invocation, sources: &Sources) -> Result<Vec<Finding>> {
    let folder = tempfile::tempdir()?;
    let seconds = run.bench.timeout.saturating_mul(SLOWDOWN);
    run.execute_within(run.command(&[]).env("DDE_WASTE", folder.path()), seconds)?;
    let mut sites = Vec::new();
    for file in fs::read_dir(&folder)? {
        for line in String::from_utf8_lossy(&fs::read(file?.path())?).lines() {
            sites.push(
                Finding::parse(line, sources)
                    .with_context(|| format!("cannot read the count `{line}`"))?,
            );
        }
    }
    Ok(merged(sites))
}

/// Inlining and unrolling copy a line. Advice on it must hold for all the copies.
fn merged(mut sites: Vec<Finding>) -> Vec<Finding> {
    let spot = |it: &Finding| (it.at.place.clone(), it.at.column, it.is_guess());
    let changing = BTreeSet::from_iter(sites.iter().filter(|it| it.changed > 0).map(spot));
    sites.retain(|it| it.at.place.line != 0 && !changing.contains(&spot(it)));
    sites.sort_by_key(|it| Reverse(it.wasted));

    let mut findings = BTreeMap::<_, Finding>::new();
    for site in sites {
        let (runs, wasted) = (site.runs, site.wasted);
        let add = |known: &mut Finding| {
            (known.runs, known.wasted) = (known.runs + runs, known.wasted + wasted)
        };
        findings.entry((spot(&site), site.kind)).and_modify(add).or_insert(site);
    }
    let is_waste = |it: &Finding| match it.kind {
        Kind::Misguessed => (it.runs - it.wasted) * RUNS_PER_RIGHT_GUESS < it.runs,
        Kind::Unneeded => 2 * it.wasted > it.runs,
        Kind::Repeated | Kind::Invariant => it.wasted > 0,
    };
    let mut findings = Vec::from_iter(findings.into_values().filter(is_waste));
    findings.sort_by_key(|it| Reverse(it.wasted));
    findings
}
