//! The campaign on attributes, flags, linkers and targets, for the passes that steer the back end.
//!
//! A build gives a list of facts, such as "unit 3 runs in bounded stack". Each fact of the build
//! without the plugin must be a fact of the build with it.

mod assembly;
mod setups;
mod units;

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering};

use anyhow::Result;
use fastrand::Rng;

use self::setups::{Product, Setup};
use crate::campaign::{Campaign, commented};
use crate::tools::{Toolchain, pipe, timed};
use crate::verdicts::{Verdict, Verdicts, changes};

const HEADER: &str = include_str!("targets.h");
const QUICK_COUNT: u64 = 50;
/// Enough units in a file to hide the cost of starting clang.
const UNITS: usize = 10;
const MOST_REDUCTIONS: u32 = 3;
const SECONDS: u64 = 20;
/// The passes that count for `changed`. The others of their kind change nearly every file.
const RESHAPING: [&str; 2] = ["dde-frame", "dde-inline"];

#[derive(Clone)]
struct Case {
    setup: Setup,
    units: Vec<(usize, String)>,
}

/// The facts of a build, or why there are none.
type Facts = Result<Vec<String>, String>;

/// Tells whether all was well.
pub fn run(toolchain: &Toolchain, campaign: &Campaign) -> Result<bool> {
    let pipelines = toolchain.pipelines(&campaign.passes)?;
    let verdicts = Verdicts::new(&pipelines);
    let reductions = AtomicU32::new(if campaign.no_reduce { MOST_REDUCTIONS } else { 0 });
    campaign.run(QUICK_COUNT, 1, |seeds| {
        let (seed, mut clean) = (seeds.start, true);
        let case = Case::new(seed);
        for (index, verdict) in case.judge(toolchain, &pipelines)?.into_iter().enumerate() {
            verdicts.count(index, &verdict);
            if verdict == Verdict::Unjudged {
                case.save(campaign, "unjudged", seed, "")?;
            }
            let Verdict::Wrong(complaint) = verdict else { continue };
            let pipeline = &pipelines[index];
            let (small, complaint) = match reductions.fetch_add(1, Ordering::Relaxed) {
                ..MOST_REDUCTIONS => case.clone().reduce(toolchain, pipeline, complaint)?,
                _ => (case.clone(), complaint),
            };
            let flags = [&[small.setup.target], &small.setup.flags[..]].concat().join(" ");
            let account = format!("{pipeline} on targets {seed}, with {flags}: {complaint}");
            let again =
                format!("{account}\nscripts/fuzz targets --seed {seed} -n 1 -p '{pipeline}'\n");
            println!("{account}\n{}", small.save(campaign, pipeline, seed, &again)?);
            clean = false;
        }
        Ok(clean)
    })?;
    verdicts.summarise()
}

impl Case {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let setup = Setup::new(&mut rng);
        let units = (0..UNITS).map(|at| (at, units::unit(rng.u64(..), at, setup.tables))).collect();
        Self { setup, units }
    }

    /// The verdict on each pipeline.
    fn judge(&self, toolchain: &Toolchain, pipelines: &[String]) -> Result<Vec<Verdict>> {
        let scratch = tempfile::tempdir()?;
        let folder = scratch.path();
        fs::write(folder.join("targets.h"), HEADER)?;
        fs::write(folder.join("subject.c"), units::file(&self.units))?;
        let Ok(plain) = self.build(toolchain, folder, None)? else {
            return Ok(vec![Verdict::Unjudged; pipelines.len()]);
        };
        let verdict = |pipeline: &String| {
            let ours = match self.build(toolchain, folder, Some(pipeline))? {
                Ok(ours) => ours,
                Err(complaint) => return Ok(Verdict::Wrong(complaint)),
            };
            let lost: Vec<_> = plain.iter().filter(|fact| !ours.contains(fact)).cloned().collect();
            if !lost.is_empty() {
                return Ok(Verdict::Wrong(format!("no longer true: {}", lost.join("; "))));
            }
            let records = fs::read_to_string(folder.join("records"))?;
            let changed = changes(&records).any(|(pass, _)| RESHAPING.contains(&pass));
            Ok(Verdict::Right { changed })
        };
        pipelines.iter().map(verdict).collect()
    }

    /// The build without the plugin comes first, and leaves the driver for the others.
    fn build(&self, toolchain: &Toolchain, folder: &Path, pipeline: Option<&str>) -> Result<Facts> {
        let driver = self.setup.driver().filter(|_| pipeline.is_none());
        let steps = self.setup.steps().into_iter().enumerate();
        for (at, (has_plugin, arguments)) in
            driver.map(|it| (usize::MAX, (false, it))).into_iter().chain(steps)
        {
            let mut clang = toolchain.clang(pipeline.filter(|_| has_plugin), SECONDS)?;
            if at == 0 {
                clang.args([
                    "-foptimization-record-passes=dde",
                    "-foptimization-record-file=records",
                ]);
            }
            if let Err(complaint) =
                pipe(clang.current_dir(folder).args(arguments.split_whitespace()), "")?
            {
                let tool = if has_plugin { "compiler" } else { "linker" };
                return Ok(Err(format!("the {tool} fails: {complaint}")));
            }
        }
        if self.setup.product == Product::Assembly {
            return Ok(Ok(assembly::facts(&fs::read_to_string(folder.join("subject.s"))?)));
        }
        // Not by `pipe`, to which a program that the loader refuses is a missing tool.
        let mut program = timed("./program", SECONDS);
        let ran = program.current_dir(folder).env_remove("LD_BIND_NOW").output()?;
        Ok(match ran.status.success() {
            true => Ok(String::from_utf8_lossy(&ran.stdout).lines().map(Into::into).collect()),
            false => {
                Err(format!("the program fails: {}", String::from_utf8_lossy(&ran.stderr).trim()))
            }
        })
    }

    /// Leaves out units and flags for as long as the case still fails.
    fn reduce(
        mut self,
        toolchain: &Toolchain,
        pipeline: &str,
        mut complaint: String,
    ) -> Result<(Self, String)> {
        let units = self.units.len();
        for at in (0..units + self.setup.flags.len()).rev() {
            let mut smaller = self.clone();
            match at.checked_sub(units) {
                Some(flag) => drop(smaller.setup.flags.remove(flag)),
                None => drop(smaller.units.remove(at)),
            }
            if let Some(Verdict::Wrong(new)) = smaller.judge(toolchain, &[pipeline.into()])?.pop() {
                (self, complaint) = (smaller, new);
            }
        }
        Ok((self, complaint))
    }

    /// Writes the source, headed by the commands that build it, and gives its path.
    fn save(&self, campaign: &Campaign, label: &str, seed: u64, account: &str) -> Result<String> {
        let steps = self.setup.driver().map(|it| (false, it)).into_iter().chain(self.setup.steps());
        let command = |(has_plugin, arguments): (bool, String)| {
            format!("{} -w {arguments}\n", if has_plugin { "dde-clang" } else { "clang" })
        };
        let header = format!("{account}As subject.c:\n{}", steps.map(command).collect::<String>());
        let text = commented("//", &header) + &units::file(&self.units);
        let path = campaign.save(&format!("targets {label}"), seed, "c", &text)?;
        fs::write(path.with_file_name("targets.h"), HEADER)?;
        Ok(path.display().to_string())
    }
}
