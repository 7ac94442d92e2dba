//! What the plugin gains: on each kind of build, against its peers, and pass by pass.

use super::Page;
use crate::build::Job;
use crate::compare::{Options, compare};
use crate::config::Config;
use crate::pass_table::PassTable;
use crate::program::{Group, Program};
use crate::report::{self, MISSING, plot::Plot, table::Table};
use crate::results::{Measure, Ratio, Results, Row};
use crate::toolchain::Toolchain;
use crate::{Bench, suite};
use anyhow::{Result, ensure};
use clap::ValueEnum;
use std::path::PathBuf;

const AUTO_INIT: &str = "-ftrivial-auto-var-init=zero";
/// How the label begins for a pass that is off by default.
const ADDED: &str = "with ";
const PAPERS: [&str; 6] = ["ddpde", "pde", "lcm", "dde-adce", "dde-combine", "gcm"];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Section {
    /// The plugin on -O2, program by program
    Programs,
    /// The same on the cases, with the passes that `dde<all>` adds
    Cases,
    /// The same on the programs that tuning never saw
    HeldOut,
    /// The plugin on -O2, -O3, ThinLTO and PGO, each against the same build without it
    Builds,
    /// -O3, gcc, stock options, and LLVM's sink, gvn-sink and newgvn, against -O2
    Peers,
    /// The gain of LLVM's clean-up passes alone
    Control,
    /// Each pass's share of the gain, by leaving it out, or by adding it if it is off by default
    Shares,
    /// The papers' passes, each alone
    Papers,
    /// The cost of -ftrivial-auto-var-init=zero, without and with the plugin
    AutoInit,
}

#[derive(clap::Args)]
pub struct Study {
    /// The sections to run [default: all]
    #[arg(value_name = "SECTION", value_delimiter = ',')]
    sections: Vec<Section>,
    /// Where each section's Markdown, SVG and JSON go
    #[arg(short, long, value_name = "DIR", default_value = "dde-study")]
    out: PathBuf,
    /// The programs, for all sections but `cases` and `held-out`
    #[arg(short, long, value_name = "LIST", default_value = "suite")]
    programs: Vec<String>,
    #[command(flatten)]
    options: Options,
}

/// A line of a section: its label, the baseline, and what is compared with it.
struct Pair(String, [String; 2]);

fn pair(label: &str, baseline: &str, candidate: &str) -> Pair {
    Pair(label.to_owned(), [baseline.to_owned(), candidate.to_owned()])
}

impl Section {
    fn title(self) -> &'static str {
        match self {
            Self::Programs | Self::Cases | Self::HeldOut => "The plugin on -O2",
            Self::Builds => "The plugin, relative to the same build without it",
            Self::Peers => "The plugin and its peers, relative to -O2",
            Self::Control => "The plugin and LLVM's clean-up passes alone",
            Self::Shares => "The pipeline with one pass left out or added, relative to -O2",
            Self::Papers => "The papers' passes alone, relative to -O2",
            Self::AutoInit => "The cost of -ftrivial-auto-var-init=zero",
        }
    }

    fn pairs(self, bench: &Bench) -> Result<Vec<Pair>> {
        let running = |label: &str, passes: &str| pair(label, "O2", &format!("O2+passes={passes}"));
        let mut pairs = vec![pair("dde", "O2", "O2+dde")];
        match self {
            Self::Programs | Self::HeldOut => {}
            Self::Cases => pairs = vec![running("dde<all>", "dde<all>")],
            Self::Builds => {
                let builds =
                    [("-O2", "O2"), ("-O3", "O3"), ("ThinLTO", "O2+thinlto"), ("PGO", "O2+pgo")];
                pairs =
                    builds.map(|(label, build)| pair(label, build, &format!("{build}+dde"))).into();
            }
            Self::Peers => {
                pairs.extend([pair("-O3", "O2", "O3"), pair("gcc -O2", "O2", "gcc -O2")]);
                pairs.push(pair("stock options", "O2", "O2+stock"));
                pairs.extend(["sink", "gvn-sink", "newgvn"].map(|pass| running(pass, pass)));
            }
            Self::Control => pairs.extend([
                running("clean-up alone", "dde<control>"),
                pair("dde over clean-up", "O2+passes=dde<control>", "O2+dde"),
            ]),
            Self::Shares => {
                let PassTable { usual, extras, .. } =
                    PassTable::load(&Config::parse("dde")?, bench)?;
                for pass in usual {
                    pairs.push(running(&format!("no {pass}"), &format!("dde<no-{pass}>")));
                }
                for pass in extras {
                    pairs.push(running(&format!("{ADDED}{pass}"), &format!("dde<{pass}>")));
                }
            }
            Self::Papers => pairs = PAPERS.map(|pass| running(pass, pass)).into(),
            Self::AutoInit => {
                let (zero, zero_dde) = (format!("O2 {AUTO_INIT}"), format!("O2+dde {AUTO_INIT}"));
                pairs = vec![
                    pair("without the plugin", "O2", &zero),
                    pair("with it on both sides", "O2+dde", &zero_dde),
                    pair("with it, over plain -O2", "O2", &zero_dde),
                ];
            }
        }
        Ok(pairs)
    }
}

impl Study {
    /// A comparison that fails does not stop the others, but it fails the study.
    pub fn run(&self, bench: &Bench) -> Result<()> {
        Toolchain::find(&Config::parse("dde")?, bench)?;
        let chosen = suite::select(&self.programs, &bench.cache)?;
        ensure!(
            chosen
                .iter()
                .all(|program| program.group == chosen[0].group && program.group != Group::Case),
            "a study averages its programs, so they must all be of the suite, held out, for training, or your own"
        );
        let sections =
            if self.sections.is_empty() { Section::value_variants() } else { &self.sections };
        let mut failures = Vec::new();
        for &section in sections {
            let name = section
                .to_possible_value()
                .map(|value| value.get_name().to_owned())
                .unwrap_or_default();
            let programs = match section {
                Section::Cases | Section::HeldOut => suite::select(&[&name], &bench.cache)?,
                _ => chosen.clone(),
            };
            let mut options = self.options.clone();
            if section == Section::Cases {
                options.measures = vec![Measure::Instructions];
            }
            let (labels, results, failed) = measure(bench, section, programs, &options)?;
            let mut page = page(section, &labels, results);
            for (label, error) in failed {
                failures.push(format!("{name}, {label}: {error:#}"));
                page.tables
                    .iter_mut()
                    .take(1)
                    .for_each(|table| table.note += &format!("\nFailed: {label}."));
            }
            if !page.results.is_empty() {
                page.write(&self.out, &name)?;
            }
        }
        ensure!(failures.is_empty(), failures.join("\n\n"));
        suite::check_complete(&chosen)
    }
}

type Failure = (String, anyhow::Error);

/// Runs a section's pairs on the programs that suit all of them, so that their means compare.
fn measure(
    bench: &Bench,
    section: Section,
    mut programs: Vec<Program>,
    options: &Options,
) -> Result<(Vec<String>, Vec<Results>, Vec<Failure>)> {
    let mut comparisons = Vec::new();
    for Pair(label, [baseline, candidate]) in section.pairs(bench)? {
        let configs = [Config::parse(&baseline)?, Config::parse(&candidate)?];
        for toolchain in configs.iter().flat_map(|config| Toolchain::find(config, bench)) {
            programs.retain(|program| {
                Job { bench, program, toolchain: &toolchain }.obstacle().is_none()
            });
        }
        comparisons.push((label, configs));
    }
    // One comparison times a shared baseline only once. If it fails, the pairs show which is at fault.
    let baseline = &comparisons[0].1[0];
    if comparisons.len() > 1 && comparisons.iter().all(|(_, configs)| configs[0] == *baseline) {
        let all = [baseline].into_iter().chain(comparisons.iter().map(|(_, configs)| &configs[1]));
        if let Ok(found) = compare(bench, &Vec::from_iter(all.cloned()), &programs, options) {
            let results = (1..=comparisons.len()).map(|column| found.pair(column)).collect();
            return Ok((
                comparisons.into_iter().map(|(label, _)| label).collect(),
                results,
                Vec::new(),
            ));
        }
    }
    let (mut labels, mut results, mut failures) = (Vec::new(), Vec::new(), Vec::new());
    for (label, configs) in comparisons {
        if !bench.quiet {
            eprintln!("{}: {label}", section.title());
        }
        match compare(bench, &configs, &programs, options) {
            Ok(found) => {
                labels.push(label);
                results.push(found);
            }
            Err(error) => failures.push((label, error)),
        }
    }
    Ok((labels, results, failures))
}

fn page(section: Section, labels: &[String], results: Vec<Results>) -> Page {
    let Some(first) = results.first() else { return Page::default() };
    if matches!(section, Section::Programs | Section::Cases | Section::HeldOut) {
        return Page { tables: report::tables(first), plots: report::plots(first), results };
    }
    let mut summary = summary(section, labels, &results);
    let means: Vec<_> = results
        .iter()
        .map(|results| Some(instructions(results.means.first()?)?.value.ln()))
        .collect();
    match (section, &means[..]) {
        (Section::Shares, [Some(whole), ..]) if labels[0] == "dde" && *whole < 0.0 => {
            summary.header.push("Share of the gain".into());
            for (line, mean) in summary.rows.iter_mut().zip(&means).skip(1) {
                let sign = if line[0].starts_with(ADDED) { -1.0 } else { 1.0 };
                let share = mean.map(|mean| sign * (1.0 - mean / whole));
                line.push(share.map_or(MISSING.into(), report::percent));
            }
            summary.rows[0].push(MISSING.into());
            summary.note += "A share is the part of the gain that is lost without the pass, or that is added with it. Passes overlap, so shares need not add up.\n";
        }
        (Section::AutoInit, [Some(without), Some(with), _]) if *without > 0.0 => {
            summary.note += &format!(
                "The plugin leaves {} of the option's cost.\n",
                report::percent(with / without)
            );
        }
        _ => {}
    }

    let by_program = Plot {
        title: format!("{}: instructions of each program", section.title()),
        series: labels.to_vec(),
        rows: (0..first.programs.len())
            .map(|row| {
                (
                    first.programs[row].name.clone(),
                    results.iter().map(|results| instructions(&results.programs[row])).collect(),
                )
            })
            .collect(),
    };
    let mut page =
        Page { tables: vec![summary], plots: mean_plots(section, labels, &results), results };
    if by_program.ratios().next().is_some() {
        page.tables.push(by_program.table(4));
        page.plots.push(by_program);
    }
    page
}

fn instructions(row: &Row) -> Option<Ratio> {
    row.cells[1].ratios.get(&Measure::Instructions).copied()
}

/// A line for each pair: the means of its measures, and its best and worst program.
fn summary(section: Section, labels: &[String], results: &[Results]) -> Table {
    let measures = &results[0].measures;
    let is_timed = measures.contains(&Measure::Time);
    let mut header = vec!["Configuration"];
    header.extend(
        measures.iter().map(|measure| measure.title()).chain(is_timed.then_some(report::CONTROL)),
    );
    header.extend(["Fewest instructions", "Most"]);
    header.extend(is_timed.then_some("Slowest"));
    let line =
        |(label, results): (&String, &Results)| {
            let mut line = vec![label.clone()];
            for mean in results.means.iter().take(1) {
                line.extend(
                    measures.iter().map(|&measure| report::ratio_text(measure, &mean.cells[1])),
                );
                line.extend(is_timed.then(|| report::control_text(mean)));
            }
            let mut ratios: Vec<_> = results
                .programs
                .iter()
                .filter_map(|row| Some((instructions(row)?.value, &row.name)))
                .collect();
            ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
            let ends = [ratios.first(), ratios.last()];
            line.extend(ends.map(|end| {
                end.map_or(MISSING.into(), |(ratio, name)| format!("{ratio:.4} {name}"))
            }));
            let slowest =
                results.means.first().and_then(|mean| mean.cells[1].worst.get(&Measure::Time));
            line.extend(is_timed.then(|| {
                slowest.map_or(MISSING.into(), |it| format!("{:.3} {}", it.ratio.value, it.program))
            }));
            line
        };
    Table {
        title: format!("{} (geometric mean of {})", section.title(), results[0].programs.len()),
        header: header.into_iter().map(String::from).collect(),
        rows: labels.iter().zip(results).map(line).collect(),
        note: report::caveats(measures),
    }
}

fn mean_plots(section: Section, labels: &[String], results: &[Results]) -> Vec<Plot> {
    let plot = |measure: &Measure| {
        let ratios = |results: &Results| {
            let cells = results
                .means
                .iter()
                .take(1)
                .flat_map(|mean| [Some(&mean.cells[1]), mean.control.as_ref()]);
            cells.map(|cell| cell?.ratios.get(measure).copied()).collect()
        };
        let control = (*measure == Measure::Time).then_some(report::CONTROL);
        Plot {
            title: format!("{}: {}", section.title(), measure.title().to_lowercase()),
            series: std::iter::once("geometric mean").chain(control).map(String::from).collect(),
            rows: labels.iter().cloned().zip(results.iter().map(ratios)).collect(),
        }
    };
    let at_run_time = |measure: &&Measure| matches!(measure, Measure::Instructions | Measure::Time);
    results[0].measures.iter().filter(at_run_time).map(plot).collect()
}
