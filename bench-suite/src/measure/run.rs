//! Runs a built program on a workload, and checks its output against another build's.

use super::usage;
use crate::build::Build;
use crate::cache::file_digest;
use crate::manifest::Workload;
use crate::process::{self, Finished};
use crate::program::Program;
use crate::{Bench, tree};
use anyhow::{Context, Result, bail};
use rustix::thread::{CpuSet, sched_getcpu, sched_setaffinity};
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};

/// How many characters of a differing line are shown.
const LINE_SHOWN: usize = 200;

/// A user's program may write files, so only one runs at a time, unless the user allows more.
static OWN_PROGRAM: Mutex<()> = Mutex::new(());

pub struct Invocation<'a> {
    pub bench: &'a Bench,
    pub program: &'a Program,
    build: &'a Build,
    workload: Workload,
    words: Vec<String>,
}

impl<'a> Invocation<'a> {
    pub fn new(
        bench: &'a Bench,
        program: &'a Program,
        build: &'a Build,
        workload: Workload,
    ) -> Result<Self> {
        let line = program.run_line(&build.binary, workload, &bench.cache)?;
        usage::check_command(build, &program.root, &line)?;
        let is_assignment = line.split(' ').next().is_some_and(|word| word.contains('='));
        let needs_shell = is_assignment || line.contains(|c| "|&;<>()$`*?~\n".contains(c));
        let words = shlex::split(&line).filter(|_| !needs_shell);
        let words = words.unwrap_or_else(|| vec!["/bin/sh".into(), "-ec".into(), line]);
        Ok(Self { bench, program, build, workload, words })
    }

    fn folder(&self) -> &Path {
        self.build.folder.as_ref().unwrap_or(&self.program.here)
    }

    /// Everything that decides what the run does: the binary's bytes, its arguments and its files.
    pub fn key(&self) -> Result<String> {
        let cache = &self.bench.cache;
        let line = self.program.run_line(Path::new("binary"), self.workload, cache)?;
        let mut files = String::new();
        if !self.program.built_in {
            files = tree::digest(&self.program.here, cache)?;
            let named = shlex::split(&line).unwrap_or_default().into_iter().map(PathBuf::from);
            files.extend(named.filter_map(|path| {
                Some(self.program.here.join(path))
                    .filter(|path| path.is_file())
                    .and_then(|path| file_digest(&path).ok())
            }));
        }
        let libraries = std::env::var("LD_LIBRARY_PATH").ok().filter(|_| !self.program.built_in);
        Ok(serde_json::to_string(&(&self.build.digest, line, files, libraries))?)
    }

    /// The command, run under the tool whose words are `prefix`.
    pub fn command(&self, prefix: &[String]) -> Command {
        let words = [prefix, &self.words].concat();
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).current_dir(self.folder());
        if self.program.built_in {
            // The size of the environment shifts the stack, and with it the C library's counts.
            command.env_clear();
        }
        command
    }

    pub fn execute(&self, command: &mut Command) -> Result<Finished> {
        self.execute_within(command, self.bench.timeout)
    }

    pub fn execute_within(&self, command: &mut Command, seconds: u64) -> Result<Finished> {
        let _alone = (!self.program.built_in)
            .then(|| OWN_PROGRAM.lock().unwrap_or_else(PoisonError::into_inner));
        process::run_within(command, seconds)
    }

    /// Runs the program now.
    pub fn run(&self) -> Result<Finished> {
        self.execute(&mut self.command(&[]))
    }

    /// The program's standard output, from the cache if it has run before.
    pub fn output(&self) -> Result<Vec<u8>> {
        Ok(std::fs::read(self.first_run()?.0.join("stdout"))?)
    }

    /// The built files that hold the program's code: the binary, and whatever else the run uses.
    pub fn code(&self) -> Result<Vec<PathBuf>> {
        Ok(match &self.build.folder {
            Some(copy) => self.first_run()?.1.iter().map(|name| copy.join(name)).collect(),
            None => vec![self.build.binary.clone()],
        })
    }

    /// The cache's entry with the output, and the files of the project's copy that the run used.
    fn first_run(&self) -> Result<(PathBuf, Vec<PathBuf>)> {
        self.bench.cache.entry("outputs", self.key()?, |folder| {
            let (finished, used) = self.checked_run()?;
            std::fs::write(folder.join("stdout"), finished.stdout)?;
            used.iter().map(|file| Ok(file.strip_prefix(self.folder())?.into())).collect()
        })
    }

    /// Runs the program now, and makes sure that what runs is this build. Gives the files used.
    pub fn checked_run(&self) -> Result<(Finished, Vec<PathBuf>)> {
        let (finished, used) = usage::opened_during(&self.build.made, || self.run())?;
        usage::check_run(self.build, &used)?;
        Ok((finished, used))
    }

    /// Fails unless `actual` agrees with this invocation's output, `expected`.
    pub fn check(&self, expected: &[u8], actual: &[u8]) -> Result<()> {
        if let Some(pattern) = &self.program.compare
            && self.compared(expected).is_empty()
        {
            bail!("no line of the output matches `compare`, which is `{pattern}`");
        }
        let Some(difference) = self.difference(expected, actual) else { return Ok(()) };
        if self.difference(expected, &self.run()?.stdout).is_some() {
            bail!(
                "the baseline's own output changes from run to run: choose its stable lines with `compare`\n{difference}"
            );
        }
        bail!("output mismatch with the baseline\n{difference}")
    }

    fn compared<'o>(&self, output: &'o [u8]) -> Vec<&'o [u8]> {
        let pattern = self.program.compare.as_ref();
        let wanted = |line: &&[u8]| {
            pattern.is_none_or(|pattern| pattern.is_match(String::from_utf8_lossy(line).trim_end()))
        };
        output.split_inclusive(|&byte| byte == b'\n').filter(wanted).collect()
    }

    fn difference(&self, expected: &[u8], actual: &[u8]) -> Option<String> {
        let (expected, actual) = (self.compared(expected), self.compared(actual));
        let line = (0..expected.len().max(actual.len()))
            .find(|&line| expected.get(line) != actual.get(line))?;
        let show = |lines: &[&[u8]]| match lines.get(line) {
            Some(text) => text.escape_ascii().take(LINE_SHOWN).map(char::from).collect(),
            None => "(end of output)".to_owned(),
        };
        Some(format!(
            "  line {}, expected: {}\n  line {0}, found:    {}",
            line + 1,
            show(&expected),
            show(&actual)
        ))
    }
}

/// Runs all at once. They take turns on the core every few milliseconds, so whatever slows the
/// machine for longer than that slows each of them alike.
pub fn run_on_one_core(invocations: &[Invocation]) -> Vec<Result<Finished>> {
    let mut core = CpuSet::new();
    core.set(sched_getcpu());
    let run = |invocation: &Invocation| {
        // This binds the calling thread alone, and the child inherits it.
        sched_setaffinity(None, &core).context("cannot bind the program to one core")?;
        let seconds = invocation.bench.timeout.saturating_mul(invocations.len() as u64);
        process::run_within(&mut invocation.command(&[]), seconds)
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> = invocations.iter().map(|it| scope.spawn(|| run(it))).collect();
        threads
            .into_iter()
            .map(|it| it.join().unwrap_or_else(|panic| resume_unwind(panic)))
            .collect()
    })
}
