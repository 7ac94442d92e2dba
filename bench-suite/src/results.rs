//! What a comparison found. These types are the format of the JSON file.

use crate::measure::time::Plan;
use crate::program::Group;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;

pub const VERSION: u32 = 1;
/// The share of the ideal's saving that wins a case.
const WINNING_SHARE: f64 = 0.8;

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, clap::ValueEnum,
)]
#[serde(rename_all = "kebab-case")]
pub enum Measure {
    /// Instructions executed on the small workload, counted by valgrind
    Instructions,
    /// CPU time of the full workload, with an interval and an A/A control
    Time,
    /// Bytes of machine code, with the libraries of the project that the run loads
    Size,
    /// The compiler's CPU time, from one build
    CompileTime,
    /// Instructions that the compiler executes on the largest source files (slow)
    CompileInstructions,
    /// Heap blocks allocated on the small workload, counted by valgrind
    Allocations,
}

impl Measure {
    pub fn title(self) -> &'static str {
        match self {
            Self::Instructions => "Instructions",
            Self::Time => "Time",
            Self::Size => "Code size",
            Self::CompileTime => "Compile CPU time",
            Self::CompileInstructions => "Compiler instructions",
            Self::Allocations => "Allocations",
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Results {
    pub version: u32,
    pub machine: String,
    pub measures: Vec<Measure>,
    /// How the runs were timed, if they were. Files of version 0.1.0 of the tool do not say.
    pub timing: Option<Plan>,
    /// The first is the baseline. Every list of cells has this order.
    pub configurations: Vec<Configuration>,
    pub programs: Vec<Row>,
    /// The geometric mean of each group of programs.
    pub means: Vec<Row>,
    /// Programs that were left out, and why.
    pub skipped: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Configuration {
    pub label: String,
    pub compiler: String,
    pub flags: Vec<String>,
    /// The hash of the plugin's bytes.
    pub plugin: Option<String>,
    pub passes: Option<String>,
    pub pgo: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Row {
    pub name: String,
    pub group: Group,
    pub cells: Vec<Cell>,
    /// The instructions of a case's ideal form.
    pub ideal: Option<u64>,
    /// The baseline timed against itself.
    pub control: Option<Cell>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Cell {
    pub binary: Option<String>,
    pub values: BTreeMap<Measure, f64>,
    /// Relative to the baseline.
    pub ratios: BTreeMap<Measure, Ratio>,
    /// CPU seconds in each layout.
    pub samples: Vec<f64>,
    pub outcome: Option<Outcome>,
    /// The functions that gained and lost most, from the largest gain to the largest loss.
    pub functions: Vec<Function>,
    /// In a mean of several programs, the one with the highest ratio of time, and of instructions.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub worst: BTreeMap<Measure, Worst>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Worst {
    pub program: String,
    pub ratio: Ratio,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Ratio {
    pub value: f64,
    /// Counts are exact and have none.
    pub interval: Option<[f64; 2]>,
    pub within_noise: bool,
    /// The runs were too short to time, so `within_noise` is set whatever the interval is.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub too_short: bool,
}

impl Ratio {
    pub fn exact(value: f64) -> Self {
        Self { value, interval: None, within_noise: false, too_short: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Won,
    Lost,
    Slower,
}

/// How a configuration did on a case.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Outcome {
    pub verdict: Verdict,
    /// The share of the ideal's saving, if the ideal saves anything.
    pub share: Option<f64>,
}

impl Outcome {
    pub fn new(baseline: u64, ideal: u64, actual: u64) -> Self {
        let share = (ideal < baseline)
            .then(|| (baseline as f64 - actual as f64) / (baseline - ideal) as f64);
        let verdict = match share {
            _ if actual > baseline => Verdict::Slower,
            Some(share) if share >= WINNING_SHARE => Verdict::Won,
            _ => Verdict::Lost,
        };
        Self { verdict, share }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Function {
    pub name: String,
    pub before: u64,
    pub after: u64,
    pub remarks: Vec<Remark>,
}

impl Function {
    pub fn change(&self) -> i64 {
        self.after as i64 - self.before as i64
    }
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Remark {
    /// LLVM's `Passed`, `Missed` or `Analysis`.
    pub kind: String,
    pub pass: String,
    pub name: String,
    pub place: Option<String>,
    pub text: String,
}

impl Results {
    pub fn read(path: &Path) -> Result<Self> {
        let read = || {
            let value: serde_json::Value = serde_json::from_slice(&std::fs::read(path)?)?;
            let version = &value["version"];
            ensure!(
                *version == VERSION,
                "its version is {version}, and this dde-bench reads version {VERSION}"
            );
            let results: Self = serde_json::from_value(value)?;
            let width = results.configurations.len();
            let is_whole =
                results.programs.iter().chain(&results.means).all(|row| row.cells.len() == width);
            ensure!(
                width > 0 && is_whole,
                "it does not have a cell for each program and configuration"
            );
            Ok(results)
        };
        read().with_context(|| format!("cannot read the results in {}", path.display()))
    }

    /// The baseline and one of the others, as if only they had been compared.
    pub fn pair(&self, column: usize) -> Self {
        fn keep<T: Clone>(all: &[T], column: usize) -> Vec<T> {
            vec![all[0].clone(), all[column].clone()]
        }
        let rows = |rows: &[Row]| {
            Vec::from_iter(
                rows.iter().map(|row| Row { cells: keep(&row.cells, column), ..row.clone() }),
            )
        };
        let configurations = keep(&self.configurations, column);
        Self {
            configurations,
            programs: rows(&self.programs),
            means: rows(&self.means),
            ..self.clone()
        }
    }

    pub fn json(&self) -> Result<String> {
        Ok(serde_json::to_string_pretty(self)? + "\n")
    }

    pub fn group(&self, group: Group) -> impl Iterator<Item = &Row> {
        self.programs.iter().filter(move |row| row.group == group)
    }

    /// The labels of the configurations other than the baseline, with their indices.
    pub fn candidates(&self) -> impl Iterator<Item = (usize, &str)> {
        self.configurations.iter().map(|configuration| &*configuration.label).enumerate().skip(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_case_is_won_at_four_fifths_of_the_saving() {
        let verdicts =
            [1001, 1000, 921, 920, 850].map(|actual| Outcome::new(1000, 900, actual).verdict);
        assert_eq!(
            verdicts,
            [Verdict::Slower, Verdict::Lost, Verdict::Lost, Verdict::Won, Verdict::Won]
        );
        assert_eq!(Outcome::new(1000, 1000, 1000).verdict, Verdict::Lost);
    }
}
