//! The campaign on Csmith programs: each must print the same checksum after a pass as before.
//!
//! The front end runs once for each program, and `lli` runs the results, so nothing is linked.
//! Programs take turns with the configurations, since to try all on each would leave time for few.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Mutex;

use anyhow::{Context, Result, ensure};

use crate::campaign::{Campaign, commented};
use crate::culprit;
use crate::tools::{Outcome, Toolchain, limited, output, pipe};

const QUICK_COUNT: u64 = 20;
const LEVELS: [&str; 4] = ["-O2", "-O1", "-O3", "-Os"];
/// Small programs find as much for the time as large ones, and are easier to read.
const CSMITH_OPTIONS: &str = "--concise --no-argc --max-funcs 3 --max-block-depth 4 \
    --max-expr-complexity 6 --max-array-dim 2 --max-array-len-per-dim 5";
const COMPILE_SECONDS: u64 = 60;
/// A program that takes longer than this before any pass is taken not to end.
const REFERENCE_SECONDS: u64 = 1;
const RUN_SECONDS: u64 = 10;

#[derive(Clone, Debug, clap::Args)]
pub struct Options {
    #[command(flatten)]
    campaign: Campaign,
    /// How many of the passes each program meets, besides the default pipeline at one -O level
    #[arg(long, default_value_t = 3)]
    passes_per_program: usize,
    /// Where csmith.h is
    #[arg(long, default_value = "/usr/include/csmith")]
    include: PathBuf,
}

#[derive(Clone, Copy)]
enum Configuration<'a> {
    /// `opt` with this pipeline, after `sroa`.
    Alone(&'a str),
    /// `clang` with the plugin, at the program's level.
    Default,
}

#[derive(Default)]
struct Tally {
    programs: u64,
    /// Those that were run, since the configuration made new code of them.
    run: u64,
    failures: u64,
}

struct Program<'a> {
    toolchain: &'a Toolchain,
    level: &'static str,
    source: String,
    /// What the front end wrote, and the same after `sroa`.
    raw: String,
    promoted: String,
    checksum: String,
}

/// Tells whether all was well.
pub fn run(toolchain: &Toolchain, options: &Options) -> Result<bool> {
    let variants = toolchain.variants(&options.campaign.passes)?;
    let header = options.include.join("csmith.h");
    ensure!(header.is_file(), "{} is missing: install libcsmith-dev", header.display());
    let tallies: Mutex<BTreeMap<String, Tally>> = Mutex::default();
    let checked = Mutex::new(0);

    options.campaign.run(QUICK_COUNT, 1, |seeds| {
        let seed = seeds.start;
        let Some(program) = Program::generate(toolchain, options, seed)? else { return Ok(true) };
        *checked.lock().expect("no worker panics") += 1;
        let share = options.passes_per_program.min(variants.len());
        let turns =
            variants.iter().cycle().skip(seed as usize % variants.len() * share).take(share);
        let alone = turns.map(|variant| Configuration::Alone(&variant.pipeline));
        let mut seen = vec![program.promoted.clone()];
        let mut clean = true;
        for configuration in
            alone.chain(toolchain.plugin.is_some().then_some(Configuration::Default))
        {
            let label = program.label(configuration);
            let compiled = program.compile(configuration)?;
            let is_new = compiled.as_ref().is_ok_and(|code| !seen.contains(code));
            let failure = match &compiled {
                Ok(code) if is_new => program.judge(configuration, code)?,
                Ok(_) => None,
                Err(complaint) => Some(complaint.clone()),
            };
            if let Some(complaint) = &failure {
                program.report(
                    configuration,
                    seed,
                    complaint,
                    compiled.is_err(),
                    &options.campaign,
                )?;
            }
            seen.extend(compiled);
            clean &= failure.is_none();
            let mut tallies = tallies.lock().expect("no worker panics");
            let tally = tallies.entry(label).or_default();
            tally.programs += 1;
            tally.run += u64::from(is_new);
            tally.failures += u64::from(failure.is_some());
        }
        Ok(clean)
    })?;

    let (tallies, checked) = (tallies.into_inner()?, checked.into_inner()?);
    let width = tallies.keys().map(String::len).max().unwrap_or(0).max("configuration".len());
    println!("{:width$}  programs  new code  failures", "configuration");
    for (label, Tally { programs, run, failures }) in &tallies {
        println!("{label:width$}  {programs:8}  {run:8}  {failures:8}");
    }
    println!("{checked} programs, not counting those that do not end");
    ensure!(checked > 0, "no program ran to its end");
    Ok(tallies.values().all(|tally| tally.failures == 0))
}

fn execute(toolchain: &Toolchain, code: &str, seconds: u64) -> Result<Outcome> {
    pipe(toolchain.tool("lli", seconds).args(["-O0", "--jit-kind=mcjit"]), code)
}

impl<'a> Program<'a> {
    /// The program with this seed, unless it does not end.
    fn generate(toolchain: &'a Toolchain, options: &Options, seed: u64) -> Result<Option<Self>> {
        // Csmith leaves a file in its working directory.
        let scratch = tempfile::tempdir()?;
        let mut csmith = limited("csmith", COMPILE_SECONDS);
        csmith.current_dir(&scratch).args(CSMITH_OPTIONS.split_whitespace());
        let source =
            output(csmith.args(["--seed", &seed.to_string()]), "").context("csmith fails")?;

        let level = LEVELS[fastrand::Rng::with_seed(seed).usize(..LEVELS.len())];
        let mut clang = toolchain.tool("clang", COMPILE_SECONDS);
        clang.args([
            level,
            "-w",
            "-Xclang",
            "-disable-llvm-passes",
            "-S",
            "-emit-llvm",
            "-o-",
            "-xc",
            "-",
            "-I",
        ]);
        let raw = output(clang.arg(&options.include), &source)?;
        let promoted = output(&mut toolchain.opt("sroa", COMPILE_SECONDS), &raw)?;
        let checksum = execute(toolchain, &promoted, REFERENCE_SECONDS)?.ok();
        Ok(checksum.map(|checksum| Self { toolchain, level, source, raw, promoted, checksum }))
    }

    fn label(&self, configuration: Configuration) -> String {
        match configuration {
            Configuration::Alone(pipeline) => format!("sroa,{pipeline}"),
            Configuration::Default => format!("clang {}", self.level),
        }
    }

    fn clang(&self, plugin: Option<&PathBuf>) -> Result<Outcome> {
        let mut clang = self.toolchain.tool("clang", COMPILE_SECONDS);
        clang.args(plugin.map(|plugin| format!("-fpass-plugin={}", plugin.display())));
        pipe(
            clang.args([
                self.level,
                "-fverify-intermediate-code",
                "-S",
                "-emit-llvm",
                "-o-",
                "-xir",
                "-",
            ]),
            &self.raw,
        )
    }

    fn compile(&self, configuration: Configuration) -> Result<Outcome> {
        match configuration {
            Configuration::Alone(pipeline) => {
                self.toolchain.transform(pipeline, &self.promoted, COMPILE_SECONDS)
            }
            Configuration::Default => self.clang(self.toolchain.plugin.as_ref()),
        }
    }

    /// How the code's behaviour differs from the program's, if it does.
    fn difference(&self, code: &str) -> Result<Option<String>> {
        Ok(match execute(self.toolchain, code, RUN_SECONDS)? {
            Ok(checksum) if checksum == self.checksum => None,
            Ok(checksum) => {
                Some(format!("prints `{}` instead of `{}`", checksum.trim(), self.checksum.trim()))
            }
            Err(complaint) => Some(format!("fails to run: {complaint}")),
        })
    }

    fn judge(&self, configuration: Configuration, code: &str) -> Result<Option<String>> {
        let difference = self.difference(code)?;
        if difference.is_some()
            && matches!(configuration, Configuration::Default)
            && let Ok(without_plugin) = self.clang(None)?
            && self.difference(&without_plugin)?.is_some()
        {
            eprintln!("a program is wrong at {} even without the plugin", self.level);
            return Ok(None);
        }
        Ok(difference)
    }

    fn report(
        &self,
        configuration: Configuration,
        seed: u64,
        complaint: &str,
        crashed: bool,
        campaign: &Campaign,
    ) -> Result<()> {
        let label = self.label(configuration);
        let account = format!("{label} on Csmith program {seed}: {complaint}");
        let path = campaign.save(
            &format!("csmith {label}"),
            seed,
            "c",
            &(commented("//", &account) + &self.source),
        )?;
        println!("{account}\n{}", path.display());
        if campaign.no_reduce {
            return Ok(());
        }
        let (pipeline, before) = match configuration {
            Configuration::Alone(pipeline) => (pipeline, Ok(self.promoted.clone())),
            Configuration::Default => ("dde", self.clang(None)?),
        };
        let reduced = match before {
            Ok(before) if crashed => culprit::reduce_crash(self.toolchain, pipeline, &before)?,
            Ok(before) => culprit::find_change(self.toolchain, pipeline, &before, |code| {
                Ok(self.difference(code)?.is_some())
            })?,
            Err(_) => None,
        };
        match reduced {
            Some(text) => println!(
                "{}",
                campaign.save(&format!("csmith {label}"), seed, "ll", &text)?.display()
            ),
            None => println!("it could not be reduced"),
        }
        Ok(())
    }
}
