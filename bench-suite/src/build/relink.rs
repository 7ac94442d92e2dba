//! Gives a project other layouts without compiling it again.
//!
//! While the project builds, this program stands in for lld, and records each link under the build id of
//! its output. That id survives `strip`, `install` and renaming. A layout is the recorded link again,
//! with the functions shuffled, in a copy of the built folder.

use super::{Build, Job, shuffle_option, write_script};
use crate::cache::digest;
use crate::process::{joined, run, text};
use crate::tree;
use anyhow::{Context, Result};
use dde_tools::arguments::Arguments;
use object::Object;
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

/// The first argument with which this program is the linker.
pub const RECORD: &str = "--record-link";

#[derive(Serialize, Deserialize)]
struct Link {
    folder: String,
    words: Vec<String>,
}

/// Beside the project's folder, in its entry of the cache.
fn records(project: &Path) -> PathBuf {
    project.with_file_name("links")
}

fn record_of(output: &Path, project: &Path) -> Option<PathBuf> {
    let bytes = fs::read(output).ok()?;
    let id = object::File::parse(&*bytes).ok()?.build_id().ok()??;
    Some(records(project).join(digest(id)))
}

/// The file that a word may name, alone or after an option's `=`.
fn named_file(word: &str) -> &str {
    word.strip_prefix('-').and_then(|option| option.split_once('=')).map_or(word, |(_, file)| file)
}

/// Where a record keeps the input that its word number `index` names.
fn kept(record: &Path, index: usize, file: &str) -> PathBuf {
    record.join(format!("{index}-{}", dde_tools::file_name(file)))
}

/// Writes the `ld.lld` that a build in `project` is to find in `wrappers`.
pub fn write_linker(job: &Job, wrappers: &Path, project: &Path) -> Result<()> {
    let (this, lld) = (std::env::current_exe()?, job.toolchain.llvm_tool("ld.lld")?);
    let words = joined([text(&this), RECORD.into(), text(project), text(&lld)]);
    write_script(&wrappers.join("ld.lld"), &format!("#!/bin/sh\nexec {words} \"$@\"\n"))
}

/// Links, and records the link. `arguments` are those that [`write_linker`] gives.
pub fn record(arguments: &[OsString]) -> Result<ExitCode> {
    let ([project, lld], arguments) =
        arguments.split_first_chunk().context("no linker is named")?;
    let project = Path::new(project);
    let cache = format!("--thinlto-cache-dir={}", text(&records(project).join("thinlto")));
    let added = ["--build-id".into(), cache];
    if !Command::new(lld).args(arguments).args(&added).status()?.success() {
        return Ok(ExitCode::FAILURE);
    }

    let given = Arguments::read(arguments).words.into_iter();
    let words: Vec<String> = given.map(|word| word.display().to_string()).chain(added).collect();
    let output = words.windows(2).rfind(|pair| pair[0] == "-o").map_or("a.out", |pair| &pair[1]);
    if let Some(record) = record_of(Path::new(output), project) {
        // The compiler and the build delete their temporary files.
        fs::create_dir_all(&record)?;
        for (index, file) in words.iter().map(|word| named_file(word)).enumerate() {
            let to = kept(&record, index, file);
            if Path::new(file).is_file() && !to.exists() && fs::hard_link(file, &to).is_err() {
                fs::copy(file, &to)?;
            }
        }
        let link = Link { folder: text(&std::env::current_dir()?), words };
        fs::write(record.join("link.json"), serde_json::to_vec(&link)?)?;
    }
    Ok(ExitCode::SUCCESS)
}

/// A copy of a built project, whose binaries can be laid out anew.
pub struct Relinked {
    pub build: Build,
    original: PathBuf,
    /// Each file that the run uses, with the record of its link.
    links: Vec<(PathBuf, PathBuf)>,
}

impl Relinked {
    /// `None` unless the build recorded the link of its binary.
    pub fn new(build: &Build, used: &[PathBuf], copy: &Path) -> Result<Option<Self>> {
        let Some(original) = build.folder.clone() else { return Ok(None) };
        let record = |file: &Path| record_of(file, &original).filter(|record| record.exists());
        if record(&build.binary).is_none() {
            return Ok(None);
        }
        tree::duplicate(&original, copy)?;
        let moved = |file: &PathBuf| copy.join(file.strip_prefix(&original).unwrap_or(file));
        let links = used.iter().filter_map(|file| Some((moved(file), record(file)?))).collect();
        let build = Build {
            binary: moved(&build.binary),
            folder: Some(copy.into()),
            made: build.made.iter().map(moved).collect(),
            ..build.clone()
        };
        Ok(Some(Self { build, original, links }))
    }

    pub fn lay_out(&self, job: &Job, seed: u32) -> Result<()> {
        let copy = self.build.folder.as_deref().map(text).unwrap_or_default();
        let moved = |word: &str| word.replace(&text(&self.original), &copy);
        for (output, record) in &self.links {
            let link: Link = serde_json::from_slice(&fs::read(record.join("link.json"))?)?;
            let folder = PathBuf::from(moved(&link.folder));
            fs::create_dir_all(&folder)?;
            let word = |(index, word): (usize, &String)| {
                let (file, word) = (named_file(word), moved(word));
                let (now, kept) = (moved(file), kept(record, index, file));
                let is_gone = kept.exists() && !folder.join(&now).exists();
                if is_gone { word.replace(&now, &text(&kept)) } else { word }
            };
            let mut lld = job.toolchain.command(&job.toolchain.llvm_tool("ld.lld")?);
            lld.current_dir(&folder).args(link.words.iter().enumerate().map(word));
            run(lld.arg(shuffle_option(seed)).arg("-o").arg(output))
                .context("cannot link it again; --rebuild builds each layout from the start")?;
        }
        Ok(())
    }
}
