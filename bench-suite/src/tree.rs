//! A user's project folder: its contents as a cache key, and a copy to build in.

use crate::cache::{self, Cache};
use crate::process::text;
use anyhow::{Context, Result, ensure};
use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use walkdir::{DirEntry, WalkDir};

/// Above this many bytes, the folder is more likely a home than a project.
const LARGEST_PROJECT: u64 = 2 << 30;

fn is_content(entry: &DirEntry, cache: &Cache) -> bool {
    let is_cache = entry.path() == cache.root() || entry.path().join("CACHEDIR.TAG").exists();
    entry.depth() == 0 || !is_cache && entry.file_name() != ".git"
}

/// What CMake, Meson or autoconf wrote when the user configured the project. It names the user's
/// folder and compiler, so a build that followed it would leave the copy, or ignore the configuration.
fn is_configuration(path: &Path) -> bool {
    let beside = |name| path.with_file_name(name).exists();
    match &*dde_tools::file_name(path) {
        "CMakeCache.txt" | "CMakeFiles" | "meson-private" | "meson-info" => true,
        "config.cache" => beside("config.status"),
        "build.ninja" => beside("CMakeCache.txt") || beside("meson-private"),
        "Makefile" => fs::read(path).is_ok_and(|text| text.starts_with(b"# CMAKE generated")),
        _ => false,
    }
}

/// The first such file in a project, relative to it.
pub fn configured(root: &Path, cache: &Cache) -> Option<PathBuf> {
    let entries = WalkDir::new(root).sort_by_file_name().into_iter();
    let mut entries = entries.filter_entry(|entry| is_content(entry, cache)).flatten();
    Some(
        entries
            .find(|entry| is_configuration(entry.path()))?
            .path()
            .strip_prefix(root)
            .ok()?
            .into(),
    )
}

/// Everything under `root` except version control, caches and the state of a configured build.
fn entries(root: &Path, cache: &Cache) -> Result<Vec<DirEntry>> {
    let wanted = |entry: &DirEntry| is_content(entry, cache) && !is_configuration(entry.path());
    let (mut entries, mut bytes) = (Vec::new(), 0);
    for entry in WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(wanted) {
        let entry = entry?;
        bytes += entry.metadata()?.len();
        ensure!(
            bytes <= LARGEST_PROJECT,
            "{} holds more than {} GiB: give the program a folder of its own",
            root.display(),
            LARGEST_PROJECT >> 30
        );
        entries.push(entry);
    }
    Ok(entries)
}

pub fn digest(root: &Path, cache: &Cache) -> Result<String> {
    let mut listing = String::new();
    for entry in entries(root, cache)?.iter().filter(|entry| entry.path().is_file()) {
        let name = entry.path().strip_prefix(root)?.display();
        listing += &format!("{name} {}\n", cache::file_digest(entry.path())?);
    }
    Ok(cache::digest(listing.as_bytes()))
}

/// Copies a project. Sources keep their dates; compiled files are dated 1970, so that `make`
/// builds them again.
pub fn copy(root: &Path, copy: &Path, cache: &Cache) -> Result<()> {
    for entry in entries(root, cache)? {
        let (from, to) = (entry.path(), copy.join(entry.path().strip_prefix(root)?));
        if entry.file_type().is_dir() {
            fs::create_dir_all(to)?;
        } else if entry.file_type().is_symlink() {
            // A link into the project must lead into the copy, and any other to where it led.
            let target = match from.canonicalize() {
                Ok(real) => real.strip_prefix(root).map_or(real.clone(), |name| copy.join(name)),
                Err(_) => fs::read_link(from)?,
            };
            std::os::unix::fs::symlink(target, to)?;
        } else if entry.file_type().is_file() {
            fs::copy(from, &to).with_context(|| format!("cannot copy {}", from.display()))?;
            let compiled = matches!(&magic(from), b"\x7fELF" | b"!<ar" | b"BC\xC0\xDE");
            let date =
                if compiled { SystemTime::UNIX_EPOCH } else { entry.metadata()?.modified()? };
            File::open(to)?.set_modified(date)?;
        }
    }
    Ok(())
}

/// Copies a built project whole, with its dates. Links, scripts and other text that name the folder
/// come to name the copy.
pub fn duplicate(built: &Path, copy: &Path) -> Result<()> {
    let (old, new) = (text(built), text(copy));
    for entry in WalkDir::new(built) {
        let entry = entry?;
        let (from, to) = (entry.path(), copy.join(entry.path().strip_prefix(built)?));
        if entry.file_type().is_dir() {
            fs::create_dir_all(to)?;
        } else if entry.file_type().is_symlink() {
            std::os::unix::fs::symlink(text(&fs::read_link(from)?).replace(&old, &new), to)?;
        } else if entry.file_type().is_file() {
            let (mut file, data) = (File::create(to)?, entry.metadata()?);
            match String::from_utf8(fs::read(from)?) {
                Ok(text) => file.write_all(text.replace(&old, &new).as_bytes())?,
                Err(binary) => file.write_all(binary.as_bytes())?,
            }
            file.set_permissions(data.permissions())?;
            file.set_modified(data.modified()?)?;
        }
    }
    Ok(())
}

/// The executables and shared libraries that were built in a copy.
pub fn fresh_executables(copy: &Path) -> Vec<PathBuf> {
    let is_fresh = |data: fs::Metadata| {
        data.is_file()
            && data.permissions().mode() & 0o100 != 0
            && data.modified().ok() != Some(SystemTime::UNIX_EPOCH)
    };
    // CMake leaves the programs that it probed the compiler with.
    let entries = WalkDir::new(copy)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| entry.file_name() != "CMakeFiles");
    entries
        .flatten()
        .filter(|entry| entry.metadata().is_ok_and(is_fresh) && &magic(entry.path()) == b"\x7fELF")
        .map(DirEntry::into_path)
        .collect()
}

fn magic(path: &Path) -> [u8; 4] {
    let mut magic = [0; 4];
    let read = File::open(path).and_then(|mut file| file.read_exact(&mut magic));
    read.map_or([0; 4], |()| magic)
}
