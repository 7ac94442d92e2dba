//! `dde-ccache`, `dde-sccache` and `dde-distcc`: each runs its tool so that the tool also sees the
//! plugin's contents and its variables.

use crate::arguments::Arguments;
use crate::clang::Clang;
use crate::job::Job;
use crate::wrapper::{self, Name};
use crate::{file_name, joined, plugin, searching_first};
use anyhow::{Context, Result, ensure};
use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use std::process::Command;

pub const TOOLS: [&str; 3] = ["ccache", "sccache", "distcc"];

/// A compiler and its arguments, with `dde-clang` replaced by what it would run.
struct Compile {
    program: OsString,
    arguments: Vec<OsString>,
}

impl Compile {
    fn new(program: &OsStr, arguments: &[OsString]) -> Result<Self> {
        let name = file_name(program);
        if !name.starts_with("dde-clang") {
            return Ok(Self { program: program.into(), arguments: arguments.into() });
        }
        let command = wrapper::command(Name::new(&name), arguments)?;
        let arguments = command.get_args().map(OsString::from).collect();
        Ok(Self { program: command.get_program().into(), arguments })
    }

    fn under(&self, tool: &str) -> Command {
        let mut command = Command::new(tool);
        command.arg(&self.program).args(&self.arguments);
        command
    }

    fn alone(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments);
        command
    }
}

pub fn main(tool: &str, words: &[OsString]) -> Result<Command> {
    let Some((program, arguments)) = words.split_first() else { return Ok(Command::new(tool)) };
    let compile = Compile::new(program, arguments)?;
    let asked = Arguments::read(&compile.arguments);
    match (tool, &asked.plugins()[..]) {
        (_, []) => Ok(compile.under(tool)),
        ("ccache", plugins) => ccache(&compile, plugins),
        ("sccache", plugins) => sccache(compile, plugins),
        _ => distcc(&compile, asked),
    }
}

fn ccache(compile: &Compile, plugins: &[PathBuf]) -> Result<Command> {
    // The user's own namespace stays part of the hash.
    let own = Command::new("ccache").args(["--get-config", "namespace"]).output();
    let own = own.context("cannot run ccache")?;
    ensure!(own.status.success(), "ccache: {}", String::from_utf8_lossy(&own.stderr).trim());
    let own = String::from_utf8_lossy(&own.stdout);
    let mut command = compile.under("ccache");
    command.env("CCACHE_NAMESPACE", format!("{}{}", own.trim(), plugin::stamp(plugins)?));
    Ok(command)
}

fn sccache(mut compile: Compile, plugins: &[PathBuf]) -> Result<Command> {
    // Every version of sccache hashes this argument, and clang ignores it.
    compile.arguments.insert(0, joined("-frandom-seed=", plugin::stamp(plugins)?));
    Ok(compile.under("sccache"))
}

/// Has the worker run its own `dde-clang`, which checks its plugin against ours.
fn distcc(compile: &Compile, asked: Arguments) -> Result<Command> {
    let Some(plugin) = asked.dde_in_compiler() else { return Ok(compile.under("distcc")) };
    let writes_here = plugin::files()?.iter().any(|(name, _)| *name != plugin::IGNORELIST);
    if (!asked.has("-c") && !asked.has("-S")) || writes_here {
        return Ok(compile.alone());
    }
    let clang = Clang::named(&compile.program)?;
    let is_cxx = Name::new(&file_name(&compile.program)).is_cxx;
    let mut command = Command::new("distcc");
    command.arg(if is_cxx { "dde-clang++" } else { "dde-clang" });
    command.args(Job::new(clang.major, &plugin)?.arguments());
    // The worker has no response file of ours, and has the plugin in a place of its own.
    let flag = joined("-fpass-plugin=", &plugin);
    let mut words = asked.words;
    while let Some(at) = words.iter().position(|word| *word == flag) {
        let is_handed_on = at > 0 && words[at - 1] == "-Xclang";
        words.drain(at - usize::from(is_handed_on)..=at);
    }
    command.args(words);
    // These are for what distcc runs here: the preprocessor, and the compile if no worker takes it.
    command.env("PATH", searching_first(&std::env::current_exe()?.with_file_name(""), "PATH")?);
    command.env("DDE_PLUGIN", plugin).env("DDE_CLANG", clang.path);
    Ok(command)
}
