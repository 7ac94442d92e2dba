//! The built-in programs, cases and kernels. Their manifests and drivers are part of the binary,
//! and are unpacked into the cache under the hash of their contents.

pub mod archives;
pub mod cases;
pub mod inputs;
mod kernels;

use crate::cache::{Cache, digest};
use crate::manifest::Manifest;
use crate::process::{run, text, which};
use crate::program::{Group, Program, Recipe};
use anyhow::{Context, Result, ensure};
use include_dir::{Dir, File, include_dir};
use serde::Deserialize;
use std::path::{Path, PathBuf};
use std::process::Command;

static PROGRAMS: Dir = include_dir!("$CARGO_MANIFEST_DIR/programs");
static SPEC: Dir = include_dir!("$CARGO_MANIFEST_DIR/spec");
static CASES: Dir = include_dir!("$CARGO_MANIFEST_DIR/cases");
static KERNELS: Dir = include_dir!("$CARGO_MANIFEST_DIR/kernels");
static PINS: Dir = include_dir!("$CARGO_MANIFEST_DIR/sources");

/// The programs that stand in for the nine of Takimoto's paper.
const NINE: [&str; 9] =
    ["bzip2", "expat", "kissat", "lpsolve", "lua", "metis", "pcre2", "sqlite", "zlib"];

/// The tuning programs that are not in `suite`, which keeps the members that it was released with.
const BESIDE_SUITE: [&str; 3] = ["hunspell", "recast", "roxmltree"];

/// The cases in this folder are named by its path. `cases` and the kinds keep their released members.
const EXTRA_CASES: &str = "extra";

pub const SETS: &str = "\
Sets: nine (the C programs), suite (those, one in C++ and one in Rust), tuning (those and three more), \
held-out, training, cases, a kind of case such as sink, all (all of those), \
spec (whole applications), spec-tuning, spec-held-out, kernels, \
or a part of a kernel's name such as sorting, index_of_max or index_of_max/random";

/// A built-in program, case or kernel, not yet unpacked.
pub struct Listing {
    pub name: String,
    pub group: Group,
    pub about: String,
    source: Source,
}

enum Source {
    Program(&'static Dir<'static>, Box<Manifest>),
    Case(&'static Dir<'static>),
    Kernel(kernels::Kernel),
}

/// The group that a manifest asks for, if any.
pub fn group_of(manifest: &Manifest) -> Option<Group> {
    manifest.held_out.then_some(Group::HeldOut).or(manifest.training.then_some(Group::Training))
}

fn manifest_in(folder: &Dir) -> Result<Manifest> {
    let file = folder.get_file(folder.path().join("program.toml"));
    Manifest::parse(file.and_then(File::contents_utf8).unwrap_or_default())
}

pub fn listings() -> Result<Vec<Listing>> {
    let mut listings = Vec::new();
    for folder in PROGRAMS.dirs() {
        let manifest = manifest_in(folder)?;
        let group = group_of(&manifest).unwrap_or(Group::Suite);
        let (name, about) = (text(folder.path()), manifest.about.clone());
        let source = Source::Program(folder, manifest.into());
        listings.push(Listing { name, group, about, source });
    }
    for folder in SPEC.dirs() {
        let manifest = manifest_in(folder)?;
        let group = if manifest.held_out { Group::SpecHeldOut } else { Group::SpecTuning };
        let (name, about) = (format!("spec-{}", text(folder.path())), manifest.about.clone());
        let source = Source::Program(folder, manifest.into());
        listings.push(Listing { name, group, about, source });
    }
    listings.sort_by_key(|listing| (listing.group as u8, !listing.is_in("nine")));
    let mut add =
        |name, group, source| listings.push(Listing { name, group, about: String::new(), source });
    let kinds = CASES.dirs().filter(|kind| kind.path() != Path::new(EXTRA_CASES));
    for folder in kinds.flat_map(Dir::dirs) {
        add(text(folder.path()), Group::Case, Source::Case(folder));
    }
    for kernel in kernels::all()? {
        add(kernel.name(), Group::Kernel, Source::Kernel(kernel));
    }
    Ok(listings)
}

impl Listing {
    fn is_in(&self, set: &str) -> bool {
        match set {
            "all" => self.group != Group::Kernel && !self.is_in("spec"),
            "spec" => self.is_in("spec-tuning") || self.is_in("spec-held-out"),
            "spec-tuning" => self.group == Group::SpecTuning,
            "spec-held-out" => self.group == Group::SpecHeldOut,
            "nine" => NINE.contains(&self.name.as_str()),
            "suite" => self.is_in("tuning") && !BESIDE_SUITE.contains(&self.name.as_str()),
            "tuning" => self.group == Group::Suite,
            "held-out" => self.group == Group::HeldOut,
            "training" => self.group == Group::Training,
            "cases" => self.group == Group::Case,
            "kernels" => self.group == Group::Kernel,
            _ => format!("/{}/", self.name).contains(&format!("/{set}/")),
        }
    }

    fn load(&self, cache: &Cache) -> Result<Program> {
        let name = self.name.clone();
        let with_header =
            |folder: &'static Dir| unpack(folder.files().chain(PROGRAMS.files()), cache);
        match &self.source {
            Source::Program(folder, manifest) => {
                let (manifest, here) = (Manifest::clone(manifest), with_header(folder)?);
                // One download that fails must not cost the user the other programs.
                Ok(match Program::new(name.clone(), manifest, here, true, cache) {
                    Ok(program) => Program { group: self.group, ..program },
                    Err(error) => Program::missing(name, self.group, format!("{error:#}")),
                })
            }
            Source::Case(folder) => cases::load(name, unpack(folder.files(), cache)?, true)
                .context("a built-in case has no source"),
            Source::Kernel(kernel) => kernel.load(with_header(&KERNELS)?),
        }
    }
}

/// Fails if the sources of some programs could not be had. The others have been measured by then.
pub fn check_complete(programs: &[Program]) -> Result<()> {
    let missing = programs.iter().filter_map(|program| match &program.recipe {
        Recipe::Missing(reason) => Some(format!("{}: {reason}", program.name)),
        _ => None,
    });
    let missing = Vec::from_iter(missing);
    ensure!(missing.is_empty(), missing.join("\n"));
    Ok(())
}

/// The programs that `names` choose: built-in ones, sets of them, paths of manifests, and
/// folders of cases.
pub fn select<S: AsRef<str>>(names: &[S], cache: &Cache) -> Result<Vec<Program>> {
    let listings = listings()?;
    let mut programs: Vec<Program> = Vec::new();
    for argument in names.iter().map(AsRef::as_ref) {
        let is_path = |name: &str| name.ends_with(".toml") || Path::new(name).is_file();
        let names = if Path::new(argument).exists() {
            vec![argument]
        } else {
            argument.split(',').collect()
        };
        for name in names {
            let chosen: Vec<_> = listings.iter().filter(|listing| listing.is_in(name)).collect();
            if chosen.is_empty() && Path::new(name).is_dir() {
                programs.extend(cases::find(Path::new(name))?);
            } else if chosen.is_empty() {
                ensure!(
                    is_path(name),
                    "`{name}` is neither a manifest file nor one of the programs that `dde-bench list` shows"
                );
                programs.push(Program::load(Path::new(name), cache)?);
            }
            for listing in chosen {
                if !programs.iter().any(|known| known.built_in && known.name == listing.name) {
                    programs.push(listing.load(cache)?);
                }
            }
        }
    }
    Ok(programs)
}

fn unpack(files: impl Iterator<Item = &'static File<'static>>, cache: &Cache) -> Result<PathBuf> {
    // The workloads stay out, so that a new one does not rebuild the driver.
    let files: Vec<_> = files
        .filter_map(|file| Some((file.path().file_name()?.to_str()?, file.contents())))
        .filter(|(name, _)| !["program.toml", "rounds.toml"].contains(name))
        .collect();
    let key: Vec<_> = files.iter().map(|(name, bytes)| (name, digest(bytes))).collect();
    let write = |folder: &Path| {
        files.iter().try_for_each(|(name, bytes)| std::fs::write(folder.join(name), bytes))
    };
    Ok(cache.entry("suite", key, |folder| Ok(write(folder)?))?.0)
}

/// Where cargo has unpacked one of the pinned crates. Downloads it if need be.
pub fn package_folder(name: &str, cache: &Cache) -> Result<PathBuf> {
    #[derive(Deserialize)]
    struct Metadata {
        packages: Vec<Package>,
    }
    #[derive(Deserialize)]
    struct Package {
        name: String,
        manifest_path: PathBuf,
    }

    let pins = unpack(PINS.files(), cache)?;
    let ask_cargo = || -> Result<PathBuf> {
        let cargo = which("cargo")
            .or_else(|| which(&text(&std::env::home_dir()?.join(".cargo/bin/cargo"))))
            .context("cargo downloads the built-in programs, and it is not installed")?;
        let output = run(Command::new(cargo)
            .args(["metadata", "--format-version=1", "--features", name])
            .current_dir(&pins))?;
        let metadata: Metadata = serde_json::from_slice(&output.stdout)?;
        let package = metadata.packages.into_iter().find(|package| package.name == name);
        Ok(package.context("it is not pinned")?.manifest_path.with_file_name(""))
    };
    let find = || ask_cargo().with_context(|| format!("cannot get the crate {name}"));
    let (_, folder) = cache.entry("packages", (&pins, name), |_| find())?;
    // Cargo deletes sources that it has not used for some time.
    if folder.exists() { Ok(folder) } else { find() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn manifests(set: &str) -> Vec<Manifest> {
        let listings = listings().unwrap().into_iter();
        listings
            .filter(|listing| listing.is_in(set))
            .filter_map(|listing| match listing.source {
                Source::Program(_, manifest) => Some(*manifest),
                _ => None,
            })
            .collect()
    }

    #[test]
    fn the_released_sets_keep_their_size() {
        assert_eq!(listings().unwrap().iter().filter(|it| it.is_in("cases")).count(), 24);
        assert_eq!(manifests("nine").len(), 9);
        assert_eq!(manifests("suite").len(), 11);
        assert_eq!(manifests("tuning").len(), 11 + BESIDE_SUITE.len());
    }

    #[test]
    fn the_held_out_set_covers_three_languages() {
        let held_out = manifests("held-out");
        assert!(held_out.len() >= 12);
        for ending in [".c", ".cpp", ".rs"] {
            let is_in_language = |manifest: &&Manifest| {
                manifest.sources.split().unwrap().iter().any(|file| file.ends_with(ending))
            };
            assert!(held_out.iter().filter(is_in_language).count() >= 3, "{ending}");
        }
    }

    #[test]
    fn spec_has_two_halves_and_changes_no_other_set() {
        assert_eq!([manifests("spec-tuning").len(), manifests("spec-held-out").len()], [5, 5]);
        assert_eq!([manifests("all").len(), manifests("bzip2").len()], [48, 1]);
    }

    #[test]
    fn each_program_has_a_pinned_crate_of_its_own() {
        let pins = PINS.get_file("Cargo.toml").and_then(File::contents_utf8).unwrap();
        let mut pins: toml::Table = toml::from_str(pins).unwrap();
        let pins = pins["dependencies"].as_table_mut().unwrap();
        for name in manifests("all").into_iter().filter_map(|manifest| manifest.package) {
            let pin = pins
                .remove(&name)
                .unwrap_or_else(|| panic!("{name} is not pinned, or is used twice"));
            assert!(pin["version"].as_str().unwrap().starts_with('='), "{name}");
        }
        assert!(pins.is_empty(), "no program uses {pins:?}");
    }
}
