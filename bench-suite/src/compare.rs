//! Compares configurations on programs: builds them all, checks their outputs, and only then
//! takes each measure.

use crate::build::{Build, Job, Purpose};
use crate::config::Config;
use crate::manifest::Workload;
use crate::measure::count::{self, Counts};
use crate::measure::{allocations, code_size, remarks, run::Invocation, time};
use crate::process::text;
use crate::program::{Group, Program};
use crate::report::GROUPS;
use crate::results::{
    Cell, Configuration, Function, Measure, Outcome, Ratio, Results, Row, VERSION, Worst,
};
use crate::toolchain::Toolchain;
use crate::{Bench, cache, suite};
use anyhow::{Result, ensure};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, clap::Args)]
pub struct Options {
    /// What to measure
    #[arg(short, long = "measure", value_name = "LIST", value_delimiter = ',')]
    #[arg(default_value = "instructions,size,compile-time")]
    pub measures: Vec<Measure>,
    /// How many source files `compile-instructions` covers: those that give the most code
    #[arg(long, value_name = "N", default_value = "1")]
    pub compile_files: std::num::NonZeroUsize,
    /// How many gains, and how many losses, to list by function.
    #[arg(skip)]
    pub functions: usize,
    /// Whether to collect those functions' remarks.
    #[arg(skip)]
    pub remarks: bool,
    #[command(flatten)]
    pub timing: time::Options,
}

/// One program built under one configuration, and the cell that its measures go to.
struct Subject<'a> {
    job: Job<'a>,
    build: Build,
    row: usize,
    column: usize,
}

impl Subject<'_> {
    fn name(&self) -> String {
        self.job.name()
    }

    fn invocation(&self) -> Result<Invocation<'_>> {
        Invocation::new(self.job.bench, self.job.program, &self.build, Workload::Small)
    }
}

struct Comparison<'a> {
    bench: &'a Bench,
    options: &'a Options,
    plan: time::Plan,
    /// By row, then by column.
    subjects: &'a [Subject<'a>],
    columns: usize,
    rows: Vec<Row>,
}

pub fn compare(
    bench: &Bench,
    configs: &[Config],
    programs: &[Program],
    options: &Options,
) -> Result<Results> {
    let toolchains = configs.iter().map(|config| Toolchain::find(config, bench));
    let toolchains = toolchains.collect::<Result<Vec<_>>>()?;
    let (mut jobs, mut rows, mut skipped) = (Vec::new(), Vec::new(), Vec::new());
    for program in programs {
        let row: Vec<_> =
            toolchains.iter().map(|toolchain| Job { bench, program, toolchain }).collect();
        if let Some(obstacle) = row.iter().find_map(Job::obstacle) {
            skipped.push(format!("{}: {obstacle}", program.name));
            continue;
        }
        let cells = row.iter().map(|_| Cell::default()).collect();
        rows.push(Row {
            name: program.name.clone(),
            group: program.group,
            cells,
            ideal: None,
            control: None,
        });
        jobs.extend(row);
    }
    ensure!(!rows.is_empty(), "no program is left to measure: {}", skipped.join("; "));

    let columns = configs.len();
    let is_timed = options.measures.contains(&Measure::Time);
    let purpose = if is_timed { Purpose::Timing } else { Purpose::Counting };
    let builds = bench.each("Building", &jobs, Job::name, |job| job.build(purpose))?;
    let subject = |(index, (job, build))| Subject {
        job,
        build,
        row: index / columns,
        column: index % columns,
    };
    let subjects: Vec<_> = jobs.into_iter().zip(builds).enumerate().map(subject).collect();
    let plan = options.timing.plan(rows.len());
    let mut comparison = Comparison { bench, options, plan, subjects: &subjects, columns, rows };
    comparison.check_outputs()?;
    let measures: BTreeSet<_> = options.measures.iter().copied().collect();
    for &measure in &measures {
        comparison.take(measure)?;
    }

    let mut programs = comparison.rows;
    programs.iter_mut().for_each(add_ratios);
    let means = GROUPS.into_iter().filter_map(|(group, _)| mean(&programs, group));
    Ok(Results {
        version: VERSION,
        machine: machine(),
        timing: is_timed.then_some(plan),
        measures: measures.into_iter().collect(),
        configurations: toolchains.iter().map(describe).collect::<Result<_>>()?,
        means: means.collect(),
        programs,
        skipped,
    })
}

impl<'a> Comparison<'a> {
    fn baseline(&self, subject: &Subject) -> &'a Subject<'a> {
        &self.subjects[subject.row * self.columns]
    }

    fn cell(&mut self, subject: &Subject) -> &mut Cell {
        &mut self.rows[subject.row].cells[subject.column]
    }

    fn check_outputs(&mut self) -> Result<()> {
        let outputs = self.bench.each("Running", self.subjects, Subject::name, |subject| {
            subject.invocation()?.output()
        })?;
        let candidates: Vec<_> =
            self.subjects.iter().zip(&outputs).filter(|(subject, _)| subject.column > 0).collect();
        self.bench.each(
            "Checking outputs",
            &candidates,
            |(subject, _)| subject.name(),
            |(subject, output)| {
                self.baseline(subject)
                    .invocation()?
                    .check(&outputs[subject.row * self.columns], output)
            },
        )?;
        for subject in self.subjects {
            self.cell(subject).binary = Some(text(&subject.build.binary));
        }
        Ok(())
    }

    fn take(&mut self, measure: Measure) -> Result<()> {
        let (bench, subjects) = (self.bench, self.subjects);
        // A case is too short to time, and its size and compile cost are mostly its driver's.
        let programs: Vec<_> =
            subjects.iter().filter(|subject| subject.job.program.group != Group::Case).collect();
        let values = match measure {
            Measure::Instructions => return self.count_instructions(),
            Measure::Time => return self.time(&programs),
            Measure::Allocations => bench.each(
                "Counting allocations",
                &programs,
                |subject| subject.name(),
                |subject| Ok(allocations::count(&subject.invocation()?)? as f64),
            )?,
            Measure::Size => programs
                .iter()
                .map(|subject| {
                    subject
                        .invocation()?
                        .code()?
                        .iter()
                        .map(|file| Ok(code_size(file)? as f64))
                        .sum()
                })
                .collect::<Result<_>>()?,
            Measure::CompileTime => {
                programs.iter().map(|subject| subject.build.compile_seconds).collect()
            }
            Measure::CompileInstructions => bench.each(
                "Counting the compiler",
                &programs,
                |subject| subject.name(),
                |subject| {
                    let compilations = subject.job.compilations(
                        subjects[subject.row * self.columns].job.toolchain,
                        self.options.compile_files.get(),
                    )?;
                    compilations
                        .iter()
                        .map(|compilation| {
                            Ok(count::total(&count::compiler(bench, compilation)?) as f64)
                        })
                        .sum()
                },
            )?,
        };
        for (subject, value) in
            programs.into_iter().zip::<Vec<f64>>(values).filter(|(_, value)| *value > 0.0)
        {
            self.cell(subject).values.insert(measure, value);
        }
        Ok(())
    }

    fn count_instructions(&mut self) -> Result<()> {
        let (bench, subjects) = (self.bench, self.subjects);
        let counts = bench.each("Counting", subjects, Subject::name, |subject| {
            count::program(&subject.invocation()?)
        })?;
        let cases: Vec<_> = subjects
            .iter()
            .step_by(self.columns)
            .filter(|subject| subject.job.program.group == Group::Case)
            .collect();
        let ideals = bench.each(
            "Counting ideal cases",
            &cases,
            |case| case.name(),
            |case| ideal_instructions(case),
        )?;
        for (case, ideal) in cases.iter().zip(ideals) {
            self.rows[case.row].ideal = Some(ideal);
        }

        let shown = self.options.functions;
        for (subject, after) in subjects.iter().zip(&counts) {
            let (before, ideal) =
                (&counts[subject.row * self.columns], self.rows[subject.row].ideal);
            let cell = self.cell(subject);
            cell.values.insert(Measure::Instructions, count::total(after) as f64);
            if subject.column > 0 {
                cell.outcome = ideal
                    .map(|ideal| Outcome::new(count::total(before), ideal, count::total(after)));
                cell.functions = largest_changes(before, after, shown);
            }
        }
        if self.options.remarks { self.attach_remarks() } else { Ok(()) }
    }

    fn attach_remarks(&mut self) -> Result<()> {
        let has_changes = |subject: &&Subject| {
            subject.job.toolchain.plugin.is_some()
                && !self.rows[subject.row].cells[subject.column].functions.is_empty()
        };
        let subjects: Vec<_> = self.subjects.iter().filter(has_changes).collect();
        let remarks = self.bench.each(
            "Collecting remarks",
            &subjects,
            |subject| subject.name(),
            |subject| remarks::read(&subject.job.build(Purpose::Remarks)?.records),
        )?;
        for (subject, mut remarks) in subjects.into_iter().zip(remarks) {
            for function in &mut self.cell(subject).functions {
                function.remarks = remarks.remove(&function.name).unwrap_or_default();
            }
        }
        Ok(())
    }

    fn time(&mut self, programs: &[&Subject]) -> Result<()> {
        for subjects in programs.chunks(self.columns) {
            let jobs: Vec<_> = subjects.iter().map(|subject| subject.job).collect();
            let row = &mut self.rows[subjects[0].row];
            let cells = row.cells.iter_mut().chain([row.control.insert(Cell::default())]);
            for (cell, samples) in cells.zip(time::measure(&jobs, self.plan, Workload::Full, 0)?) {
                cell.values.insert(Measure::Time, time::geometric_mean(samples.iter().copied()));
                cell.samples = samples;
            }
            // Identical binaries cannot differ in speed, whatever the samples say.
            for subject in subjects
                .iter()
                .skip(1)
                .filter(|subject| subject.build.digest == subjects[0].build.digest)
            {
                let ratio = time::ratio(
                    &row.cells[subject.column].samples,
                    &row.cells[0].samples,
                    &row.cells[0].samples,
                    row.group,
                );
                row.cells[subject.column]
                    .ratios
                    .insert(Measure::Time, Ratio { within_noise: true, ..ratio });
            }
        }
        Ok(())
    }
}

/// Builds a case's ideal form as the baseline is built, checks it and counts it.
fn ideal_instructions(case: &Subject) -> Result<u64> {
    let program = &suite::cases::ideal_of(case.job.program);
    let build = Job { program, ..case.job }.build(Purpose::Counting)?;
    let (baseline, ideal) =
        (case.invocation()?, Invocation::new(case.job.bench, program, &build, Workload::Small)?);
    baseline.check(&baseline.output()?, &ideal.output()?)?;
    Ok(count::total(&count::program(&ideal)?))
}

fn largest_changes(before: &Counts, after: &Counts, each_way: usize) -> Vec<Function> {
    // Callgrind names code that has no symbol by its address, which differs between runs.
    let names: BTreeSet<_> =
        before.keys().chain(after.keys()).filter(|name| !name.starts_with("0x")).collect();
    let count = |counts: &Counts, name| counts.get::<String>(name).copied().unwrap_or_default();
    let function = |name| Function {
        before: count(before, name),
        after: count(after, name),
        name: String::clone(name),
        remarks: Vec::new(),
    };
    let mut functions: Vec<_> =
        names.into_iter().map(function).filter(|function| function.change() != 0).collect();
    functions.sort_by_key(Function::change);
    let gains = functions.partition_point(|function| function.change() < 0);
    functions.drain(gains.min(each_way)..gains.max(functions.len().saturating_sub(each_way)));
    functions
}

/// Fills in the ratios that the row does not have yet.
fn add_ratios(row: &mut Row) {
    let Some((baseline, candidates)) = row.cells.split_first_mut() else { return };
    let control = row.control.as_ref().map(|control| control.samples.clone()).unwrap_or_default();
    for cell in candidates.iter_mut().chain(&mut row.control) {
        for (&measure, value) in &cell.values {
            let Some(base) = baseline.values.get(&measure) else { continue };
            cell.ratios.entry(measure).or_insert_with(|| match measure {
                Measure::Time => time::ratio(&cell.samples, &baseline.samples, &control, row.group),
                _ => Ratio::exact(value / base),
            });
        }
    }
}

/// The geometric mean of a group. A measure covers the programs that have it in every column.
fn mean(programs: &[Row], group: Group) -> Option<Row> {
    let rows: Vec<_> = programs.iter().filter(|row| row.group == group).collect();
    let first = rows.first()?;
    let measures: BTreeSet<_> = rows.iter().flat_map(|row| row.cells[0].values.keys()).collect();
    let pool = |cells: Vec<&Cell>| {
        let mean = |&measure: &&Measure| {
            let is_whole =
                |row: &Row| row.cells.iter().all(|cell| cell.values.contains_key(measure));
            let covered = cells.iter().zip(&rows).filter(|(_, row)| is_whole(row));
            let value = time::geometric_mean(
                covered.filter_map(|(cell, _)| cell.values.get(measure).copied()),
            );
            value.is_finite().then_some((*measure, value))
        };
        let samples = time::pooled(&cells.iter().map(|cell| &cell.samples).collect::<Vec<_>>());
        let worst = worst(&rows, &cells);
        Cell {
            values: measures.iter().filter_map(mean).collect(),
            samples,
            worst,
            ..Cell::default()
        }
    };
    let mut row = Row {
        name: format!("geometric mean of {}", rows.len()),
        group,
        cells: (0..first.cells.len())
            .map(|column| pool(rows.iter().map(|row| &row.cells[column]).collect()))
            .collect(),
        ideal: None,
        control: rows.iter().map(|row| row.control.as_ref()).collect::<Option<_>>().map(pool),
    };
    add_ratios(&mut row);
    // One program that is too short to judge could carry the mean.
    for (column, cell) in row.cells.iter_mut().enumerate() {
        let mut times = rows.iter().filter_map(|row| row.cells[column].ratios.get(&Measure::Time));
        if let Some(ratio) = cell.ratios.get_mut(&Measure::Time)
            && times.any(|time| time.too_short)
        {
            (ratio.too_short, ratio.within_noise) = (true, true);
        }
    }
    Some(row)
}

/// The highest ratios in one column, which has a cell for each of the rows.
fn worst(rows: &[&Row], cells: &[&Cell]) -> BTreeMap<Measure, Worst> {
    let highest = |measure| {
        let ratios = rows
            .iter()
            .zip(cells)
            .filter_map(|(row, cell)| Some((row, *cell.ratios.get(&measure)?)));
        let (row, ratio) = ratios.max_by(|(_, a), (_, b)| a.value.total_cmp(&b.value))?;
        (rows.len() > 1).then(|| (measure, Worst { program: row.name.clone(), ratio }))
    };
    [Measure::Instructions, Measure::Time].into_iter().filter_map(highest).collect()
}

fn describe(toolchain: &Toolchain) -> Result<Configuration> {
    let config = &toolchain.config;
    Ok(Configuration {
        label: config.label.clone(),
        compiler: toolchain.version.clone(),
        flags: config
            .flags
            .iter()
            .cloned()
            .chain(config.lto.map(|lto| lto.flag().to_owned()))
            .collect(),
        plugin: toolchain.plugin.as_deref().map(cache::file_digest).transpose()?,
        passes: config.passes.clone(),
        pgo: config.pgo,
    })
}

fn machine() -> String {
    let processors = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model =
        processors.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{}, {cores} cores", model.map_or(std::env::consts::ARCH, |(_, model)| model))
}
