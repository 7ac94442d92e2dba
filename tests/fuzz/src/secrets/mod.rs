//! The campaign on constant-time code. Secrets are undefined to Valgrind's Memcheck, which reports
//! each jump and address that depends on one. What has no report without the plugin may have none
//! with it.

mod functions;

use std::fs;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU32, Ordering};

use anyhow::{Context, Result, anyhow, ensure};
use tempfile::TempDir;

pub use self::functions::function;
use self::functions::{ID, optional_lines};
use crate::campaign::{Campaign, commented};
use crate::tools::{Toolchain, limited, output, pipe};
use crate::verdicts::{Verdict, Verdicts, changes};

const SUPPORT: [(&str, &str); 2] =
    [("secrets.h", include_str!("secrets.h")), ("secrets-driver.c", include_str!("driver.c"))];
const QUICK_COUNT: u64 = 1000;
/// Enough functions to hide the cost of starting Valgrind.
const BATCH_SIZE: u64 = 250;
const MOST_REDUCTIONS: u32 = 3;
const SECONDS: u64 = 120;

#[derive(Clone, Debug, clap::Args)]
pub struct Options {
    #[command(flatten)]
    campaign: Campaign,
    /// The optimisation level
    #[arg(short = 'O', default_value = "2", value_parser = ["1", "2", "3", "s", "z"])]
    level: String,
    /// Try these saved failures again, and generate nothing
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
}

/// What one function did on all inputs.
struct Run {
    reports: u32,
    checksum: String,
    changed: bool,
}

/// A toolchain, and the driver compiled for it.
struct Judge<'a> {
    toolchain: &'a Toolchain,
    level: &'a str,
    folder: TempDir,
}

/// Tells whether all was well.
pub fn run(toolchain: &Toolchain, Options { campaign, level, files }: &Options) -> Result<bool> {
    let pipelines = toolchain.pipelines(&campaign.passes)?;
    let (judge, verdicts) = (Judge::new(toolchain, level)?, Verdicts::new(&pipelines));
    if !files.is_empty() {
        return replay(&judge, files, &pipelines);
    }
    let reductions = AtomicU32::new(if campaign.no_reduce { MOST_REDUCTIONS } else { 0 });
    campaign.run(QUICK_COUNT, BATCH_SIZE, |seeds| {
        let functions: Vec<_> = seeds.clone().map(function).collect();
        let (plain, mut clean) = (judge.plain(&functions)?, true);
        for (index, pipeline) in pipelines.iter().enumerate() {
            let judged = judge.against(&plain, &functions, pipeline)?;
            for ((seed, text), verdict) in seeds.clone().zip(&functions).zip(judged) {
                verdicts.count(index, &verdict);
                let Verdict::Wrong(complaint) = verdict else { continue };
                let small = match reductions.fetch_add(1, Ordering::Relaxed) {
                    ..MOST_REDUCTIONS => judge.reduce(text.clone(), pipeline)?,
                    _ => text.clone(),
                };
                let account = format!("{pipeline} on secrets {seed}: {complaint}");
                let again = format!("scripts/fuzz secrets FILE -p '{pipeline}' -O{level}");
                let text = commented("//", &format!("{account}\n{again}")) + &unit(&[small]);
                let path = campaign.save(&format!("secrets {pipeline}"), seed, "c", &text)?;
                for (name, text) in SUPPORT {
                    fs::write(path.with_file_name(name), text)?;
                }
                println!("{account}\n{}", path.display());
                clean = false;
            }
        }
        Ok(clean)
    })?;
    verdicts.summarise()
}

fn replay(judge: &Judge, files: &[PathBuf], pipelines: &[String]) -> Result<bool> {
    let read = |file: &PathBuf| {
        let name = file.display();
        let text = fs::read_to_string(file).with_context(|| format!("cannot read {name}"))?;
        let function = text.split_once(UNIT_START).and_then(|(_, rest)| rest.split_once(UNIT_END));
        let (function, _) = function.with_context(|| format!("`secrets` did not save {name}"))?;
        Ok(function.replace("_0(", &format!("{ID}(")))
    };
    let functions: Vec<_> = files.iter().map(read).collect::<Result<_>>()?;
    let (plain, verdicts) = (judge.plain(&functions)?, Verdicts::new(pipelines));
    for (index, pipeline) in pipelines.iter().enumerate() {
        for (file, verdict) in files.iter().zip(judge.against(&plain, &functions, pipeline)?) {
            verdicts.count(index, &verdict);
            if let Verdict::Wrong(complaint) = verdict {
                println!("{pipeline} on {}: {complaint}", file.display());
            }
        }
    }
    verdicts.summarise()
}

const UNIT_START: &str = "#include \"secrets.h\"\n";
const UNIT_END: &str = "void (*const cases[])(const struct input *) = ";

/// One file with all the functions, and a list of them for the driver.
fn unit(functions: &[String]) -> String {
    let named = functions.iter().enumerate().map(|(at, text)| text.replace(ID, &format!("_{at}")));
    let calls: String = (0..functions.len()).map(|at| format!("call_{at}, ")).collect();
    format!("{UNIT_START}{}{UNIT_END}{{{calls}0}};\n", named.collect::<String>())
}

impl<'a> Judge<'a> {
    fn new(toolchain: &'a Toolchain, level: &'a str) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        SUPPORT.iter().try_for_each(|(name, text)| fs::write(folder.path().join(name), text))?;
        let mut clang = toolchain.clang(None, SECONDS)?;
        clang.current_dir(&folder).args(["-O1", "-c", "secrets-driver.c", "-o", "driver.o"]);
        output(&mut clang, "").context("cannot compile the driver, which needs Valgrind")?;
        Ok(Self { toolchain, level, folder })
    }

    /// What each function does, or the complaint of the compiler or of Valgrind.
    fn run(
        &self,
        functions: &[String],
        pipeline: Option<&str>,
    ) -> Result<Result<Vec<Run>, String>> {
        let scratch = tempfile::tempdir()?;
        let mut clang = self.toolchain.clang(pipeline, SECONDS)?;
        clang.current_dir(&scratch).arg(format!("-O{}", self.level));
        clang.arg("-I").arg(self.folder.path()).arg(self.folder.path().join("driver.o"));
        clang.args(["-fuse-ld=lld", "-Wl,--threads=1", "-xc", "-", "-o", "unit"]);
        clang.args(["-foptimization-record-passes=dde", "-foptimization-record-file=records"]);
        if let Err(complaint) = pipe(&mut clang, &unit(functions))? {
            return Ok(Err(format!("the compiler fails: {complaint}")));
        }
        let mut valgrind = limited("valgrind", SECONDS);
        // Valgrind would otherwise join some pairs of jumps into one.
        valgrind.current_dir(&scratch).args(["--vex-guest-chase=no", "--error-limit=no"]);
        valgrind.args(["--log-file=log", "--num-callers=1", "--read-inline-info=no", "./unit"]);
        let printed = match pipe(&mut valgrind, "")? {
            Ok(printed) => printed,
            Err(complaint) => return Ok(Err(format!("the program fails: {complaint}"))),
        };
        let read = |line: &str| {
            let (reports, checksum) = line.split_once(' ')?;
            Some(Run { reports: reports.parse().ok()?, checksum: checksum.into(), changed: false })
        };
        let mut runs: Vec<_> = printed.lines().filter_map(read).collect();
        ensure!(runs.len() == functions.len(), "a function gave no result");
        let records = fs::read_to_string(scratch.path().join("records"))?;
        let owner = |(_, name): (&str, &str)| name.rsplit_once('_')?.1.parse::<usize>().ok();
        changes(&records).filter_map(owner).for_each(|at| runs[at].changed = true);
        Ok(Ok(runs))
    }

    fn plain(&self, functions: &[String]) -> Result<Vec<Run>> {
        self.run(functions, None)?.map_err(|complaint| anyhow!("without the plugin, {complaint}"))
    }

    /// The verdict on each function. If they fail as a whole, each half is tried by itself.
    fn against(&self, plain: &[Run], functions: &[String], pipeline: &str) -> Result<Vec<Verdict>> {
        let half = functions.len() / 2;
        match self.run(functions, Some(pipeline))? {
            Ok(ours) => {
                Ok(plain.iter().zip(&ours).map(|(plain, ours)| verdict(plain, ours)).collect())
            }
            Err(complaint) if half == 0 => Ok(vec![Verdict::Wrong(complaint)]),
            Err(_) => {
                let first = self.against(&plain[..half], &functions[..half], pipeline)?;
                Ok([first, self.against(&plain[half..], &functions[half..], pipeline)?].concat())
            }
        }
    }

    /// Leaves out statements for as long as the function still fails.
    fn reduce(&self, mut text: String, pipeline: &str) -> Result<String> {
        loop {
            let without = |lines: &[usize]| -> String {
                let all = text.split_inclusive('\n').enumerate();
                all.filter(|(at, _)| !lines.contains(at)).map(|(_, line)| line).collect()
            };
            // Each line alone, and with all that come before it or after it.
            let lines = optional_lines(&text);
            let cuts =
                (0..lines.len()).flat_map(|at| [&lines[at..=at], &lines[..=at], &lines[at..]]);
            let smaller: Vec<_> = cuts.map(without).collect();
            let verdicts = self.against(&self.plain(&smaller)?, &smaller, pipeline)?;
            let failing = smaller.into_iter().zip(verdicts).filter(|(_, it)| it.is_wrong());
            match failing.map(|(text, _)| text).min_by_key(String::len) {
                Some(smallest) => text = smallest,
                None => return Ok(text),
            }
        }
    }
}

fn verdict(plain: &Run, ours: &Run) -> Verdict {
    if plain.checksum != ours.checksum {
        Verdict::Wrong("it computes something else".into())
    } else if plain.reports > 0 {
        Verdict::Unjudged
    } else if ours.reports > 0 {
        Verdict::Wrong("a jump or an address depends on a secret".into())
    } else {
        Verdict::Right { changed: ours.changed }
    }
}
