//! The command line.

use crate::build::{Job, ir};
use crate::cache::Cache;
use crate::children::Guardian;
use crate::compare::{self, Options};
use crate::config::{self, Config, Stage};
use crate::manifest::{Manifest, Run};
use crate::output::{show, write_file};
use crate::program::{Group, Program};
use crate::report;
use crate::results::{Measure, Results};
use crate::toolchain::{self, Toolchain};
use crate::{Bench, study, suite, tune, waste};
use anyhow::{Context, Result, ensure};
use clap::{Args, Parser, Subcommand};
use std::ffi::OsString;
use std::path::PathBuf;

/// How many gains and losses a page or `--remarks` shows, unless `--functions` says otherwise.
const DEFAULT_FUNCTIONS: usize = 5;

/// A/B measurements of compiler configurations on real programs
#[derive(Parser)]
#[command(name = "dde-bench", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
#[command(next_help_heading = "Common options")]
struct Common {
    /// The plugin [default: the one beside dde-bench, or in ../lib or ../lib/dde]
    #[arg(long, global = true, env = "DDE_PLUGIN", value_name = "PATH", hide_env_values = true)]
    plugin: Option<PathBuf>,
    /// Where builds and counts are kept [default: ~/.cache/dde-bench]
    #[arg(
        long,
        global = true,
        env = "DDE_BENCH_CACHE",
        value_name = "DIR",
        hide_env_values = true
    )]
    cache: Option<PathBuf>,
    /// Builds and counts to run at once [default: one for each core]
    #[arg(
        short,
        long,
        global = true,
        env = "DDE_BENCH_JOBS",
        value_name = "N",
        hide_env_values = true
    )]
    jobs: Option<usize>,
    /// Seconds allowed to one run of a program, on the clock and of CPU time
    #[arg(long, global = true, value_name = "SECONDS", default_value = "120")]
    timeout: std::num::NonZeroU64,
    /// Show no progress
    #[arg(short, long, global = true)]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Compare configurations on the built-in programs, or on your own
    #[command(after_help = config::SYNTAX)]
    Compare(Box<Compare>),
    /// List the hottest lines of a program, the work that is left there, and what would lift it
    #[command(after_help = config::SYNTAX)]
    Waste(waste::Waste),
    /// Search the passes and thresholds that suit a program best, and train a profile for it
    #[command(after_help = config::SYNTAX)]
    Tune(tune::Tune),
    /// Measure what the plugin gains: on each kind of build, against its peers, and pass by pass
    Study(study::gains::Study),
    /// Compare demand-driven with exhaustive PDE, as Fig. 9 of Takimoto's paper does
    StudyPde(study::exhaustive::Study),
    /// List the built-in programs, cases and kernels
    List,
    /// Show saved results again, or convert them
    Report {
        /// A file written by `compare --json`
        results: PathBuf,
        #[command(flatten)]
        outputs: Outputs,
    },
    /// Write each program as one IR module, to DIR/STAGE/PROGRAM.bc
    ExportIr(ExportIr),
}

#[derive(Args)]
struct Compare {
    /// The baseline, then what to compare with it [default: O2 O2+dde]
    #[arg(value_name = "CONFIGURATION")]
    configs: Vec<String>,
    /// Built-in programs, sets of them, paths of manifests, or folders of cases [default: suite,cases]
    #[arg(short, long, value_name = "LIST", long_help = format!("Built-in programs, sets of them, paths of manifests, or folders of cases [default: suite,cases]\n\n{}", suite::SETS))]
    programs: Vec<String>,
    /// Show the N functions that gained most and the N that lost most
    #[arg(short, long, value_name = "N", num_args = 0..=1, default_missing_value = "8")]
    functions: Option<usize>,
    /// Show the plugin's remarks on those functions (takes another build)
    #[arg(long)]
    remarks: bool,
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    project: Project,
    #[command(flatten)]
    outputs: Outputs,
}

/// One program, under one configuration that has the plugin.
#[derive(Args)]
pub struct Subject {
    /// How to build it; the plugin is added
    #[arg(value_name = "CONFIGURATION", default_value = "O2+dde")]
    config: String,
    /// A built-in program, or the path of a manifest
    #[arg(
        short,
        long,
        alias = "programs",
        value_name = "NAME",
        required_unless_present = "run",
        conflicts_with = "run"
    )]
    program: Option<String>,
    #[command(flatten)]
    project: Project,
}

#[derive(Args)]
#[command(next_help_heading = "Your own project, without a manifest")]
struct Project {
    /// Builds it, in a copy of its folder, with $CC or $CXX
    #[arg(long, value_name = "COMMAND", requires = "run")]
    build: Option<String>,
    /// Runs it, in that copy. Without --build, it runs each `binary=PATH` as {binary}
    #[arg(long, value_name = "COMMAND")]
    run: Option<String>,
    /// Its folder [default: the current one]
    #[arg(long, value_name = "DIR", requires = "run")]
    dir: Option<PathBuf>,
    /// The built binary, if the run command does not name it
    #[arg(long, value_name = "PATH", requires = "build")]
    binary: Option<String>,
    /// Compare only the lines of output that match
    #[arg(long, value_name = "REGEX", requires = "run")]
    compare: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Output files")]
struct Outputs {
    /// All results
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// One page with plots, tables, functions and remarks
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// The tables
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,
    /// The plots
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

#[derive(Args)]
struct ExportIr {
    dir: PathBuf,
    /// Built-in programs, sets of them, or paths of manifests
    #[arg(short, long, value_name = "LIST", default_value = "nine")]
    programs: Vec<String>,
    /// With nothing but `sroa` run, or after -O2
    #[arg(long = "stage", value_name = "LIST", value_delimiter = ',', default_value = "sroa,O2")]
    stages: Vec<Stage>,
    /// The compiler and its flags
    #[arg(long, value_name = "CONFIGURATION", default_value = "O2")]
    config: String,
}

pub fn main() -> Result<()> {
    let Cli { command, common } = Cli::parse_from(std::env::args_os().map(without_level_dash));
    let _guardian = Guardian::new()?;
    rayon::ThreadPoolBuilder::new().num_threads(common.jobs.unwrap_or_default()).build_global()?;
    let bench = |named: Option<&PathBuf>| -> Result<Bench> {
        let Common { plugin, cache, timeout, quiet, .. } = common;
        let compiler = toolchain::default_compiler(named.or(plugin.as_ref()).map(PathBuf::as_path));
        Ok(Bench { cache: Cache::open(cache)?, plugin, compiler, timeout: timeout.get(), quiet })
    };
    match command {
        Command::Compare(compare) => {
            // A plugin that is named without a compiler decides the baseline's compiler too.
            let configs = compare.configs()?;
            let unplaced = configs.iter().filter(|config| config.compiler.is_none());
            let named = unplaced.filter_map(|config| config.plugin.as_ref()).next();
            compare.run(&bench(named)?, &configs)
        }
        Command::Waste(waste) => waste.run(&bench(None)?),
        Command::Tune(tune) => tune.run(&bench(None)?),
        Command::Study(study) => study.run(&bench(None)?),
        Command::StudyPde(study) => study.run(&bench(None)?),
        Command::List => list(),
        Command::Report { results, outputs } => outputs.write(&Results::read(&results)?),
        Command::ExportIr(export) => export.run(&bench(None)?),
    }
}

/// Lets `-O2` be a configuration, although it looks like an option.
fn without_level_dash(argument: OsString) -> OsString {
    let level = argument
        .to_str()
        .and_then(|text| text.strip_prefix('-'))
        .filter(|text| config::starts_with_level(text));
    level.map(OsString::from).unwrap_or(argument)
}

impl Compare {
    fn run(mut self, bench: &Bench, configs: &[Config]) -> Result<()> {
        if self.programs.is_empty() && self.project.run.is_none() {
            self.programs.push("suite,cases".into());
        }
        let mut programs = suite::select(&self.programs, &bench.cache)?;
        programs.extend(self.project.program(&bench.cache, None)?);

        let options = &mut self.options;
        let counts = options.measures.contains(&Measure::Instructions);
        ensure!(
            counts || self.functions.is_none() && !self.remarks,
            "--functions and --remarks need the measure `instructions`"
        );
        ensure!(
            counts || programs.iter().any(|program| program.group != Group::Case),
            "cases need the measure `instructions`"
        );
        options.remarks = self.remarks || self.outputs.html.is_some();
        options.functions =
            self.functions.unwrap_or(if options.remarks { DEFAULT_FUNCTIONS } else { 0 });
        self.outputs.write(&compare::compare(bench, configs, &programs, options)?)?;
        suite::check_complete(&programs)
    }

    fn configs(&self) -> Result<Vec<Config>> {
        let mut configs =
            self.configs.iter().map(|text| Config::parse(text)).collect::<Result<Vec<_>>>()?;
        if configs.is_empty() {
            configs = vec![Config::parse("O2")?, Config::parse("O2+dde")?];
        }
        ensure!(
            configs.len() > 1,
            "give a baseline and at least one more configuration, as in `O2 O2+dde`"
        );
        Ok(configs.into_iter().map(Config::heeding_environment).collect())
    }
}

impl Subject {
    /// `other_run` is a second workload for a project without a manifest.
    pub fn load(self, bench: &Bench, other_run: Option<String>) -> Result<(Config, Program)> {
        let config = Config { loads_plugin: true, ..Config::parse(&self.config)? };
        ensure!(config.binary.is_none(), "this command has to build the program itself");
        ensure!(self.program.is_some() || self.project.build.is_some(), "--run needs --build here");
        let mut programs = suite::select(self.program.as_slice(), &bench.cache)?;
        programs.extend(self.project.program(&bench.cache, other_run)?);
        ensure!(programs.len() == 1, "name one program, not a set of {}", programs.len());
        Ok((config.heeding_environment(), programs.remove(0)))
    }
}

impl Project {
    fn program(self, cache: &Cache, train: Option<String>) -> Result<Option<Program>> {
        let Self { build, run: Some(small), dir, binary, compare } = self else {
            return Ok(None);
        };
        let dir = dir.unwrap_or(".".into());
        let here = dir.canonicalize().with_context(|| format!("cannot open {}", dir.display()))?;
        let name = here.file_name().unwrap_or_default().display().to_string();
        let manifest = Manifest {
            build,
            run: Some(Run::Sized { small, full: None, train }),
            binary,
            compare,
            ..Manifest::default()
        };
        Program::new(name, manifest, here, false, cache).map(Some)
    }
}

impl Outputs {
    fn write(&self, results: &Results) -> Result<()> {
        show(&report::text(results))?;
        let files = [
            (&self.json, results.json()?),
            (&self.html, report::html::page(results)),
            (&self.markdown, report::markdown(results)),
            (&self.svg, report::plot::svg(&report::plots(results))),
        ];
        files.iter().try_for_each(|(path, contents)| {
            path.as_ref().map_or(Ok(()), |path| write_file(path, contents))
        })
    }
}

impl ExportIr {
    fn run(self, bench: &Bench) -> Result<()> {
        let toolchain = &Toolchain::find(&Config::parse(&self.config)?.without_plugin(), bench)?;
        let programs = suite::select(&self.programs, &bench.cache)?;
        suite::check_complete(&programs)?;
        let modules: Vec<_> = self
            .stages
            .iter()
            .flat_map(|&stage| programs.iter().map(move |program| (stage, program)))
            .collect();
        let paths = bench.each(
            "Exporting",
            &modules,
            |(_, program)| program.name.clone(),
            |&(stage, program)| {
                let folder = self.dir.join(stage.name());
                let path = folder.join(format!("{}.bc", program.name.replace('/', "-")));
                let module = ir::export(&Job { bench, program, toolchain }, stage)?;
                std::fs::create_dir_all(folder)
                    .and_then(|()| std::fs::copy(module, &path))
                    .with_context(|| format!("cannot write {}", path.display()))?;
                Ok(format!("{}\n", path.display()))
            },
        )?;
        show(&paths.concat())
    }
}

fn list() -> Result<()> {
    let listings = suite::listings()?;
    let width = listings
        .iter()
        .filter(|listing| !listing.about.is_empty())
        .map(|listing| listing.name.len())
        .max()
        .unwrap_or_default();
    for (group, title) in [
        (Group::Suite, "Programs"),
        (Group::HeldOut, "Held-out programs"),
        (Group::Training, "Training programs"),
        (Group::SpecTuning, "Applications for tuning"),
        (Group::SpecHeldOut, "Held-out applications"),
        (Group::Case, "Cases"),
        (Group::Kernel, "Kernels"),
    ] {
        let line = |listing: &suite::Listing| {
            format!("  {:width$}  {}", listing.name, listing.about).trim_end().to_owned() + "\n"
        };
        let lines: String =
            listings.iter().filter(|listing| listing.group == group).map(line).collect();
        show(&format!("{title}\n{lines}\n"))?;
    }
    show(&format!("{}\n", suite::SETS))
}
