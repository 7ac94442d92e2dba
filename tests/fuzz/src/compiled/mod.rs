//! Campaigns on programs that clang or rustc compiles with the plugin, down to machine code.
//!
//! [`crate::matrix`] and [`crate::programs`] write the programs. Each must behave as it does at
//! `-O0`. No rule about what may move is written here: a verdict comes only from running.

mod build;
mod judge;
mod library;
mod reduce;
mod sanitizer;
pub mod source;

use std::fs;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering};

use anyhow::{Context, Result, ensure};

use self::build::{Builder, DEFAULT_PIPELINE, RUNTIME};
use self::judge::{Batch, Verdict};
pub use self::library::rustc_suits;
use self::sanitizer::Sanitizer;
use self::source::{Language, PRELUDE, Program, only_program, unit};
use crate::campaign::{Campaign, commented};
use crate::tools::Toolchain;

/// Enough programs to hide the cost of starting clang and the linker.
const BATCH_SIZE: u64 = 250;
/// A reduction takes as long as a thousand programs, and later failures are mostly alike.
const MOST_REDUCTIONS: u32 = 3;
/// If more differ from `-O0` even without the plugin, the programs are probably undefined.
const MOST_UNJUDGED_PERCENT: u64 = 5;

/// How to compile.
#[derive(Clone, Debug, clap::Args)]
pub struct Flags {
    /// The optimisation level
    #[arg(short = 'O', default_value = "2", value_parser = ["1", "2", "3", "s", "z"])]
    level: String,
    /// Instrument the plugin's output with this sanitizer
    #[arg(long)]
    sanitize: Option<Sanitizer>,
}

#[derive(Clone, Debug, clap::Args)]
pub struct Options {
    #[command(flatten)]
    pub campaign: Campaign,
    #[command(flatten)]
    flags: Flags,
    /// Whether the programs were picked by name, so that any share of them may be unjudged.
    #[arg(skip)]
    pub is_selection: bool,
}

#[derive(Clone, Default)]
struct Tally {
    programs: u64,
    changed: u64,
    unjudged: u64,
    failures: u64,
}

impl Flags {
    fn builder<'a>(&'a self, toolchain: &'a Toolchain, language: Language) -> Result<Builder<'a>> {
        Builder::new(toolchain, &self.level, self.sanitize, language)
    }

    /// Without a second thread there is no race to find.
    fn suit(&self, program: &Program) -> bool {
        self.sanitize != Some(Sanitizer::Thread) || program.is_threaded()
    }
}

impl Tally {
    fn count(&mut self, verdict: &Verdict) {
        self.programs += 1;
        self.changed +=
            u64::from(matches!(verdict, Verdict::Right { changed: true } | Verdict::Wrong(_)));
        self.unjudged += u64::from(*verdict == Verdict::Unjudged);
        self.failures += u64::from(matches!(verdict, Verdict::Wrong(_)));
    }
}

/// The named pipelines, once they are known to exist, or else the default one.
fn pipelines(toolchain: &Toolchain, named: &[String]) -> Result<Vec<String>> {
    ensure!(toolchain.plugin.is_some(), "nothing to test: give --plugin (or DDE_PLUGIN)");
    let pipelines = if named.is_empty() { vec![DEFAULT_PIPELINE.into()] } else { named.to_vec() };
    toolchain.variants(&pipelines)?;
    Ok(pipelines)
}

/// Each program with the place of each pipeline, and the verdict on that pair.
fn verdicts<'a>(
    builder: &Builder,
    programs: &'a [Program],
    pipelines: &[String],
) -> Result<Vec<(&'a Program, usize, Verdict)>> {
    let mut all = Vec::new();
    for language in Language::ALL.into_iter().chain(Language::WITH_LIBRARY) {
        let alike: Vec<_> = programs.iter().filter(|one| one.language == language).collect();
        if alike.is_empty() {
            continue;
        }
        let batch = Batch::new(builder, &alike)?;
        for (index, pipeline) in pipelines.iter().enumerate() {
            let judged = alike.iter().zip(batch.judge(pipeline)?);
            all.extend(judged.map(|(&program, verdict)| (program, index, verdict)));
        }
    }
    Ok(all)
}

/// Tests the program of each seed. Tells whether all was well.
pub fn run(
    toolchain: &Toolchain,
    Options { campaign, flags, is_selection }: &Options,
    quick_count: u64,
    program: impl Fn(u64) -> Program + Sync,
) -> Result<bool> {
    let pipelines = pipelines(toolchain, &campaign.passes)?;
    let builder = flags.builder(toolchain, program(campaign.seed).language)?;
    let tallies = Mutex::new(vec![Tally::default(); pipelines.len()]);
    let reductions = AtomicU32::new(0);
    campaign.run(quick_count, BATCH_SIZE, |seeds| {
        let programs: Vec<_> = seeds.map(&program).filter(|one| flags.suit(one)).collect();
        let mut clean = true;
        for (program, index, verdict) in verdicts(&builder, &programs, &pipelines)? {
            tallies.lock().expect("no worker panics")[index].count(&verdict);
            if verdict == Verdict::Unjudged {
                let label = format!("unjudged {}", program.name);
                campaign.save_as(&label, program.language.extension(), &unit(&[program]))?;
            }
            let Verdict::Wrong(complaint) = verdict else { continue };
            let pipeline = &pipelines[index];
            let small = if campaign.no_reduce
                || reductions.fetch_add(1, Ordering::Relaxed) >= MOST_REDUCTIONS
            {
                program.clone()
            } else {
                reduce::reduce(&builder, program, pipeline)?
            };
            save(campaign, flags, &small, pipeline, &complaint)?;
            clean = false;
        }
        Ok(clean)
    })?;
    summarise(&pipelines, &tallies.into_inner()?, *is_selection)
}

/// Writes a failure, and beside it what it needs to be built.
fn save(
    campaign: &Campaign,
    flags: &Flags,
    program: &Program,
    pipeline: &str,
    complaint: &str,
) -> Result<()> {
    let sanitize = flags.sanitize.map(|tool| format!(" --sanitize {}", tool.name()));
    let options = format!("-p '{pipeline}' -O{}{}", flags.level, sanitize.unwrap_or_default());
    let account = format!("{pipeline} on {}: {complaint}", program.name);
    let header = commented("//", &format!("{account}\nscripts/fuzz replay FILE {options}"));
    let label = format!("{pipeline} {}", program.name);
    let path =
        campaign.save_as(&label, program.language.extension(), &(header + &unit(&[program])))?;
    let support = match Language::ALL.contains(&program.language) {
        true => &[("prelude.h", PRELUDE), ("runtime.cpp", RUNTIME)][..],
        false => &library::SUPPORT,
    };
    support.iter().try_for_each(|(name, text)| fs::write(path.with_file_name(name), text))?;
    println!("{account}\n{}", path.display());
    Ok(())
}

fn summarise(pipelines: &[String], tallies: &[Tally], is_selection: bool) -> Result<bool> {
    let width = pipelines.iter().map(String::len).fold("pipeline".len(), usize::max);
    println!("{:width$}  programs  changed  unjudged  failures", "pipeline");
    for (pipeline, Tally { programs, changed, unjudged, failures }) in pipelines.iter().zip(tallies)
    {
        ensure!(*programs > 0, "no program ran");
        let share = changed * 100 / programs;
        println!("{pipeline:width$}  {programs:8}  {share:6}%  {unjudged:8}  {failures:8}");
    }
    let clean = tallies.iter().all(|tally| tally.failures == 0);
    let is_judged = |tally: &Tally| {
        tally.unjudged <= tally.programs.max(BATCH_SIZE) * MOST_UNJUDGED_PERCENT / 100
    };
    ensure!(
        !clean || is_selection || tallies.iter().all(is_judged),
        "too many are wrong without the plugin"
    );
    Ok(clean)
}

/// Tests a saved failure again. Tells whether all was well.
pub fn replay(toolchain: &Toolchain, file: &Path, named: &[String], flags: &Flags) -> Result<bool> {
    let name = file.display().to_string();
    let text = fs::read_to_string(file).with_context(|| format!("cannot read {name}"))?;
    let language = Language::of_file(&name);
    let program = only_program(&text, &name, language)
        .with_context(|| format!("{name} was not saved by `matrix` or `programs`"))?;
    let (pipelines, mut clean) = (pipelines(toolchain, named)?, true);
    for (_, index, verdict) in
        verdicts(&flags.builder(toolchain, language)?, &[program], &pipelines)?
    {
        let account = match &verdict {
            Verdict::Right { .. } => "right",
            Verdict::Unjudged => "wrong without the plugin too",
            Verdict::Wrong(complaint) => complaint,
        };
        println!("{}: {account}", pipelines[index]);
        clean &= !matches!(verdict, Verdict::Wrong(_));
    }
    Ok(clean)
}

/// The first of these programs that a pipeline compiles wrongly at `-O2`, with that pipeline.
pub fn first_failure(
    toolchain: &Toolchain,
    programs: &[Program],
    pipelines: &[String],
) -> Result<Option<(Program, String)>> {
    let builder = Builder::new(toolchain, "2", None, Language::C)?;
    for batch in programs.chunks(BATCH_SIZE as usize) {
        for (program, index, verdict) in verdicts(&builder, batch, pipelines)? {
            if let Verdict::Wrong(_) = verdict {
                return Ok(Some((program.clone(), pipelines[index].clone())));
            }
        }
    }
    Ok(None)
}
