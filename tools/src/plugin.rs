//! Finds the plugin of an LLVM major, and tells one build and its settings from another.

use crate::{clang, file_name, joined, variable};
use anyhow::{Context, Result, ensure};
use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

pub const MAJORS: RangeInclusive<u32> = 18..=22;
/// The variables that the plugin reads, in the order of [`settings`].
pub const VARIABLES: [&str; 5] =
    ["DDE_PASSES", "DDE_SUMMARY", "DDE_LOG", IGNORELIST, "DDE_IGNORELIST_TEXT"];
pub const IGNORELIST: &str = "DDE_IGNORELIST";
/// Where plugins lie, from the folder of the running tool.
const PLACES: [&str; 3] = [".", "../lib", "../lib/dde"];

fn beside_tool(name: &str) -> Option<PathBuf> {
    let folder = std::env::current_exe().ok()?.with_file_name("");
    let places = PLACES.iter().filter_map(|place| folder.join(place).canonicalize().ok());
    places.map(|place| place.join(name)).find(|path| path.is_file())
}

/// The plugin that is installed under this major's name.
pub fn installed(major: u32) -> Option<PathBuf> {
    beside_tool(&format!("libdde-{major}.so"))
}

/// The majors that have such a plugin, newest first.
pub fn installed_majors() -> Vec<u32> {
    MAJORS.rev().filter(|&major| installed(major).is_some()).collect()
}

/// `libdde.so`: a link to an installed plugin, or the one that cargo has built beside this tool.
pub fn unnumbered() -> Option<PathBuf> {
    beside_tool("libdde.so")
}

/// The plugin that `DDE_PLUGIN` names.
pub fn chosen() -> Result<Option<PathBuf>> {
    let Some(path) = variable("DDE_PLUGIN").map(PathBuf::from) else { return Ok(None) };
    ensure!(path.is_file(), "DDE_PLUGIN: there is no plugin at {}", path.display());
    Ok(Some(std::path::absolute(path)?))
}

/// The plugin for `host`, which has this major.
pub fn for_host(host: &str, major: u32) -> Result<PathBuf> {
    let majors = installed_majors();
    // A plugin that does not show its major in its name checks the host itself.
    let found = chosen()?.or(installed(major)).or(unnumbered().filter(|_| majors.is_empty()));
    found.with_context(|| {
        let have = match &majors[..] {
            [] => "no plugin is installed beside this tool".into(),
            _ => format!("the plugin is installed only for LLVM {}", listed(&majors)),
        };
        let remedy = if MAJORS.contains(&major) {
            format!("add it with `scripts/install --llvm {major}`, or name one in DDE_PLUGIN")
        } else {
            format!("dde supports LLVM {} to {}", MAJORS.start(), MAJORS.end())
        };
        format!("{host} needs the plugin for LLVM {major}, but {have}; {remedy}")
    })
}

pub fn listed(majors: &[u32]) -> String {
    majors.iter().map(u32::to_string).collect::<Vec<_>>().join(", ")
}

/// The major that a plugin is built for. Any clang can tell: the plugin either loads or names it.
pub fn major_of(plugin: &Path) -> Result<u32> {
    let host = clang::any().context("found no clang on the PATH")?;
    let mut probe = Command::new(&host.path);
    probe.arg(joined("-fpass-plugin=", std::path::absolute(plugin)?));
    probe.args(["-S", "-emit-llvm", "-xc", "/dev/null", "-o", "-"]).stdin(Stdio::null());
    let output = VARIABLES.iter().fold(&mut probe, Command::env_remove).output()?;
    if output.status.success() {
        return Ok(host.major);
    }
    let said = String::from_utf8_lossy(&output.stderr);
    number_after(&said, "built for LLVM ")
        .with_context(|| format!("{} does not load: {}", plugin.display(), said.trim()))
}

pub fn number_after(text: &str, marker: &str) -> Option<u32> {
    text.split_once(marker)?.1.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

pub fn digest(plugin: &Path) -> Result<String> {
    let bytes = std::fs::read(plugin)
        .with_context(|| format!("cannot read the plugin {}", plugin.display()))?;
    Ok(format!("{:032x}", xxh3_128(&bytes)))
}

/// The contents of the ignore list, if there is one.
pub fn ignorelist() -> Result<Option<String>> {
    let read = |path: OsString| {
        std::fs::read_to_string(&path).with_context(|| format!("{IGNORELIST}: {}", path.display()))
    };
    variable(IGNORELIST).map(read).transpose()
}

/// The value of each variable, where empty stands for unset. Caches must hash them, and workers must be
/// sent them. The ignore list goes by its contents, wherever its file lies.
pub fn settings() -> Result<[OsString; 5]> {
    let [passes, summary, log, list, _] = VARIABLES.map(|name| variable(name).unwrap_or_default());
    let text = ignorelist()?.map(|text| text + "\n").unwrap_or_default();
    Ok([passes, summary, log, file_name(list).into(), text.into()])
}

/// The variables that name a file, each with its absolute path.
pub fn files() -> Result<Vec<(&'static str, PathBuf)>> {
    let total = variable("DDE_SUMMARY").filter(|value| value.as_encoded_bytes().contains(&b'/'));
    let named = [
        ("DDE_SUMMARY", total),
        ("DDE_LOG", variable("DDE_LOG")),
        (IGNORELIST, variable(IGNORELIST)),
    ];
    let absolute =
        |(name, path): (_, Option<_>)| Some(std::path::absolute(path?).map(|path| (name, path)));
    Ok(named.into_iter().filter_map(absolute).collect::<Result<_, _>>()?)
}

/// A word that changes with the bytes of these plugins and with their variables.
pub fn stamp(plugins: &[impl AsRef<Path>]) -> Result<String> {
    let mut hash = Xxh3::new();
    for plugin in plugins {
        hash.update(digest(plugin.as_ref())?.as_bytes());
    }
    for value in settings()? {
        hash.update(value.as_encoded_bytes());
        hash.update(b"\0");
    }
    Ok(format!("dde-{:032x}", hash.digest128()))
}
