//! Compiles a batch of programs with clang, links it with the runtime, and runs it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use super::library::Library;
use super::sanitizer::{RUNTIME_OPTIONS, Sanitizer};
use super::source::{Language, PRELUDE, Program, owner, unit};
use crate::tools::{Outcome, Toolchain, output, pipe};

pub const RUNTIME: &str = include_str!("runtime.cpp");
pub const DEFAULT_PIPELINE: &str = "dde";
pub const COMPILE_SECONDS: u64 = 300;

#[derive(Clone, Copy)]
pub enum Build<'a> {
    /// `-O0`, which says what a program means.
    Reference,
    /// Optimised, without the plugin.
    Plain,
    /// The IR of that, as the plugin would be given it, with no help from the back end.
    PlainIr,
    /// Optimised, with the plugin and this pipeline.
    Plugin(&'a str),
}

#[derive(Clone, Debug, Default)]
pub struct Behaviour {
    /// A checksum, or how the program failed.
    pub result: String,
    /// Whether the plugin reported a change to the program.
    pub changed: bool,
}

/// A toolchain, and the runtime compiled for it.
pub struct Builder<'a> {
    toolchain: &'a Toolchain,
    level: &'a str,
    sanitizer: Option<Sanitizer>,
    folder: TempDir,
    /// For programs that use a standard library, their runtime takes the place of ours.
    library: Option<Library>,
}

impl<'a> Builder<'a> {
    pub fn new(
        toolchain: &'a Toolchain,
        level: &'a str,
        sanitizer: Option<Sanitizer>,
        language: Language,
    ) -> Result<Self> {
        let language = Some(language).filter(|language| Language::WITH_LIBRARY.contains(language));
        ensure!(
            language.is_none() || sanitizer.is_none(),
            "--sanitize does not go with --language"
        );
        let library = language.map(|language| Library::new(toolchain, language)).transpose()?;
        let builder = Self { toolchain, level, sanitizer, folder: tempfile::tempdir()?, library };
        if builder.library.is_some() {
            return Ok(builder);
        }
        fs::write(builder.folder.path().join("prelude.h"), PRELUDE)?;
        let mut clang = builder.clang();
        clang.args(["-O1", "-fno-builtin", "-fsized-deallocation", "-c", "-xc++", "-", "-o"]);
        clang.arg(builder.runtime()).args(builder.sanitize_flag());
        output(&mut clang, RUNTIME).context("cannot compile the runtime")?;
        Ok(builder)
    }

    /// What each program does, or the compiler's complaint. All must be of one language.
    pub fn run(
        &self,
        programs: &[&Program],
        build: Build,
    ) -> Result<Result<Vec<Behaviour>, String>> {
        if let Some(library) = &self.library {
            return library.run(self.toolchain, self.level, programs, build);
        }
        let scratch = tempfile::tempdir()?;
        let [object, remarks, executable] =
            ["unit.o", "remarks.yaml", "unit"].map(|name| scratch.path().join(name));
        if let Err(complaint) = self.compile(programs, build, &object, &remarks)? {
            return Ok(Err(complaint));
        }
        self.link(&object, &executable)?;
        let mut command = Command::new(executable);
        command.envs([("ASAN_OPTIONS", RUNTIME_OPTIONS), ("TSAN_OPTIONS", RUNTIME_OPTIONS)]);
        let mut behaviours = behaviours(&output(&mut command, "")?, programs.len())?;
        if let Build::Plugin(_) = build {
            for index in changed_programs(&fs::read_to_string(remarks)?) {
                behaviours[index].changed = true;
            }
        }
        Ok(Ok(behaviours))
    }

    fn runtime(&self) -> PathBuf {
        self.folder.path().join("runtime.o")
    }

    fn sanitize_flag(&self) -> Option<String> {
        self.sanitizer.map(|sanitizer| format!("-fsanitize={}", sanitizer.name()))
    }

    fn clang(&self) -> Command {
        let mut clang = self.toolchain.tool("clang", COMPILE_SECONDS);
        clang.args(["-w", "-fno-crash-diagnostics", "-I"]).arg(self.folder.path());
        clang
    }

    fn compile(
        &self,
        programs: &[&Program],
        build: Build,
        object: &Path,
        remarks: &Path,
    ) -> Result<Outcome> {
        let source = object.with_extension(programs[0].language.extension());
        fs::write(&source, unit(programs))?;
        let mut clang = self.clang();
        match build {
            Build::Reference => clang.arg("-O0"),
            Build::Plain | Build::PlainIr => clang.arg(format!("-O{}", self.level)),
            Build::Plugin(pipeline) => self.load_plugin(&mut clang, pipeline, remarks)?,
        };
        if self.sanitizer == Some(Sanitizer::Thread) {
            // ThreadSanitizer does not understand them.
            clang.arg("-DWITHOUT_FENCES");
        }
        clang.arg("-c").arg(source).arg("-o").arg(object);
        if self.sanitizer.is_none() && !matches!(build, Build::PlainIr) {
            return pipe(&mut clang, "");
        }
        let outcome = pipe(clang.arg("-emit-llvm"), "")?;
        if outcome.is_ok() {
            self.lower(object)?;
        }
        Ok(outcome)
    }

    fn load_plugin<'c>(
        &self,
        clang: &'c mut Command,
        pipeline: &str,
        remarks: &Path,
    ) -> Result<&'c mut Command> {
        let plugin = self.toolchain.plugin.as_ref().context("give --plugin (or DDE_PLUGIN)")?;
        let pipeline = self.sanitizer.map_or(pipeline.into(), |tool| tool.pipeline(pipeline));
        if pipeline != DEFAULT_PIPELINE {
            clang.env("DDE_PASSES", pipeline);
        }
        Ok(clang.args([
            format!("-O{}", self.level),
            format!("-fpass-plugin={}", plugin.display()),
            "-fverify-intermediate-code".into(),
            "-foptimization-record-passes=dde".into(),
            format!("-foptimization-record-file={}", remarks.display()),
        ]))
    }

    /// Turns the bitcode in `file` into an object, instrumented for any sanitizer, and optimises nothing more.
    fn lower(&self, file: &Path) -> Result<()> {
        let bitcode = file.with_extension("bc");
        let mut opt = self.toolchain.tool("opt", COMPILE_SECONDS);
        opt.args(self.sanitizer.into_iter().flat_map(Sanitizer::opt_arguments));
        output(opt.arg(file).arg("-o").arg(&bitcode), "")?;
        output(self.clang().args(["-O0", "-c"]).arg(bitcode).arg("-o").arg(file), "").map(drop)
    }

    fn link(&self, object: &Path, executable: &Path) -> Result<()> {
        let wrapped = RUNTIME.split("__wrap_").filter_map(|rest| Some(rest.split_once('(')?.0));
        let wrapped = wrapped.filter(|name| name.chars().all(|it| it.is_alphabetic() || it == '_'));
        let mut clang = self.clang();
        clang.args(["-fuse-ld=lld", "-Wl,--threads=1", "-pthread"]).args(self.sanitize_flag());
        clang.args(wrapped.map(|name| format!("-Wl,--wrap={name}")));
        clang.arg(object).arg(self.runtime()).args(["-lstdc++", "-lm", "-o"]).arg(executable);
        output(&mut clang, "").map(drop).context("cannot link")
    }
}

/// Reads the runtime's output. A sanitizer's report comes before the line of its program.
fn behaviours(printed: &str, count: usize) -> Result<Vec<Behaviour>> {
    let (mut behaviours, mut report) = (vec![Behaviour::default(); count], None);
    for line in printed.lines() {
        if let Some(summary) = line.strip_prefix("SUMMARY: ") {
            report = summary.split(" (").next();
        } else if let Some((name, result)) =
            line.strip_prefix("= ").and_then(|rest| rest.split_once(' '))
        {
            behaviours[name.parse::<usize>()?].result =
                report.take().map_or(result.into(), |report| format!("failed with {report}"));
        }
    }
    ensure!(behaviours.iter().all(|one| !one.result.is_empty()), "a program gave no result");
    Ok(behaviours)
}

pub fn changed_programs(remarks: &str) -> impl Iterator<Item = usize> {
    let changes = remarks.split("--- !").filter(|remark| remark.starts_with("Passed"));
    changes.filter_map(|remark| owner(remark.split_once("\nFunction:")?.1.lines().next()?))
}
