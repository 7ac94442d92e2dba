//! Where a program still wastes work, and what would lift it.
//!
//! Two builds with line tables give what the plugin saves on each line. A third has the counters of the
//! pass `dde-waste`, which give the [`finding`]s.

mod advice;
mod finding;
mod page;
mod source;
mod terminal;

use self::finding::{Finding, Group};
use self::source::{Place, Sources};
use crate::Bench;
use crate::build::{Job, Purpose};
use crate::cli::Subject;
use crate::config::Config;
use crate::manifest::Workload;
use crate::measure::count;
use crate::measure::run::Invocation;
use crate::output::{show, write_file};
use crate::toolchain::Toolchain;
use anyhow::{Result, bail, ensure};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Waste {
    #[command(flatten)]
    subject: Subject,
    /// How many lines, and how many functions with findings of each kind, to show
    #[arg(long, value_name = "N", default_value = "8")]
    top: usize,
    /// Write a page with the source beside the findings
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

/// Executed instructions, without and with the plugin.
#[derive(Clone, Copy, Default)]
struct Cost {
    before: u64,
    after: u64,
}

struct Report {
    title: String,
    total: Cost,
    costs: BTreeMap<Place, Cost>,
    /// From the most frequent down.
    findings: Vec<Finding>,
    sources: Sources,
    top: usize,
}

impl Waste {
    pub fn run(self, bench: &Bench) -> Result<()> {
        let (config, program) = self.subject.load(bench, None)?;
        let passes = format!("{},dde-waste", config.passes.as_deref().unwrap_or("dde"));
        let probed =
            Config { label: "the counters".into(), passes: Some(passes), ..config.clone() };
        let builds = [
            (config.without_plugin(), Purpose::Lines),
            (config.clone(), Purpose::Lines),
            (probed, Purpose::Probes),
        ];
        let toolchains = builds.iter().map(|(config, _)| Toolchain::find(config, bench));
        let toolchains = toolchains.collect::<Result<Vec<_>>>()?;
        let jobs = toolchains.iter().map(|toolchain| Job { bench, program: &program, toolchain });
        let jobs = Vec::from_iter(jobs.zip(builds.map(|(_, purpose)| purpose)));
        if let Some(obstacle) = jobs[1].0.obstacle() {
            bail!("{}: {obstacle}", program.name);
        }
        let builds = bench.each(
            "Building",
            &jobs,
            |(job, _)| job.name(),
            |(job, purpose)| job.build(*purpose),
        )?;
        let runs =
            builds.iter().map(|build| Invocation::new(bench, &program, build, Workload::Small));
        let runs = runs.collect::<Result<Vec<_>>>()?;
        runs[0].check(&runs[0].output()?, &runs[1].output()?)?;

        let roots = builds.iter().map(|build| build.folder.clone().unwrap_or(program.root.clone()));
        let sources = Sources::new(roots.collect());
        let lines = bench.each("Counting", &runs[..2], |_| program.name.clone(), count::lines)?;
        let (mut costs, mut total) = (BTreeMap::<Place, Cost>::new(), Cost::default());
        for (side, counts) in lines.iter().enumerate() {
            for (file, line, count) in counts {
                let cost = costs.entry(sources.place(file, *line)).or_default();
                for cost in [cost, &mut total] {
                    *(if side == 0 { &mut cost.before } else { &mut cost.after }) += count;
                }
            }
        }
        costs.retain(|place, _| place.line != 0);
        let no_lines = "no instruction has a source line: the build must not strip its binaries";
        ensure!(!costs.is_empty(), no_lines);

        let findings = finding::collect(&runs[2], &sources)?;
        let title = format!("{} under {}", program.name, config.label);
        let report = Report { title, total, costs, findings, sources, top: self.top };
        show(&terminal::text(&report))?;
        self.html.map_or(Ok(()), |path| write_file(&path, &page::html(&report)))
    }
}

impl Report {
    fn hottest(&self) -> Vec<(&Place, Cost)> {
        let lines = self.costs.iter().map(|(place, &cost)| (place, cost));
        let mut lines =
            Vec::from_iter(lines.filter(|(place, _)| self.sources.line(place).is_some()));
        lines.sort_by_key(|(_, cost)| Reverse(cost.after));
        lines.truncate(self.top);
        lines
    }

    /// The functions that are shown, under their headings. One remedy often lifts much of a function's waste.
    fn sections(&self) -> [(&str, Vec<Group<'_>>); 2] {
        let of = |guesses| {
            let mut functions = BTreeMap::<&str, Vec<&Finding>>::new();
            for finding in self.findings.iter().filter(|it| it.is_guess() == guesses) {
                functions.entry(&finding.function).or_default().push(finding);
            }
            let mut groups = Vec::from_iter(functions.into_values().map(Group));
            groups.sort_by_key(|group| Reverse(group.wasted()));
            groups.truncate(self.top);
            groups
        };
        [
            ("Work that the plugin had to leave", of(false)),
            ("Branches that were guessed wrong", of(true)),
        ]
    }

    /// How often the line did work for nothing.
    fn left_at(&self, place: &Place) -> u64 {
        self.findings
            .iter()
            .filter(|it| it.at.place == *place && !it.is_guess())
            .map(|it| it.wasted)
            .sum()
    }
}
