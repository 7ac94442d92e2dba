//! Builds a project with its own build command, in a copy of its folder.
//!
//! Build systems treat `CFLAGS` in many ways, so the configuration travels in wrapper scripts.
//! They are `$CC` and `$CXX`, they shadow `cc`, `gcc`, `clang` and their C++ twins on the `PATH`,
//! and they put the configuration's flags last, where those win.

use super::cargo::{self, Cargo};
use super::{Build, Job, Purpose, records_in, relink, write_script};
use crate::cache::{code_digest, digest};
use crate::manifest::Workload;
use crate::process::{joined, quoted, run, text};
use crate::tree;
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::fs;
use std::path::{Path, PathBuf};

/// A wrapper creates this file when it runs.
const WITNESS: &str = "compiler-ran";
/// Builds read these, so they belong to the cache's key.
const FLAG_VARIABLES: [&str; 5] = ["CFLAGS", "CXXFLAGS", "CPPFLAGS", "LDFLAGS", "LDLIBS"];

pub fn build(job: &Job, script: &str, binary: Option<&str>, purpose: Purpose) -> Result<Build> {
    let (program, cache) = (job.program, &job.bench.cache);
    let (compile, link) = (job.compile_flags(purpose)?, job.link_flags(purpose)?);
    let run_line = program.run.command(Workload::Small);
    let contents = program.contents(cache)?;
    let cargo = cargo::is_used(job).then(|| Cargo::new(job, purpose)).transpose()?;
    let flags = (&compile, &link, &cargo, FLAG_VARIABLES.map(|name| std::env::var(name).ok()));
    // The run command matters only where it has to show which binary is meant.
    let names = (binary, binary.is_none().then_some(run_line), purpose == Purpose::Timing);
    let key = (job.toolchain.identity(), contents, script, names, flags);
    let (_, build) = cache.entry("projects", key, |entry| {
        let (folder, wrappers) = (entry.join("project"), entry.join("bin"));
        tree::copy(&program.root, &folder, cache)?;
        write_wrappers(job, &wrappers, &compile, &link)?;
        if purpose == Purpose::Timing {
            relink::write_linker(job, &wrappers, &folder)?;
        }
        let path = format!("{}:{}", wrappers.display(), std::env::var("PATH").unwrap_or_default());
        let mut command = job.toolchain.command(Path::new("sh"));
        command.args(["-ec", script]).current_dir(&folder).env("PATH", path);
        // Bare names, because a path with spaces would not survive a makefile.
        command.env("CC", "cc").env("CXX", "c++").env("CCACHE_DISABLE", "1");
        if let Some(cargo) = &cargo {
            cargo.apply(job, purpose, &mut command, &folder, &wrappers)?;
        }
        let finished =
            run(&mut command).map_err(|error| match tree::configured(&program.root, cache) {
                Some(name) => anyhow!(
                    "{error:#}\nThe copy leaves out {}, which ties a build to your own folder and \
                 compiler, so the build command has to configure the project too",
                    name.display()
                ),
                None => error,
            });
        let compile_seconds = finished?.cpu_seconds;
        ensure!(
            wrappers.join(WITNESS).exists(),
            "the build command `{script}` never ran $CC or $CXX, so no configuration would reach it"
        );

        let built = tree::fresh_executables(&folder);
        let binary = choose_binary(&folder, &built, binary, run_line)?;
        let digests = built.iter().map(|path| code_digest(path)).collect::<Result<String>>()?;
        let records = records_in(&folder);
        Ok(Build {
            binary,
            digest: digest(digests.as_bytes()),
            folder: Some(folder),
            made: built,
            compile_seconds,
            records,
        })
    })?;
    Ok(build)
}

fn write_wrappers(job: &Job, folder: &Path, compile: &[String], link: &[String]) -> Result<()> {
    fs::create_dir(folder)?;
    let quiet = if job.toolchain.llvm_major().is_some() { "-Qunused-arguments" } else { "" };
    let (compile, link, witness) =
        (joined(compile), joined(link), quoted(&text(&folder.join(WITNESS))));
    let path = quoted(&std::env::var("PATH").unwrap_or_default());
    let own_linker = quoted(&format!("-B{}", text(folder)));
    let compilers = [
        (Some(job.toolchain.cc.clone()), ["cc", "gcc", "clang"]),
        (job.toolchain.cxx().ok(), ["c++", "g++", "clang++"]),
    ];
    for (compiler, names) in compilers {
        let Some(compiler) = compiler.map(|path| quoted(&text(&path))) else { continue };
        let script = format!(
            r#"#!/bin/sh
PATH={path}
for word; do
  case $word in -E | -M | -MM | --version | -dump* | -print*) exec {compiler} "$@" {compile} {quiet} ;; esac
done
[ "$*" = -v ] && exec {compiler} -v
: >{witness}
for word; do
  case $word in -c | -S) exec {compiler} "$@" {compile} {quiet} ;; esac
done
exec {compiler} {own_linker} "$@" {compile} {link} {quiet}
"#
        );
        for name in names {
            write_script(&folder.join(name), &script)?;
        }
    }
    Ok(())
}

/// The binary that was named, or that the run command mentions, or the only one built.
fn choose_binary(
    folder: &Path,
    built: &[PathBuf],
    named: Option<&str>,
    run_line: &str,
) -> Result<PathBuf> {
    let names: Vec<_> =
        built.iter().filter_map(|path| Some(text(path.strip_prefix(folder).ok()?))).collect();
    let made = if names.is_empty() { "no executable".into() } else { names.join(", ") };
    let find = |word: &str| built.iter().find(|path| **path == folder.join(word)).cloned();
    if let Some(name) = named {
        return find(name)
            .with_context(|| format!("the build did not make `{name}`; it made {made}"));
    }
    let words = shlex::split(run_line).unwrap_or_default();
    // A bare name would run whatever the PATH has, under every configuration alike.
    if let Some(first) = words.first().filter(|word| !word.contains('/') && find(word).is_some()) {
        bail!("the run command would look for `{first}` on the PATH: write `./{first}`");
    }
    match (words.iter().find_map(|word| find(word)), built) {
        (Some(binary), _) => Ok(binary),
        (None, [only]) => Ok(only.clone()),
        (None, _) => bail!(
            "cannot tell which binary `{run_line}` runs: the build made {made}; name it with `binary`"
        ),
    }
}
