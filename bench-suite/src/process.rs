//! Runs a command to its end, within a limit, and turns its failure into a readable error.

use crate::children;
use anyhow::{Context, Result, bail};
use rustix::process::{Pid, Resource, Rlimit, Signal, WaitId, WaitIdOptions, prlimit, waitid};
use std::fs::File;
use std::io::{Read, Seek};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use wait4::Wait4;

/// How many of its last lines a failed command shows.
const LINES_SHOWN: usize = 25;
/// The seconds allowed to compilers and other tools.
const TOOL_LIMIT: u64 = 7200;

pub struct Finished {
    pub stdout: Vec<u8>,
    pub stderr: String,
    /// User and system time, children included.
    pub cpu_seconds: f64,
}

impl Finished {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).trim().to_owned()
    }
}

pub fn run(command: &mut Command) -> Result<Finished> {
    run_within(command, TOOL_LIMIT)
}

/// The limit holds for the clock, which ends a deadlock, and for the CPU time of each process.
pub fn run_within(command: &mut Command, seconds: u64) -> Result<Finished> {
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdin(Stdio::null()).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    let mut child = children::spawn(command)
        .with_context(|| format!("cannot start `{}`", command.get_program().display()))?;
    let limit = Rlimit { current: Some(seconds), maximum: Some(seconds.saturating_add(1)) };
    // This fails only if the child has ended, or is under a tighter limit already.
    let _ = prlimit(Some(Pid::from_child(&child)), Resource::Cpu, limit);
    let is_late = wait_or_kill(Pid::from_child(&child), Duration::from_secs(seconds));
    let usage = child.wait4()?;

    let finished = Finished {
        stdout: contents(stdout)?,
        stderr: String::from_utf8_lossy(&contents(stderr)?).into_owned(),
        cpu_seconds: (usage.rusage.utime + usage.rusage.stime).as_secs_f64(),
    };
    if is_late {
        bail!("`{}` was stopped after {seconds} s without ending (see --timeout)", shown(command));
    }
    if usage.status.signal() == Some(Signal::XCPU.as_raw()) {
        bail!("`{}` was stopped after {seconds} s of CPU time (see --timeout)", shown(command));
    }
    if !usage.status.success() {
        let said = if finished.stderr.is_empty() { finished.text() } else { finished.stderr };
        let lines: Vec<_> = said.lines().collect();
        let tail = lines[lines.len().saturating_sub(LINES_SHOWN)..].join("\n");
        bail!("{}", format!("`{}` failed ({})\n{tail}", shown(command), usage.status).trim_end());
    }
    Ok(finished)
}

/// Gives whether the child had to be killed. It is left unreaped, so its id cannot pass to another.
fn wait_or_kill(child: Pid, limit: Duration) -> bool {
    let (running, end) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let options = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
            let _ = rustix::io::retry_on_intr(|| waitid(WaitId::Pid(child), options));
            drop(running);
        });
        let is_late = end.recv_timeout(limit) == Err(RecvTimeoutError::Timeout);
        if is_late {
            children::kill_tree(child);
        }
        is_late
    })
}

fn contents(mut file: File) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// `word`, quoted for a POSIX shell if it has to be.
pub fn quoted(word: &str) -> String {
    if !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_=+,./:@".contains(c)) {
        return word.to_owned();
    }
    format!("'{}'", word.replace('\'', r"'\''"))
}

pub fn joined<S: AsRef<str>>(words: impl IntoIterator<Item = S>) -> String {
    words.into_iter().map(|word| quoted(word.as_ref())).collect::<Vec<_>>().join(" ")
}

fn shown(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    joined(words.map(|word| word.to_string_lossy()))
}

pub fn text(path: &Path) -> String {
    path.to_string_lossy().into_owned()
}

/// The absolute path of the executable that a shell would run for `name`.
pub fn which(name: &str) -> Option<PathBuf> {
    let found = if name.contains('/') {
        Some(PathBuf::from(name)).filter(|path| path.is_file())
    } else {
        let folders = std::env::var_os("PATH")?;
        std::env::split_paths(&folders).map(|folder| folder.join(name)).find(|path| path.is_file())
    };
    std::path::absolute(found?).ok()
}
