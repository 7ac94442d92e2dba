//! Counts executed instructions, in all and by function, with valgrind.

use super::{demangled, run::Invocation};
use crate::Bench;
use crate::build::Compilation;
use crate::process::{run, text, which};
use crate::program::Group;
use anyhow::{Context, Result, ensure};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A generous bound on how much slower a program runs under valgrind.
pub const SLOWDOWN: u64 = 30;

/// What stands for valgrind's `???`.
const UNNAMED: &str = "(code without a symbol: the PLT, or a stripped library)";

/// Instructions executed in each function itself, without its callees.
pub type Counts = BTreeMap<String, u64>;

pub fn total(counts: &Counts) -> u64 {
    counts.values().sum()
}

pub fn program(invocation: &Invocation) -> Result<Counts> {
    // Cases are so short that the dynamic loader would drown them.
    let main_only = invocation.program.group == Group::Case;
    let bench = invocation.bench;
    let (_, counts) =
        bench.cache.entry("counts", (invocation.key()?, main_only, UNNAMED), |folder| {
            let mut command = invocation.command(&valgrind(folder, main_only)?);
            invocation.execute_within(&mut command, bench.timeout.saturating_mul(SLOWDOWN))?;
            collect(folder)
        })?;
    Ok(counts)
}

/// The same for each source line: its file, its number and its count.
pub fn lines(invocation: &Invocation) -> Result<Vec<(String, u32, u64)>> {
    let bench = invocation.bench;
    let (_, lines) = bench.cache.entry("lines", invocation.key()?, |folder| {
        let mut command = invocation.command(&valgrind(folder, false)?);
        invocation.execute_within(&mut command, bench.timeout.saturating_mul(SLOWDOWN))?;
        let mut lines = Vec::new();
        for profile in profiles(folder)? {
            let mut file = "";
            for line in profile.lines() {
                file = ["fl=", "fi=", "fe="]
                    .iter()
                    .find_map(|it| line.strip_prefix(it))
                    .unwrap_or(file);
                let numbers = line
                    .split_once(' ')
                    .and_then(|(at, cost)| at.parse().ok().zip(cost.trim().parse().ok()));
                lines.extend(numbers.map(|(number, cost)| (file.to_owned(), number, cost)));
            }
        }
        Ok(lines)
    })?;
    Ok(lines)
}

pub fn compiler(bench: &Bench, compilation: &Compilation) -> Result<Counts> {
    let (_, counts) = bench.cache.entry("compiler-counts", &compilation.key, |folder| {
        let (words, original) = (valgrind(folder, false)?, &compilation.command);
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).arg(original.get_program()).args(original.get_args());
        command.current_dir(original.get_current_dir().unwrap_or(folder));
        for (name, value) in original.get_envs() {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        run(&mut command)?;
        collect(folder)
    })?;
    Ok(counts)
}

fn valgrind(folder: &Path, main_only: bool) -> Result<Vec<String>> {
    let (tool, options): (_, &[_]) = if main_only {
        (
            "callgrind",
            &[
                "--collect-atstart=no",
                "--toggle-collect=main",
                "--compress-strings=no",
                "--separate-recs=1",
            ],
        )
    } else {
        ("cachegrind", &["--cache-sim=no"])
    };
    valgrind_tool(tool, options, folder)
}

/// The words that run a command under one of valgrind's tools, which writes its files to `folder`.
pub(super) fn valgrind_tool(tool: &str, options: &[&str], folder: &Path) -> Result<Vec<String>> {
    let valgrind = which("valgrind").context("counting needs valgrind: install that package")?;
    let output = format!("--{tool}-out-file={}/%p.counts", text(folder).replace('%', "%%"));
    let mut words = vec![text(&valgrind), format!("--tool={tool}"), output];
    let common =
        ["-q", "--trace-children=yes", "--demangle=no", "--vgdb=no", "--command-line-only=yes"];
    words.extend(common.iter().chain(options).map(|&option| option.to_owned()));
    Ok(words)
}

/// Reads, and deletes, the file that valgrind wrote for each process.
fn profiles(folder: &Path) -> Result<Vec<String>> {
    let take = |path: PathBuf| {
        let text = String::from_utf8_lossy(&std::fs::read(&path)?).into_owned();
        std::fs::remove_file(path).map(|()| text)
    };
    Ok(std::fs::read_dir(folder)?.map(|entry| take(entry?.path())).collect::<Result<_, _>>()?)
}

fn collect(folder: &Path) -> Result<Counts> {
    let mut counts = Counts::new();
    profiles(folder)?.iter().for_each(|profile| add_profile(profile, &mut counts));
    ensure!(total(&counts) > 0, "valgrind counted no instructions");
    Ok(counts)
}

/// Reads cachegrind's format, or callgrind's extension of it.
fn add_profile(profile: &str, counts: &mut Counts) {
    let (mut function, mut lines) = (String::new(), profile.lines());
    while let Some(line) = lines.next() {
        if let Some(name) = line.strip_prefix("fn=") {
            function =
                if name == "???" { UNNAMED.into() } else { demangled(without_unique_suffix(name)) };
        } else if line.starts_with("calls=") {
            // The next line holds the cost of the callee.
            lines.next();
        } else if line.starts_with(|c: char| c.is_ascii_digit() || "+-*".contains(c))
            && let Some(Ok(cost)) = line.split(' ').nth(1).map(str::parse::<u64>)
        {
            *counts.entry(function.clone()).or_default() += cost;
        }
    }
}

/// ThinLTO renames static functions with a hash that differs between builds, and the slow part that
/// `dde-frame` takes out of a function still belongs to it.
pub fn without_unique_suffix(symbol: &str) -> &str {
    let whole = symbol.split(".llvm.").next().unwrap_or(symbol);
    whole.split(".slow").next().unwrap_or(whole)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_call_is_charged_to_the_callee_alone() {
        let mut counts = Counts::new();
        let profile = "events: Ir\nfn=main\n0 5\ncfn=_Z1fi\ncalls=1 0\n0 70\n+1 2\nfn=_Z1fi.slow.llvm.9\n0 70\ntotals: 77";
        add_profile(profile, &mut counts);
        assert_eq!(counts, Counts::from([("main".into(), 7), ("f(int)".into(), 70)]));
    }
}
