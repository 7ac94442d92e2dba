//! The table of a campaign that judges the plugin's build against the plain one.

use std::sync::Mutex;

use anyhow::{Result, ensure};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Right {
        changed: bool,
    },
    /// It goes wrong without the plugin too.
    Unjudged,
    Wrong(String),
}

#[derive(Clone, Default)]
struct Tally {
    cases: u64,
    changed: u64,
    unjudged: u64,
    failures: u64,
}

/// A tally for each pipeline.
pub struct Verdicts<'a> {
    pipelines: &'a [String],
    tallies: Mutex<Vec<Tally>>,
}

impl Verdict {
    pub fn is_wrong(&self) -> bool {
        matches!(self, Self::Wrong(_))
    }
}

impl<'a> Verdicts<'a> {
    pub fn new(pipelines: &'a [String]) -> Self {
        Self { pipelines, tallies: Mutex::new(vec![Tally::default(); pipelines.len()]) }
    }

    pub fn count(&self, pipeline: usize, verdict: &Verdict) {
        let tally = &mut self.tallies.lock().expect("no worker panics")[pipeline];
        tally.cases += 1;
        tally.changed +=
            u64::from(verdict.is_wrong() || *verdict == Verdict::Right { changed: true });
        tally.unjudged += u64::from(*verdict == Verdict::Unjudged);
        tally.failures += u64::from(verdict.is_wrong());
    }

    /// Prints the table, and tells whether all was well.
    pub fn summarise(self) -> Result<bool> {
        let tallies = self.tallies.into_inner()?;
        let width = self.pipelines.iter().map(String::len).fold("pipeline".len(), usize::max);
        println!("{:width$}  programs  changed  unjudged  failures", "pipeline");
        for (pipeline, tally) in self.pipelines.iter().zip(&tallies) {
            let Tally { cases, changed, unjudged, failures } = tally;
            ensure!(cases > unjudged, "no program could be judged");
            let share = changed * 100 / cases;
            println!("{pipeline:width$}  {cases:8}  {share:6}%  {unjudged:8}  {failures:8}");
        }
        Ok(tallies.iter().all(|tally| tally.failures == 0))
    }
}

/// The pass and the function of each change in a file of optimisation records.
pub fn changes(records: &str) -> impl Iterator<Item = (&str, &str)> {
    fn field<'r>(record: &'r str, name: &str) -> Option<&'r str> {
        record.lines().find_map(|line| line.strip_prefix(name)).map(str::trim)
    }
    let passed = records.split("--- !").filter(|record| record.starts_with("Passed"));
    passed.filter_map(|record| field(record, "Pass:").zip(field(record, "Function:")))
}
