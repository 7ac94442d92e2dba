//! Demand-driven against exhaustive partial dead code elimination, as in Fig. 9 of Takimoto's
//! paper: what each variant costs to run, and what the program then costs to run.
//!
//! The passes run alone, in `opt`, on a program's linked IR; only the code generator follows.

use super::Page;
use crate::build::{Job, Purpose};
use crate::compare::{Options, compare};
use crate::config::{Config, Stage};
use crate::measure::{remarks, time::geometric_mean};
use crate::program::Program;
use crate::report::{self, MISSING, plot::Plot, table::Table};
use crate::results::{Measure, Ratio, Results, Row};
use crate::toolchain::Toolchain;
use crate::{Bench, suite};
use anyhow::Result;
use std::path::PathBuf;

/// Each variant's label and passes. The first is the baseline. `pde` has only the paper's placement.
const VARIANTS: [(&str, &str); 7] = [
    ("no pass", "no-op-function"),
    ("PDE", "pde<rounds=1>"),
    ("PDE*2", "pde<rounds=2>"),
    ("PDE*3", "pde<rounds=3>"),
    ("PDE*Inf", "pde"),
    ("DDPDE", "ddpde<textbook>"),
    ("with cost model", "dde-ddpde"),
];
const ONE_ROUND: usize = 1;
const FIXED_POINT: usize = 4;
const DEMAND_DRIVEN: usize = 5;

#[derive(clap::Args)]
pub struct Study {
    /// The IR to start from: with nothing but `sroa` run, or after -O2
    #[arg(long = "stage", value_name = "LIST", value_delimiter = ',', default_value = "sroa,O2")]
    stages: Vec<Stage>,
    /// Where each stage's Markdown, SVG and JSON go
    #[arg(short, long, value_name = "DIR", default_value = "dde-study")]
    out: PathBuf,
    /// Built-in programs, sets of them, or paths of manifests
    #[arg(short, long, value_name = "LIST", default_value = "nine")]
    programs: Vec<String>,
    #[command(flatten)]
    options: Options,
}

impl Study {
    pub fn run(&self, bench: &Bench) -> Result<()> {
        let programs = suite::select(&self.programs, &bench.cache)?;
        for &stage in &self.stages {
            let configs = VARIANTS
                .iter()
                .map(|&variant| config(stage, variant))
                .collect::<Result<Vec<_>>>()?;
            let results = compare(bench, &configs, &programs, &self.options)?;
            let measured: Vec<_> = programs
                .iter()
                .filter(|program| results.programs.iter().any(|row| row.name == program.name))
                .collect();
            let toolchain = &Toolchain::find(&configs[FIXED_POINT], bench)?;
            let name = |program: &&Program| program.name.clone();
            let rounds = bench.each("Counting rounds", &measured, name, |program| {
                rounds(&Job { bench, program, toolchain })
            })?;
            page(stage, results, &rounds).write(&self.out, &format!("pde-{}", stage.name()))?;
        }
        Ok(())
    }
}

fn config(stage: Stage, (label, passes): (&str, &str)) -> Result<Config> {
    Config::parse(&format!("ir={} passes={passes} 'name={label}'", stage.name()))
}

#[derive(Default)]
struct Rounds {
    /// What each function took to reach a fixed point.
    needed: Vec<u32>,
    /// How many functions used up their work budget first.
    unfinished: usize,
}

fn rounds(job: &Job) -> Result<Rounds> {
    let remarks = remarks::read(&job.build(Purpose::Remarks)?.records)?;
    let named = |name| remarks.values().flatten().filter(move |remark| remark.name == name);
    let count = |text: &str| text.split_once("fixed point in ")?.1.split(' ').next()?.parse().ok();
    Ok(Rounds {
        needed: named("Rounds").filter_map(|remark| count(&remark.text)).collect(),
        unfinished: named("OverBudget").count(),
    })
}

fn page(stage: Stage, results: Results, rounds: &[Rounds]) -> Page {
    let place = if stage == Stage::Sroa { "On sroa-only IR" } else { "After -O2" };
    let mut page = Page::default();
    for &measure in results.measures.iter().rev() {
        if matches!(measure, Measure::CompileTime | Measure::CompileInstructions) {
            let unit = if measure == Measure::CompileTime { "CPU time" } else { "instructions" };
            let plot = cost_plot(
                &results,
                measure,
                format!("{place}: optimisation cost ({unit}) relative to one round of PDE"),
            );
            page.tables.push(Table { note: report::caveats(&[measure]), ..plot.table(3) });
            page.plots.push(plot);
        }
    }
    for &measure in &results.measures {
        if matches!(measure, Measure::Instructions | Measure::Time) {
            let title = format!(
                "{place}: run cost ({}) relative to no pass",
                measure.title().to_lowercase()
            );
            let rows: Vec<_> = results.programs.iter().chain(&results.means).collect();
            page.tables.push(Table {
                title: title.clone(),
                ..report::table(&results, "", &rows, &[measure])
            });
            page.plots.push(Plot { title, ..report::plot(&results, "", &rows, measure) });
        }
    }
    page.tables.push(convergence_table(&results, rounds, place));
    page.results.push(results);
    page
}

fn cost_plot(results: &Results, measure: Measure, title: String) -> Plot {
    let cost = |row: &Row, column: usize| {
        let value = |column: usize| row.cells[column].values.get(&measure).copied();
        // A count covers all of opt, reading the module included; a time covers the passes alone.
        let overhead = if measure == Measure::CompileInstructions { value(0)? } else { 0.0 };
        Some(value(column)? - overhead).filter(|cost| *cost > 0.0)
    };
    let ratio = |row: &Row, column| Some(cost(row, column)? / cost(row, ONE_ROUND)?);
    let columns = || results.candidates().map(|(column, _)| column);
    let line = |row: &Row| {
        (row.name.clone(), columns().map(|column| ratio(row, column).map(Ratio::exact)).collect())
    };
    let mean = |column| {
        let ratios =
            results.programs.iter().map(|row| ratio(row, column)).collect::<Option<Vec<_>>>()?;
        Some(Ratio::exact(geometric_mean(ratios)))
    };
    let mean =
        (format!("geometric mean of {}", results.programs.len()), columns().map(mean).collect());
    Plot {
        title,
        series: results.candidates().map(|(_, label)| label.to_owned()).collect(),
        rows: results.programs.iter().map(line).chain([mean]).collect(),
    }
}

fn convergence_table(results: &Results, rounds: &[Rounds], place: &str) -> Table {
    let line = |(row, Rounds { needed: rounds, unfinished }): (&Row, &Rounds)| {
        let saving =
            |column: usize| Some(1.0 - row.cells[column].ratios.get(&Measure::Instructions)?.value);
        let share =
            saving(DEMAND_DRIVEN).zip(saving(FIXED_POINT)).filter(|(_, whole)| *whole > 0.0);
        let mean = || format!("{:.2}", f64::from(rounds.iter().sum::<u32>()) / rounds.len() as f64);
        vec![
            row.name.clone(),
            rounds.iter().max().map_or(MISSING.into(), u32::to_string),
            if rounds.is_empty() { MISSING.into() } else { mean() },
            unfinished.to_string(),
            share.map_or(MISSING.into(), |(part, whole)| report::percent(part / whole)),
        ]
    };
    let mut all = Rounds::default();
    for program in rounds {
        all.needed.extend(&program.needed);
        all.unfinished += program.unfinished;
    }
    let rows =
        results.programs.iter().zip(rounds).chain(results.means.iter().map(|mean| (mean, &all)));
    Table {
        title: format!("{place}: the rounds that PDE*Inf needs, and DDPDE's share of its saving"),
        header: ["Program", "Most rounds", "Mean rounds", "Over budget", "DDPDE's share"].map(String::from).into(),
        rows: rows.map(line).collect(),
        note: "Rounds are per function, and include the last one, which changes nothing. The last line covers all functions.\n\
               There is no share where PDE*Inf saves nothing.".into(),
    }
}
