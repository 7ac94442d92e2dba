//! Builds real projects with and without the plugin, and reports the tests that fail only with it.

mod bisect;
mod project;
mod trial;

use anyhow::{Result, ensure};
use clap::Parser;
use dde_bench::cache::{Cache, file_digest};
use dde_bench::children::Guardian;
use dde_bench::output::show;
use dde_bench::report::table::Table;
use project::{Project, Variant};
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::ExitCode;
use trial::{BUILD, EXIT, Outcome, Setting, Site, Trial};

/// How often a test must fail again with the plugin, and pass again without it.
const CONFIRMATIONS: u32 = 2;

/// Builds real projects with and without the plugin, and reports the tests that fail only with it.
/// Stop it at any time: the next run goes on from there
#[derive(Parser)]
#[command(name = "packages", bin_name = "scripts/packages")]
struct Cli {
    /// The projects [default: all]
    names: Vec<String>,
    /// Only these of each project's builds
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    builds: Vec<Variant>,
    /// Run only a part of the largest suites
    #[arg(long)]
    quick: bool,
    /// Run only the side without the plugin, to try a new project
    #[arg(long)]
    baseline: bool,
    /// Print the Debian packages that the projects need, and stop
    #[arg(long)]
    needs: bool,
    /// Projects to check at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<usize>,
    /// Seconds allowed to one build, and to one run of a suite
    #[arg(long, value_name = "SECONDS", default_value = "14400")]
    timeout: u64,
    /// Where builds and results are kept [default: ~/.cache/dde-bench]
    #[arg(long, env = "DDE_BENCH_CACHE", value_name = "DIR")]
    cache: Option<PathBuf>,
    /// The file that describes the projects
    #[arg(long, value_name = "FILE", default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/projects.toml"))]
    projects: PathBuf,
    /// The plugin that the `dde-clang` on the PATH loads
    #[arg(long, env = "DDE_PLUGIN", value_name = "PATH")]
    plugin: PathBuf,
    /// The clang that it runs
    #[arg(long, value_name = "NAME", default_value = "clang-22")]
    clang: String,
}

/// What one build of one project came to.
#[derive(Default)]
struct Verdict {
    changes: usize,
    passed: usize,
    fail_without: usize,
    unsteady: usize,
    regressions: Vec<String>,
    account: String,
}

/// The tests that do worse in `with`: they fail there alone, or they passed and now never end.
fn worse(without: &Outcome, with: &Outcome) -> BTreeSet<String> {
    if with.failed.contains(BUILD) {
        return with.failed.clone();
    }
    &(&with.failed - &without.failed) | &(&without.passed - &with.passed)
}

impl Cli {
    fn check(&self, site: &Site, project: &Project, variant: Variant) -> Result<Verdict> {
        let tests = if self.quick { &project.quick } else { "" };
        let plain = Trial { site, project, variant, setting: None };
        let without = plain.test(tests, 0)?;
        ensure!(
            !without.passed.is_empty(),
            "no test passes even without the plugin: see {}",
            without.log.display()
        );
        let fail_without = without.failed.iter().filter(|name| *name != EXIT).count();
        if self.baseline {
            return Ok(Verdict {
                passed: without.passed.len(),
                fail_without,
                ..Verdict::default()
            });
        }

        let setting = Setting { passes: variant.passes(None), ignored: String::new() };
        let trial = Trial { setting: Some(setting), ..plain };
        let (with, changes) = (trial.test(tests, 0)?, trial.changes()?.len());
        ensure!(
            changes > 0 || with.failed.contains(BUILD),
            "the plugin changed nothing, so the build does not heed $CC"
        );
        let mut suspects = worse(&without, &with);
        let named = Vec::from_iter(
            suspects.iter().filter(|name| ![BUILD, EXIT].contains(&name.as_str())).cloned(),
        );
        let tests =
            &if project.selects && !named.is_empty() { named.join(" ") } else { tests.into() };
        let (suspected, mut again) = (suspects.len(), without);
        for attempt in 1..=CONFIRMATIONS {
            if !suspects.is_empty() {
                again = plain.test(tests, attempt)?;
                suspects = &suspects & &worse(&again, &trial.test(tests, attempt)?);
            }
        }

        let mut account = String::new();
        if !suspects.is_empty() {
            let fails =
                |trial: &Trial| Ok(!worse(&again, &trial.test(tests, 1)?).is_disjoint(&suspects));
            account = format!("See {}.\n{}", with.log.display(), bisect::narrow(&trial, fails)?);
        }
        let (passed, unsteady) = (with.passed.len(), suspected - suspects.len());
        Ok(Verdict {
            changes,
            passed,
            fail_without,
            unsteady,
            regressions: Vec::from_iter(suspects),
            account,
        })
    }

    /// Gives whether all is well.
    fn run(&self) -> Result<bool> {
        let mut projects = project::read(&self.projects)?;
        for name in &self.names {
            ensure!(
                projects.contains_key(name),
                "{} has no project named {name}",
                self.projects.display()
            );
        }
        projects.retain(|name, _| self.names.is_empty() || self.names.contains(name));
        if self.needs {
            show(
                &projects
                    .values()
                    .flat_map(|it| &it.needs)
                    .map(|name| format!("{name}\n"))
                    .collect::<String>(),
            )?;
            return Ok(true);
        }

        let _guardian = Guardian::new()?;
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.jobs.unwrap_or_default())
            .build_global()?;
        let jobs = rayon::current_num_threads().div_ceil(projects.len().max(1));
        let (cache, plugin) = (Cache::open(self.cache.clone())?, file_digest(&self.plugin)?);
        let site = Site { cache, plugin, clang: self.clang.clone(), timeout: self.timeout, jobs };
        // A project's builds take turns, since two runs of one suite may want the same ports.
        let check = |(name, project): (&String, &Project)| {
            let variants = [Variant::Default].into_iter().chain(project.also.iter().copied());
            let wanted = variants.filter(|it| self.builds.is_empty() || self.builds.contains(it));
            Vec::from_iter(wanted.map(|variant| {
                let label = format!("{name} ({})", variant.name());
                eprintln!("Checking {label}");
                (label, self.check(&site, project, variant))
            }))
        };
        let verdicts: Vec<_> = Vec::from_iter(&projects)
            .into_par_iter()
            .with_max_len(1)
            .flat_map_iter(check)
            .collect();
        show(&report(projects.len(), &verdicts))?;
        Ok(verdicts
            .iter()
            .all(|(_, verdict)| verdict.as_ref().is_ok_and(|it| it.regressions.is_empty())))
    }
}

fn report(projects: usize, verdicts: &[(String, Result<Verdict>)]) -> String {
    let (mut rows, mut accounts, mut sums) = (Vec::new(), String::new(), [0; 5]);
    let row = |label: &str, counts: [usize; 5]| {
        [label.into()].into_iter().chain(counts.map(|it| it.to_string())).collect()
    };
    for (label, verdict) in verdicts {
        match verdict {
            Err(error) => accounts += &format!("\n{label} was not checked: {error:#}\n"),
            Ok(Verdict { changes, passed, fail_without, unsteady, regressions, account }) => {
                let counts = [*changes, *passed, *fail_without, *unsteady, regressions.len()];
                sums = std::array::from_fn(|column| sums[column] + counts[column]);
                rows.push(row(label, counts));
                if !regressions.is_empty() {
                    accounts += &format!(
                        "\n{label}: only the plugin fails {}\n{account}",
                        regressions.join(", ")
                    );
                }
            }
        }
    }
    rows.push(row("all", sums));
    let header = [
        "Build",
        "Changes",
        "Tests passed",
        "Fail without the plugin",
        "Unsteady",
        "Fail only with it",
    ];
    let title = format!("The tests of {projects} projects");
    Table { title, header: header.map(String::from).into(), rows, note: String::new() }.text()
        + &accounts
}

fn main() -> ExitCode {
    match Cli::parse().run() {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("packages: {error:#}");
            ExitCode::FAILURE
        }
    }
}
