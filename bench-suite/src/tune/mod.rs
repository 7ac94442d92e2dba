//! Searches the passes and their thresholds for one program, and trains a profile for it.
//!
//! The search is greedy. A step that looks good in a few layouts is measured again in more, and kept only
//! if that shows a gain. Of so many steps some get through by luck, so the result is measured once more
//! against the default, and only that figure is reported.

mod judge;
mod settings;

use self::judge::{Judge, is_gain, is_promising};
use self::settings::{Setting, Step};
use crate::Bench;
use crate::build::{Job, Purpose, SHORT_PROFILE_NAMES};
use crate::cli::Subject;
use crate::config::Config;
use crate::manifest::Workload;
use crate::measure::time;
use crate::output::show;
use crate::pass_table::PassTable;
use crate::process::{quoted, text};
use crate::program::Recipe;
use crate::report::ratio_words;
use crate::results::{Measure, Ratio};
use crate::toolchain::Toolchain;
use anyhow::{Context, Result, bail, ensure};
use std::cell::Cell;
use std::path::PathBuf;
use std::time::Instant;

/// The share of the budget that the search may take. The confirmation needs the rest.
const SEARCH_SHARE: f64 = 0.8;
/// The shares of the usual layouts in which a step is first tried, and in which the result is confirmed.
const FIRST_LOOK: f64 = 0.5;
const LAST_LOOK: f64 = 1.5;

#[derive(clap::Args)]
pub struct Tune {
    #[command(flatten)]
    subject: Subject,
    /// A second workload, on which the result must hold too, and which trains the profile
    #[arg(long, value_name = "COMMAND", requires = "run")]
    other_run: Option<String>,
    /// About how long to take
    #[arg(long, value_name = "SECONDS", default_value = "600")]
    budget: u64,
    /// Try only so many steps, the likeliest to matter
    #[arg(long, value_name = "N")]
    steps: Option<usize>,
    /// What to make smaller: time or instructions
    #[arg(
        short,
        long,
        value_name = "MEASURE",
        default_value = "time",
        hide_possible_values = true
    )]
    measure: Measure,
    /// Where the profile is stored
    #[arg(long, value_name = "FILE", default_value = "dde-tune.profdata")]
    profile: PathBuf,
    /// Train no profile
    #[arg(long, conflicts_with = "profile")]
    no_profile: bool,
    /// An A/A run: search among settings that are all the default. It should find nothing
    #[arg(long)]
    control: bool,
    #[command(flatten)]
    timing: time::Options,
}

struct Tuner<'a> {
    judge: Judge<'a>,
    base: Config,
    measure: Measure,
    is_quiet: bool,
}

impl Tune {
    pub fn run(self, bench: &Bench) -> Result<()> {
        let start = Instant::now();
        ensure!(
            matches!(self.measure, Measure::Time | Measure::Instructions),
            "--measure is time or instructions here"
        );
        let (base, program) = self.subject.load(bench, self.other_run)?;
        let base = Config { passes: None, ..base };
        let toolchain = &Toolchain::find(&base, bench)?;
        if let Some(obstacle) = (Job { bench, program: &program, toolchain }).obstacle() {
            bail!("{}: {obstacle}", program.name);
        }
        let mut steps = settings::steps(&PassTable::load(&base, bench)?);
        steps.truncate(self.steps.unwrap_or(usize::MAX));
        if self.control {
            steps.fill(Step::Idle);
        }
        let plan = (self.measure == Measure::Time).then(|| self.timing.plan(1));
        let quiet = &Bench { quiet: true, ..bench.clone() };
        let judge = Judge { bench: quiet, program: &program, plan, seeds_used: Cell::new(0) };
        let tuner = Tuner { judge, base, measure: self.measure, is_quiet: bench.quiet };

        let plugin = tuner.judge.ratios(
            &[tuner.base.without_plugin(), tuner.config(&Setting::default())],
            None,
            1.0,
        )?[0];
        ensure!(
            !plugin.too_short,
            "the run is too short to time: give the program more work, or use -m instructions"
        );
        tuner.say("The default, against no plugin", plugin)?;
        // The profile comes before the search, which so gets what is left of the budget.
        let advice = (!self.no_profile && !tuner.base.pgo).then(|| tuner.train(&self.profile));

        let left = (self.budget as f64 - start.elapsed().as_secs_f64()) * SEARCH_SHARE;
        let (best, tried) = tuner.search(&steps, left)?;
        show(&format!("Tried {tried} of {} steps away from the default.\n", steps.len()))?;
        let best = if tuner.confirm(&best)? { best } else { Setting::default() };
        if best.0.is_empty() {
            show("No setting gains more than the noise, so keep the default.\n")?;
        }
        show(&format!("\nDDE_PASSES={}\n", quoted(&best.to_string())))?;
        advice.transpose().context("cannot train a profile")?.map_or(Ok(()), |advice| show(&advice))
    }
}

impl Tuner<'_> {
    fn config(&self, setting: &Setting) -> Config {
        let passes = setting.to_string();
        Config { label: passes.clone(), passes: Some(passes), ..self.base.clone() }
    }

    fn say(&self, label: &str, ratio: Ratio) -> Result<()> {
        show(&format!(
            "{label}: {} {}\n",
            self.measure.title().to_lowercase(),
            ratio_words(self.measure, ratio)
        ))
    }

    /// Gives the best setting, and how many steps it had the seconds to try.
    fn search(&self, steps: &[Step], seconds: f64) -> Result<(Setting, usize)> {
        let (start, mut best, mut tried) = (Instant::now(), Setting::default(), 0);
        for batch in steps.chunks(rayon::current_num_threads().max(2)) {
            // The next batch will take as long as the average one.
            let spent = start.elapsed().as_secs_f64();
            if spent * (tried + batch.len()) as f64 >= seconds * tried.max(1) as f64 {
                break;
            }
            tried += batch.len();
            for step in self.promising(&best, batch)? {
                let pair = [self.config(&best), self.config(&best.with(step))];
                if is_gain(&self.judge.ratios(&pair, None, 1.0)?[0]) {
                    best = best.with(step);
                }
            }
            if !self.is_quiet {
                eprintln!(
                    "  {tried} steps in {:.0} s; the best is {best}",
                    start.elapsed().as_secs_f64()
                );
            }
        }
        Ok((best, tried))
    }

    fn promising<'s>(&self, best: &Setting, steps: &'s [Step]) -> Result<Vec<&'s Step>> {
        let configs = |steps: &[&Step]| {
            let settings =
                [best.clone()].into_iter().chain(steps.iter().map(|step| best.with(step)));
            Vec::from_iter(settings.map(|setting| self.config(&setting)))
        };
        let builds = self.judge.build(&configs(&Vec::from_iter(steps)))?;
        let matters = |(step, build): &(&Step, &crate::build::Build)| {
            matches!(step, Step::Idle) || build.digest != builds[0].digest
        };
        let steps =
            Vec::from_iter(steps.iter().zip(&builds[1..]).filter(matters).map(|(step, _)| step));
        if steps.is_empty() {
            return Ok(steps);
        }
        let ratios = self.judge.ratios(&configs(&steps), None, FIRST_LOOK)?;
        Ok(steps
            .into_iter()
            .zip(ratios)
            .filter(|(_, ratio)| is_promising(ratio))
            .map(|(step, _)| step)
            .collect())
    }

    /// The second workload, if the program has one.
    fn other_workload(&self) -> Option<Workload> {
        let program = self.judge.program;
        let differs = program.run.command(Workload::Train) != program.run.command(Workload::Small);
        (differs || program.input.is_some()).then_some(Workload::Train)
    }

    fn confirm(&self, best: &Setting) -> Result<bool> {
        if best.0.is_empty() {
            return Ok(false);
        }
        let pair = [self.config(&Setting::default()), self.config(best)];
        let ratio = self.judge.ratios(&pair, None, LAST_LOOK)?[0];
        self.say(&format!("{best}, against the default, measured afresh"), ratio)?;
        let Some(workload) = self.other_workload().filter(|_| is_gain(&ratio)) else {
            return Ok(is_gain(&ratio));
        };
        let other = self.judge.ratios(&pair, Some(workload), 1.0)?[0];
        self.say("The same on the other workload", other)?;
        Ok(other.value < 1.0 || other.within_noise)
    }

    /// Stores a profile, and gives what to say of it.
    fn train(&self, path: &std::path::Path) -> Result<String> {
        let Judge { bench, program, .. } = self.judge;
        let default = self.config(&Setting::default());
        let profiled = Config { pgo: true, ..default.clone() };
        let job = Job { bench, program, toolchain: &Toolchain::find(&profiled, bench)? };
        let profile = job.profile(Purpose::Counting)?.context("no profile was asked for")?;
        std::fs::copy(profile, path).with_context(|| format!("cannot write {}", path.display()))?;
        let ratio = self.judge.ratios(&[default, profiled], None, 1.0)?[0];
        self.say("With a profile, against the default", ratio)?;

        let path = text(&std::path::absolute(path)?);
        let caveat = match self.other_workload() {
            Some(_) => "",
            None => "It was measured on the workload that trained it, so expect less on others.\n",
        };
        // A project may have both languages.
        let mut how = String::new();
        if !matches!(program.recipe, Recipe::Rust { .. }) {
            let mut flags = quoted(&format!("-fprofile-use={path}")).to_string();
            if matches!(program.recipe, Recipe::Command { .. }) {
                flags = format!("{flags} {}", SHORT_PROFILE_NAMES.join(" "));
            }
            how += &format!("To build with it, add this to CFLAGS and CXXFLAGS:\n  {flags}\n");
        }
        if job.is_rust() {
            how += "rustc ties a profile to the names of one build, so train yours again with `cargo dde`, under \
                    RUSTFLAGS=-Cprofile-generate=DIR, and then build with RUSTFLAGS=-Cprofile-use=FILE.\n";
        }
        Ok(format!("\nThe profile is in {path}.\n{caveat}{how}"))
    }
}
