//! A program ready to measure: its manifest with every file found.

use crate::cache::Cache;
use crate::manifest::{Manifest, Run, RustLibrary, Workload};
use crate::process::{quoted, text};
use crate::suite::{self, inputs::Input};
use crate::tree;
use anyhow::{Context, Result, bail, ensure};
use regex_lite::Regex;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

/// Programs are averaged only with others of their group.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Group {
    Suite,
    HeldOut,
    Training,
    Own,
    Case,
    Kernel,
    SpecTuning,
    SpecHeldOut,
}

#[derive(Clone)]
pub struct Sources {
    pub files: Vec<PathBuf>,
    /// Built with plain `-O2` under every configuration: the driver of a case or a kernel.
    pub fixed: Vec<PathBuf>,
    pub flags: Vec<String>,
    pub libs: Vec<String>,
}

#[derive(Clone)]
pub enum Recipe {
    Clike(Sources),
    Rust {
        main: PathBuf,
        libraries: Vec<RustLibrary>,
        flags: Vec<String>,
    },
    Command {
        build: String,
        binary: Option<String>,
    },
    /// The configurations bring the binaries.
    Given,
    /// Its sources could not be had, for this reason.
    Missing(String),
}

#[derive(Clone)]
pub struct Program {
    pub name: String,
    pub group: Group,
    /// Whether its files are immutable, so that their paths stand for their contents.
    pub built_in: bool,
    /// The manifest's folder.
    pub here: PathBuf,
    /// The folder that it is compiled in.
    pub root: PathBuf,
    pub recipe: Recipe,
    pub run: Run,
    pub input: Option<Input>,
    /// Selects the lines of output that must match.
    pub compare: Option<Regex>,
}

pub fn is_cxx(file: &Path) -> bool {
    ["cc", "cpp", "cxx", "c++", "C"].iter().any(|ending| has_extension(file, ending))
}

fn has_extension(file: &Path, extension: &str) -> bool {
    file.extension().is_some_and(|found| found == extension)
}

impl Program {
    /// Loads a user's manifest.
    pub fn load(path: &Path, cache: &Cache) -> Result<Self> {
        let load = || {
            let manifest = Manifest::read(path)?;
            let path = std::path::absolute(path)?;
            let here = path.with_file_name("").canonicalize()?;
            let generic = path.file_stem().is_some_and(|stem| stem == "program");
            let name = if generic { here.file_name() } else { path.file_stem() };
            Self::new(text(Path::new(name.unwrap_or_default())), manifest, here, false, cache)
        };
        load().with_context(|| format!("in the manifest {}", path.display()))
    }

    pub fn new(
        name: String,
        manifest: Manifest,
        here: PathBuf,
        built_in: bool,
        cache: &Cache,
    ) -> Result<Self> {
        let base = match &manifest.package {
            Some(package) => suite::package_folder(package, cache)?,
            None if manifest.archives.is_empty() => here.clone(),
            None => suite::archives::folder(&manifest.archives, cache)?,
        };
        let root = base.join(manifest.root.as_deref().unwrap_or(".").replace('\\', "/"));
        let root = root
            .canonicalize()
            .with_context(|| format!("cannot open `root`, {}", root.display()))?;
        let compare = manifest.compare.as_deref().map(Regex::new).transpose();
        let program = Self {
            name: manifest.name.clone().filter(|name| !name.is_empty()).unwrap_or(name),
            group: suite::group_of(&manifest).unwrap_or(if built_in {
                Group::Suite
            } else {
                Group::Own
            }),
            built_in,
            recipe: recipe(&manifest, &here, &root, built_in)?,
            here,
            root,
            run: manifest.run.unwrap_or(Run::Always("{binary}".into())),
            input: manifest.input,
            compare: compare.context("`compare` is not a regular expression")?,
        };
        for workload in [Workload::Small, Workload::Full, Workload::Train] {
            program.check_run(program.run.command(workload))?;
        }
        Ok(program)
    }

    pub fn missing(name: String, group: Group, reason: String) -> Self {
        Self {
            name,
            group,
            built_in: true,
            here: PathBuf::new(),
            root: PathBuf::new(),
            recipe: Recipe::Missing(reason),
            run: Run::Always(String::new()),
            input: None,
            compare: None,
        }
    }

    /// What stands for its files in a key of the cache.
    pub fn contents(&self, cache: &Cache) -> Result<String> {
        if self.built_in { Ok(text(&self.root)) } else { tree::digest(&self.root, cache) }
    }

    fn check_run(&self, command: &str) -> Result<()> {
        ensure!(!command.trim().is_empty(), "the run command is empty");
        ensure!(shlex::split(command).is_some(), "a quote is not closed in `{command}`");
        ensure!(
            self.input.is_some() || !command.contains("{input}"),
            "`{{input}}` needs the key `input`"
        );
        ensure!(
            command.contains("{binary}") || matches!(self.recipe, Recipe::Command { .. }),
            "the run command `{command}` must name the built program as `{{binary}}`"
        );
        Ok(())
    }

    /// The shell command that runs `binary` on a workload.
    pub fn run_line(&self, binary: &Path, workload: Workload, cache: &Cache) -> Result<String> {
        let input = self.input.as_ref().map(|input| input.file(workload, cache)).transpose()?;
        let places = [
            ("{binary}", binary),
            ("{here}", &self.here),
            ("{root}", &self.root),
            ("{input}", &input.unwrap_or_default()),
        ];
        let line = self.run.command(workload).trim().to_owned();
        Ok(places.iter().fold(line, |line, (name, path)| line.replace(name, &quoted(&text(path)))))
    }
}

fn recipe(manifest: &Manifest, here: &Path, root: &Path, built_in: bool) -> Result<Recipe> {
    if let Some(build) = &manifest.build {
        let build = build.replace("{here}", &quoted(&text(here)));
        return Ok(Recipe::Command { build, binary: manifest.binary.clone() });
    }
    if manifest.sources.split()?.is_empty() {
        return Ok(Recipe::Given);
    }
    let placed = |words: Vec<String>| -> Vec<_> {
        words.iter().map(|word| word.replace("{here}", &text(here))).collect()
    };
    let (files, mut flags) =
        (source_files(manifest, here, root)?, placed(manifest.flags.expand(root)?));
    if files.iter().any(|file| has_extension(file, "rs")) {
        let [main] = &files[..] else {
            bail!("for Rust, `sources` names one file: the root of the binary crate");
        };
        return Ok(Recipe::Rust {
            main: main.clone(),
            libraries: manifest.rust_libraries.clone(),
            flags,
        });
    }
    let known =
        |file: &&PathBuf| is_cxx(file) || ["c", "s", "S"].iter().any(|e| has_extension(file, e));
    if let Some(file) = files.iter().find(|file| !known(file)) {
        bail!("{} is not a C, C++, assembly or Rust source file", file.display());
    }
    if built_in {
        // The suite has to build cleanly with compilers newer than its sources.
        flags.push("-w".into());
    }
    Ok(Recipe::Clike(Sources {
        files,
        fixed: Vec::new(),
        flags,
        libs: placed(manifest.libs.expand(root)?),
    }))
}

/// Expands `sources`. Files under `root` stay relative to it, as they are in a project's own build.
fn source_files(manifest: &Manifest, here: &Path, root: &Path) -> Result<Vec<PathBuf>> {
    let patterns = |words: Vec<String>| words.into_iter().map(|word| word.replace('\\', "/"));
    let excluded = patterns(manifest.exclude.split()?)
        .map(|word| glob::Pattern::new(&word).with_context(|| format!("in the pattern `{word}`")))
        .collect::<Result<Vec<_>>>()?;
    let escaped = |folder: &Path| glob::Pattern::escape(&text(folder));
    let mut files = Vec::new();
    for word in patterns(manifest.sources.split()?) {
        let pattern = Path::new(&escaped(root)).join(word.replace("{here}", &escaped(here)));
        let found =
            glob::glob(&text(&pattern)).with_context(|| format!("in the pattern `{word}`"))?;
        let found = found.collect::<Result<Vec<_>, _>>()?;
        ensure!(!found.is_empty(), "no file in {} matches the source `{word}`", root.display());
        for file in &found {
            let file = file.strip_prefix(root).unwrap_or(file).to_owned();
            let name = Path::new(file.file_name().unwrap_or_default());
            let is_excluded =
                excluded.iter().any(|p| p.matches_path(&file) || p.matches_path(name));
            if !is_excluded && !files.contains(&file) {
                files.push(file);
            }
        }
    }
    ensure!(!files.is_empty(), "`exclude` leaves no source file");
    Ok(files)
}
