//! Runs LLVM's tools, with the plugin loaded and with a limit on their processor time.

use std::ffi::OsStr;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use anyhow::{Context, Result, anyhow, ensure};

/// How much of a tool's complaint a report keeps.
const COMPLAINT_LINES: usize = 12;
const DEFAULT_PIPELINE: &str = "dde";
const MEMORY_LIMIT: u64 = 8 << 30;

/// Which LLVM and which plugin to test.
#[derive(Clone, Debug, clap::Args)]
pub struct Toolchain {
    /// The libdde.so to test; without one, only LLVM's own passes can be named
    #[arg(long, env = "DDE_PLUGIN", global = true)]
    pub plugin: Option<PathBuf>,
    /// The major version of LLVM that the plugin was built for
    #[arg(long, default_value_t = Self::DEFAULT_LLVM, global = true)]
    pub llvm: u32,
}

/// A pipeline of function passes to test.
#[derive(Clone, Debug)]
pub struct Variant {
    pub pipeline: String,
    /// Whether it promises that no path executes more operations than before.
    pub no_longer_path: bool,
}

/// A command that is killed after `seconds` of processor time. A busy machine cannot make that
/// look like a hang.
pub fn limited(program: impl AsRef<OsStr>, seconds: u64) -> Command {
    within(&[format!("--data={MEMORY_LIMIT}")], program, seconds)
}

/// The same with no limit on memory, which a sanitizer's shadow would exceed.
pub fn timed(program: impl AsRef<OsStr>, seconds: u64) -> Command {
    within(&[], program, seconds)
}

fn within(limits: &[String], program: impl AsRef<OsStr>, seconds: u64) -> Command {
    let mut command = Command::new("prlimit");
    command.args(limits).arg(format!("--cpu={seconds}:{}", seconds + 1)).arg("--core=0");
    command.arg(program).env("LLVM_DISABLE_SYMBOLIZATION", "1").env_remove("DDE_PASSES");
    command
}

/// What a tool printed, or its complaint if it failed.
pub type Outcome = Result<String, String>;

/// Runs a command on `input`. The outer error means that the tool is missing.
pub fn pipe(command: &mut Command, input: &str) -> Result<Outcome> {
    /// What `prlimit` and the shell exit with when they cannot start a program.
    const NOT_FOUND: i32 = 127;
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child =
        child.with_context(|| format!("cannot run {}", command.get_program().display()))?;
    let mut stdin = child.stdin.take().context("the child has no input")?;
    let Output { status, stdout, stderr } = std::thread::scope(|scope| {
        // A tool that stops reading has failed, and its status says so.
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        child.wait_with_output()
    })?;
    let stderr = String::from_utf8_lossy(&stderr);
    ensure!(status.code() != Some(NOT_FOUND), "{}", stderr.trim());
    if status.success() {
        return Ok(Ok(String::from_utf8_lossy(&stdout).into_owned()));
    }
    let complaint: Vec<&str> = stderr.lines().take(COMPLAINT_LINES).collect();
    Ok(Err(format!("{}\n{status}", complaint.join("\n")).trim().to_owned()))
}

/// Runs a command that has to succeed.
pub fn output(command: &mut Command, input: &str) -> Result<String> {
    pipe(command, input)?.map_err(|complaint| anyhow!(complaint))
}

impl Toolchain {
    pub const DEFAULT_LLVM: u32 = 22;

    pub fn tool(&self, name: &str, seconds: u64) -> Command {
        limited(format!("{name}-{}", self.llvm), seconds)
    }

    /// `opt` with the plugin, from text to text.
    pub fn opt(&self, passes: &str, seconds: u64) -> Command {
        let mut command = self.tool("opt", seconds);
        command.args(
            self.plugin.iter().map(|plugin| format!("-load-pass-plugin={}", plugin.display())),
        );
        command.arg(format!("-passes={passes}")).arg("-S");
        command
    }

    /// A quiet clang, with the plugin if there is a pipeline for it to run.
    pub fn clang(&self, pipeline: Option<&str>, seconds: u64) -> Result<Command> {
        let mut clang = self.tool("clang", seconds);
        clang.args(["-w", "-fno-crash-diagnostics"]);
        let Some(pipeline) = pipeline else { return Ok(clang) };
        let plugin = std::path::absolute(self.plugin.as_ref().context("there is no plugin")?)?;
        clang.arg(format!("-fpass-plugin={}", plugin.display())).arg("-fverify-intermediate-code");
        if pipeline != DEFAULT_PIPELINE {
            clang.env("DDE_PASSES", pipeline);
        }
        Ok(clang)
    }

    /// The named pipelines, once they are known to exist, or else the default one.
    pub fn pipelines(&self, named: &[String]) -> Result<Vec<String>> {
        const SECONDS: u64 = 10;
        let plugin =
            self.plugin.as_ref().context("nothing to test: give --plugin (or DDE_PLUGIN)")?;
        ensure!(plugin.is_file(), "there is no plugin at {}", plugin.display());
        let pipelines = if named.is_empty() { &[DEFAULT_PIPELINE.into()] } else { named };
        for pipeline in pipelines {
            let mut clang = self.clang(Some(pipeline), SECONDS)?;
            output(clang.args(["-O2", "-S", "-xc", "-", "-o", "-"]), "void f(void) {}")?;
        }
        Ok(pipelines.to_vec())
    }

    /// Runs function passes on a module, and the verifier after each.
    pub fn transform(&self, pipeline: &str, module: &str, seconds: u64) -> Result<Outcome> {
        pipe(self.opt(&format!("function({pipeline})"), seconds).arg("-verify-each"), module)
    }

    /// Has LLVM's inliner put the parts of each split function together again, for the interpreter,
    /// which runs one function.
    pub fn rejoin(&self, outcome: Outcome, seconds: u64) -> Result<Outcome> {
        let Some(module) = outcome.as_ref().ok().filter(|module| module.contains(".slow(")) else {
            return Ok(outcome);
        };
        // A part's second name would keep it in the module.
        let lines = module.split_inclusive('\n').filter(|line| !line.contains(".slow.part = "));
        let joined = pipe(
            &mut self.opt("always-inline", seconds),
            &String::from_iter(lines).replace("noinline", "alwaysinline"),
        )?;
        // The inliner takes arguments out of their vectors, but leaves the vectors behind.
        let is_read = |line: &&str| !line.contains("= insertelement ");
        Ok(joined.map(|module| module.split_inclusive('\n').filter(is_read).collect()))
    }

    /// The named pipelines, or all of the plugin's pass table if none is named.
    pub fn variants(&self, pipelines: &[String]) -> Result<Vec<Variant>> {
        const SECONDS: u64 = 10;
        let mut table = Vec::new();
        if let Some(plugin) = &self.plugin {
            ensure!(plugin.is_file(), "there is no plugin at {}", plugin.display());
            let listing = output(self.opt("dde-variants", SECONDS).arg("-disable-output"), "")?;
            table.extend(listing.lines().filter_map(|line| line.split_once('\t')).map(
                |(pipeline, promise)| Variant {
                    pipeline: pipeline.into(),
                    no_longer_path: promise == "no-longer-path",
                },
            ));
        }
        if pipelines.is_empty() {
            ensure!(
                !table.is_empty(),
                "nothing to test: give --plugin (or DDE_PLUGIN), or name passes with --pass"
            );
            return Ok(table);
        }
        let named = pipelines.iter().map(|pipeline| {
            output(&mut self.opt(&format!("function({pipeline})"), SECONDS), "")?;
            let no_longer_path =
                table.iter().any(|row| row.pipeline == *pipeline && row.no_longer_path);
            Ok(Variant { pipeline: pipeline.clone(), no_longer_path })
        });
        named.collect()
    }
}
