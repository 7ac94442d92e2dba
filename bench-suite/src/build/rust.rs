//! Builds a Rust program with rustc, translating the configuration into rustc's options.

use super::{Build, Job, Purpose, records_in, shuffle_option};
use crate::config::Lto;
use crate::manifest::RustLibrary;
use crate::process::{run, text};
use crate::program::Group;
use crate::toolchain::{PLUGIN_FILE, Toolchain};
use anyhow::Result;
use dde_tools::plugin::number_after;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The edition of the binary crate, unless its flags name one.
const EDITION: &str = "--edition=2021";

pub fn rustc_version() -> Result<String> {
    Ok(run(Command::new("rustc").arg("-vV"))?.text())
}

pub fn obstacle(toolchain: &Toolchain) -> Option<String> {
    let config = &toolchain.config;
    if let Some(flag) = config.flags.iter().find(|flag| level(flag).is_none()) {
        return Some(format!("rustc has no `{flag}`"));
    }
    let Ok(version) = rustc_version() else {
        return Some("rustc is not installed".into());
    };
    let shares_llvm = number_after(&version, "LLVM version: ") == toolchain.llvm_major();
    let needs_llvm = config.compiler.is_some() || config.loads_plugin || config.pgo;
    (needs_llvm && !shares_llvm)
        .then(|| format!("rustc does not use the LLVM of {}", dde_tools::file_name(&toolchain.cc)))
}

fn level(flag: &str) -> Option<&str> {
    flag.strip_prefix("-O").filter(|level| ["0", "1", "2", "3", "s", "z"].contains(level))
}

/// The configuration as rustc's options, except for LTO, which cargo has to know of.
pub fn options(job: &Job, purpose: Purpose) -> Result<Vec<String>> {
    let config = &job.toolchain.config;
    let mut options = vec!["-Ccodegen-units=1".to_owned(), "--cap-lints=allow".to_owned()];
    options.extend(
        config.flags.iter().filter_map(|flag| Some(format!("-Copt-level={}", level(flag)?))),
    );
    options.extend(job.toolchain.plugin.as_ref().map(|_| format!("-Zllvm-plugins={PLUGIN_FILE}")));
    options.extend(job.profile(purpose)?.map(|path| format!("-Cprofile-use={}", path.display())));
    match purpose {
        Purpose::Training => options.push("-Cprofile-generate".into()),
        Purpose::Remarks => options.extend(["-Cremark=all", "-Cdebuginfo=1"].map(String::from)),
        Purpose::Lines | Purpose::Probes => {
            options.extend(["-Cdebuginfo=1", "-Cstrip=none"].map(String::from))
        }
        Purpose::Counting | Purpose::Timing | Purpose::Layout(_) => {}
    }
    Ok(options)
}

/// What `options` needs in the environment. rustc would split the plugin's path at spaces, so it
/// gets the bare name, and the loader gets the folder.
pub fn environment(job: &Job) -> Vec<(&'static str, String)> {
    let inherited =
        std::env::var("LD_LIBRARY_PATH").map(|path| format!(":{path}")).unwrap_or_default();
    let search =
        |plugin: &PathBuf| ("LD_LIBRARY_PATH", text(&plugin.with_file_name("")) + &inherited);
    job.toolchain.plugin.iter().map(search).chain([("RUSTC_BOOTSTRAP", "1".into())]).collect()
}

pub fn lto(job: &Job) -> Option<&'static str> {
    job.toolchain.config.lto.map(|lto| if lto == Lto::Thin { "thin" } else { "fat" })
}

pub fn build(
    job: &Job,
    main: &Path,
    libraries: &[RustLibrary],
    flags: &[String],
    purpose: Purpose,
) -> Result<Build> {
    let (program, cache) = (job.program, &job.bench.cache);
    let shared = (
        rustc_version()?,
        job.toolchain.identity(),
        &job.toolchain.plugin,
        &program.root,
        program.contents(cache)?,
    );
    let mut options = options(job, purpose)?;
    options.extend(lto(job).map(|kind| format!("-Clto={kind}")));
    let (mut seconds, mut records) = (0.0, Vec::new());
    let mut compile = |arguments: Vec<String>, output: &str| -> Result<_> {
        let (folder, spent): (_, f64) = cache.entry("rust", (&shared, &arguments), |folder| {
            let mut command = job.toolchain.command(Path::new("rustc"));
            command.current_dir(&program.root).envs(environment(job)).args(&arguments);
            if purpose == Purpose::Remarks {
                command.arg(format!("-Zremark-dir={}", folder.display()));
            }
            Ok(run(command.arg("-o").arg(folder.join(output)))?.cpu_seconds)
        })?;
        seconds += spent;
        records.extend(records_in(&folder));
        Ok(folder.join(output))
    };

    for RustLibrary { name, source, edition, features } in libraries {
        let mut own = vec![
            "--crate-type=rlib".into(),
            format!("--crate-name={name}"),
            format!("--edition={edition}"),
            source.clone(),
        ];
        own.extend(features.iter().map(|feature| format!("--cfg=feature=\"{feature}\"")));
        let library = compile([&options, &own[..]].concat(), &format!("lib{name}.rlib"))?;
        options.push(format!("--extern={name}={}", library.display()));
        options.push(format!("-Ldependency={}", library.with_file_name("").display()));
    }
    if program.group == Group::Case {
        // The driver of a case never sees the plugin.
        options.retain(|option| !option.starts_with("-Zllvm-plugins"));
    }
    options.extend((!purpose.has_lines()).then(|| "-Cstrip=debuginfo".into()));
    options.extend(job.probes(purpose)?.map(|object| format!("-Clink-arg={object}")));
    options.extend(["--crate-name=program".into(), text(main)]);
    options.extend_from_slice(flags);
    if !flags.iter().any(|flag| flag.starts_with("--edition")) {
        options.push(EDITION.into());
    }
    if let Purpose::Layout(seed) = purpose {
        let lld = job.toolchain.llvm_tool("ld.lld")?;
        let link = [
            "-fuse-ld=lld".into(),
            format!("-B{}", text(&lld.with_file_name(""))),
            format!("-Wl,{}", shuffle_option(seed)),
        ];
        options.extend(link.map(|argument| format!("-Clink-arg={argument}")));
    }
    let binary = compile(options, "program")?;
    Build::new(binary, seconds, records)
}
