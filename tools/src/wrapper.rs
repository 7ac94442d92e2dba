//! `dde-clang` and `dde-clang++`: clang, with the plugin of its major.

use crate::arguments::Arguments;
use crate::clang::Clang;
use crate::job::Job;
use crate::{file_name, joined, launcher, plugin, variable};
use anyhow::{Context, Result, bail, ensure};
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

/// What the wrapper was called, as in `dde-clang++-22`.
#[derive(Clone, Copy)]
pub struct Name {
    pub is_cxx: bool,
    major: Option<u32>,
}

impl Name {
    pub fn new(name: &str) -> Self {
        let major = name.rsplit_once('-').and_then(|(_, major)| major.parse().ok());
        Self { is_cxx: name.contains("++"), major }
    }

    /// `DDE_CLANG`, or the major in the name, or a clang that has a plugin: `clang`, else the newest.
    pub fn clang(self) -> Result<Clang> {
        if let Some(name) = variable("DDE_CLANG") {
            let clang = Clang::named(name).context("DDE_CLANG")?;
            if self.major.is_none_or(|major| major == clang.major) {
                return Ok(clang);
            }
        }
        if let Some(major) = self.major {
            return Clang::of_major(major);
        }
        let majors = plugin::installed_majors();
        if let Some(path) = plugin::chosen()?.or(plugin::unnumbered().filter(|_| majors.is_empty()))
        {
            return Clang::of_major(plugin::major_of(&path)?);
        }
        ensure!(
            !majors.is_empty(),
            "no plugin is installed beside this tool; install one, or name one in DDE_PLUGIN"
        );
        let plain = Clang::named("clang").ok().filter(|clang| majors.contains(&clang.major));
        plain.or_else(|| majors.iter().find_map(|&major| Clang::of_major(major).ok())).with_context(
            || {
                let (have, newest) = (plugin::listed(&majors), majors[0]);
                format!(
                    "the plugin is installed for LLVM {have}, but no such clang is on the PATH; \
                     install clang-{newest}, or name one in DDE_CLANG"
                )
            },
        )
    }
}

/// The wrapper as a build system or a distcc worker starts it.
pub fn main(name: Name, arguments: &[OsString]) -> Result<Command> {
    if let Some((job, rest)) = Job::take_from(arguments)? {
        let mut command = command(Name { major: Some(job.major), ..name }, rest)?;
        job.impose_on(&mut command)?;
        return Ok(command);
    }
    refuse_blind_parent()?;
    command(name, arguments)
}

pub fn command(name: Name, arguments: &[OsString]) -> Result<Command> {
    let clang = name.clang()?;
    let mut command = clang.command(name.is_cxx);
    let asked = Arguments::read(arguments);
    // With no input this is a probe, such as `-v`, which a flag for the linker would turn into a link.
    let is_internal =
        asked.words.first().is_some_and(|it| it.as_encoded_bytes().starts_with(b"-cc1"));
    if is_internal || !asked.has_input() {
        command.args(arguments);
        return Ok(command);
    }

    // A build that only assembles or links must not be warned of a flag that it never gave.
    command.arg("--start-no-unused-arguments");
    let plugin = match asked.dde_in_compiler() {
        Some(given) => given,
        None => {
            let found = plugin::for_host(&file_name(&clang.path), clang.major)?;
            command.arg(joined("-fpass-plugin=", &found));
            found
        }
    };
    let links_with_plugin = asked.links_elf() && add_to_link(&mut command, &asked, &plugin);
    command.arg("--end-no-unused-arguments");

    let (options, files) =
        arguments.split_at(arguments.iter().take_while(|&it| it != "--").count());
    command.args(options);
    if let Some(cache) = asked.thinlto_cache().filter(|_| links_with_plugin) {
        // lld's cache sees neither the plugin nor its variables, so each setting gets a folder in it.
        let folder = cache.join(plugin::stamp(&[plugin])?);
        command.arg("-Xlinker").arg(joined("--thinlto-cache-dir=", folder));
    }
    command.args(files);
    Ok(command)
}

/// Gives whether the linker will load the plugin.
fn add_to_link(command: &mut Command, asked: &Arguments, plugin: &Path) -> bool {
    match (asked.linker().as_deref(), asked.has_lto()) {
        (None, true) => _ = command.arg("-fuse-ld=lld"),
        // lld optimises whatever bitcode it is given, with or without `-flto`.
        (Some("lld"), _) => {}
        (Some(linker), true) if linker.contains("lld") => {}
        (Some(linker), true) => {
            eprintln!(
                "dde-clang: warning: only lld loads the plugin, so this LTO link with {linker} \
                 runs without it; use -fuse-ld=lld"
            );
            return false;
        }
        (_, false) => return false,
    }
    if !asked.has_dde_in_linker() {
        command.arg("-Xlinker").arg(joined("--load-pass-plugin=", plugin));
    }
    true
}

/// In front of the wrapper, a cache would store an object under a key that lacks the plugin, and
/// distcc would leave the variables behind.
fn refuse_blind_parent() -> Result<()> {
    let parent = std::fs::read_link(format!("/proc/{}/exe", std::os::unix::process::parent_id()));
    let parent = parent.map(file_name).unwrap_or_default();
    if launcher::TOOLS.contains(&&*parent) {
        bail!("{parent} sees neither the plugin nor DDE_PASSES; run dde-{parent} in its place");
    }
    Ok(())
}
