//! Tests the tests: takes one legality check at a time out of a copy of the plugin, and expects
//! the generator, the crossing matrix or the lit tests to notice. Each catch is kept on disk at
//! once, so a run that was stopped goes on where it was.

use std::collections::BTreeSet;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

use anyhow::{Context, Result, anyhow, ensure};
use serde::Deserialize;

use crate::generated::first_failure;
use crate::tools::{Outcome, Toolchain, pipe};
use crate::{compiled, matrix};

const FORMAT_VERSION: u32 = 1;
const PLUGIN: &str = "debug/libdde.so";
/// What the copy leaves out.
const NOT_SOURCE: [&str; 2] = ["target", ".git"];
/// So many generated functions take less time than a folder of lit tests.
const FIRST_FUNCTIONS: u64 = 200;

#[derive(Clone, Debug, clap::Args)]
pub struct Options {
    /// The lists to try, by name, such as `lcm` for tests/fuzz/mutants/lcm.toml [default: all]
    lists: Vec<String>,
    /// Try only the mutants whose description holds this text
    #[arg(long, value_name = "TEXT")]
    matching: Option<String>,
    /// How many generated functions a mutant has to survive
    #[arg(short = 'n', long, default_value_t = 10_000)]
    count: u64,
    /// Do not try the lit tests
    #[arg(long)]
    no_lit: bool,
    /// How many mutants to try at once; each job has a build of its own in target/mutate
    #[arg(short, long, value_name = "N", default_value = "1")]
    jobs: NonZeroUsize,
    /// Forget earlier runs. Otherwise a mutant stays caught until its file changes
    #[arg(long)]
    fresh: bool,
    /// The root of the repository
    #[arg(long, default_value = ".")]
    root: PathBuf,
}

/// A file in `tests/fuzz/mutants/`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct List {
    version: u32,
    /// The pipelines to run.
    passes: Vec<String>,
    /// The pipelines to run on the crossing matrix.
    #[serde(default)]
    matrix: Vec<String>,
    /// The folders or files under `tests/lit/` to run. The default is the folder that is named
    /// after the list, less any `dde-`.
    #[serde(default)]
    lit: Vec<String>,
    #[serde(rename = "mutant")]
    pub mutants: Vec<Mutant>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mutant {
    /// The check that it takes out, in words.
    removes: String,
    file: PathBuf,
    /// If given, it meets only the cells whose name holds each of these texts.
    #[serde(default)]
    cells: Vec<String>,
    find: String,
    replace: String,
}

impl List {
    /// The files of all lists, in order.
    pub fn all(root: &Path) -> Result<Vec<PathBuf>> {
        let directory = root.join("tests/fuzz/mutants");
        let entries = fs::read_dir(&directory)
            .with_context(|| format!("cannot read {}", directory.display()))?;
        let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
        paths.sort();
        Ok(paths)
    }

    /// Reads a list, and checks that each of its mutants applies to the sources under `root`.
    pub fn read(path: &Path, root: &Path) -> Result<Self> {
        let list = Self::parse(path)?;
        for mutant in &list.mutants {
            mutant.applied(root).with_context(|| format!("in {}", path.display()))?;
        }
        Ok(list)
    }

    fn parse(path: &Path) -> Result<Self> {
        let read = || {
            let mut list: Self = toml::from_str(&fs::read_to_string(path)?)?;
            if list.lit.is_empty() {
                let name = path.file_stem().unwrap_or_default().to_string_lossy();
                list.lit.push(format!("{}/", name.trim_start_matches("dde-")));
            }
            ensure!(
                list.version == FORMAT_VERSION,
                "its version is {}, not {FORMAT_VERSION}",
                list.version
            );
            ensure!(!list.passes.is_empty(), "it names no pass");
            Ok(list)
        };
        read().with_context(|| format!("in {}", path.display()))
    }
}

impl Mutant {
    /// The mutated text of its file.
    fn applied(&self, root: &Path) -> Result<String> {
        let (file, removes) = (self.file.display(), &self.removes);
        let text = fs::read_to_string(root.join(&self.file))
            .with_context(|| format!("cannot read {file}"))?;
        let places = text.matches(&self.find).count();
        ensure!(places == 1, "the text of \"{removes}\" occurs {places} times in {file}, not once");
        Ok(text.replace(&self.find, &self.replace))
    }
}

/// A copy of the repository. It stays under `target/`, so that later builds are incremental.
struct Workshop<'a> {
    root: &'a Path,
    sources: PathBuf,
    target: PathBuf,
    toolchain: Toolchain,
}

impl<'a> Workshop<'a> {
    fn new(root: &'a Path, toolchain: &Toolchain, job: usize) -> Result<Self> {
        ensure!(
            toolchain.llvm == Toolchain::DEFAULT_LLVM,
            "mutants are built for LLVM {}",
            Toolchain::DEFAULT_LLVM
        );
        let base = std::path::absolute(root.join(format!("target/mutate/{job}")))?;
        let (sources, target) = (base.join("sources"), base.join("target"));
        let toolchain = Toolchain { plugin: Some(target.join(PLUGIN)), ..*toolchain };
        Ok(Self { root, sources, target, toolchain })
    }

    fn build(&self, mutant: Option<&Mutant>) -> Result<()> {
        mirror(self.root, &self.sources)?;
        if let Some(mutant) = mutant {
            fs::write(self.sources.join(&mutant.file), mutant.applied(self.root)?)?;
        }
        let mut cargo = Command::new("cargo");
        cargo.current_dir(&self.sources).env("CARGO_TARGET_DIR", &self.target);
        cargo.env("CARGO_INCREMENTAL", "1");
        // A mutant leaves code unused, and the warnings would hide an error.
        let built =
            cargo.args(["rustc", "--quiet", "--package=dde", "--lib", "--", "--cap-lints=allow"]);
        pipe(built, "")?.map(drop).map_err(|complaint| anyhow!("it does not build: {complaint}"))
    }
}

/// Makes `to` a copy of `from`, and touches only the files that differ.
fn mirror(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(to)? {
        let entry = entry?;
        if !from.join(entry.file_name()).exists() {
            if entry.path().is_dir() {
                fs::remove_dir_all(entry.path())?
            } else {
                fs::remove_file(entry.path())?
            }
        }
    }
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (source, copy) = (entry.path(), to.join(entry.file_name()));
        if NOT_SOURCE.iter().any(|name| entry.file_name() == *name) {
            continue;
        }
        if source.is_dir() {
            mirror(&source, &copy)?;
        } else if fs::read(&source).ok() != fs::read(&copy).ok() {
            fs::write(copy, fs::read(source)?)?;
        }
    }
    Ok(())
}

/// What the jobs of a run share.
struct Run<'a> {
    options: &'a Options,
    /// The plugin with no mutation. A catch counts only if the same test passes with it.
    control: Toolchain,
    /// The lit filters that are known to pass with it.
    sound_filters: Mutex<BTreeSet<String>>,
    /// Holds a file for each mutant that was caught.
    journal: PathBuf,
}

impl<'a> Run<'a> {
    fn new(toolchain: &Toolchain, options: &'a Options) -> Result<Self> {
        let base = std::path::absolute(options.root.join("target/mutate"))?;
        let (journal, plugin) = (base.join("caught"), base.join("libdde.so"));
        if options.fresh && journal.exists() {
            fs::remove_dir_all(&journal)?;
        }
        fs::create_dir_all(&journal)?;
        let workshop = Workshop::new(&options.root, toolchain, 0)?;
        workshop.build(None)?;
        fs::copy(workshop.target.join(PLUGIN), &plugin)?;
        let control = Toolchain { plugin: Some(plugin), ..*toolchain };
        Ok(Self { options, control, sound_filters: Mutex::default(), journal })
    }

    /// How the mutant was caught, now or in an earlier run. The inner error says why it was not.
    fn try_mutant(&self, workshop: &Workshop, list: &List, mutant: &Mutant) -> Result<Outcome> {
        let broken = |error| Ok(Err(format!("BROKEN: {error:#}")));
        let mut hasher = DefaultHasher::new();
        match mutant.applied(workshop.root) {
            Ok(text) => (text, &list.passes, self.options.no_lit).hash(&mut hasher),
            Err(error) => return broken(error),
        }
        let entry = self.journal.join(format!("{:016x}", hasher.finish()));
        if let Ok(catch) = fs::read_to_string(&entry) {
            return Ok(Ok(format!("caught earlier: {catch}")));
        }
        if let Err(error) = workshop.build(Some(mutant)) {
            return broken(error);
        }
        let Some(catch) = self.first_catch(&workshop.toolchain, list, mutant)? else {
            return Ok(Err("SURVIVES".into()));
        };
        fs::write(entry, &catch)?;
        Ok(Ok(format!("caught: {catch}")))
    }

    /// Runs the tests from the cheapest to the dearest.
    fn first_catch(&self, mutated: &Toolchain, list: &List, mutant: &Mutant) -> Result<Catch> {
        let count = self.options.count;
        let tests: [&dyn Fn() -> Result<Catch>; 4] = [
            &|| self.by_generator(mutated, list, count.min(FIRST_FUNCTIONS)),
            &|| self.by_lit(mutated, list),
            &|| self.by_matrix(mutated, list, mutant),
            &|| self.by_generator(mutated, list, count),
        ];
        tests.iter().find_map(|test| test().transpose()).transpose()
    }

    fn by_generator(&self, mutated: &Toolchain, list: &List, count: u64) -> Result<Catch> {
        let Some((pipeline, fault, seed)) = first_failure(mutated, &list.passes, count)? else {
            return Ok(None);
        };
        let control = first_failure(&self.control, std::slice::from_ref(&pipeline), seed + 1)?;
        ensure!(control.is_none(), "{pipeline} fails by seed {seed} with no mutation");
        Ok(Some(format!("{fault:?} of {pipeline} at seed {seed}")))
    }

    fn by_matrix(&self, mutated: &Toolchain, list: &List, mutant: &Mutant) -> Result<Catch> {
        let cells = matrix::cells(&mutant.cells)?;
        if list.matrix.is_empty() || cells.is_empty() {
            return Ok(None);
        }
        let Some((cell, pipeline)) = compiled::first_failure(mutated, &cells, &list.matrix)? else {
            return Ok(None);
        };
        let catch = format!("{pipeline} on {}", cell.name);
        let control = compiled::first_failure(&self.control, &[cell], &[pipeline])?;
        ensure!(control.is_none(), "{catch} fails with no mutation");
        Ok(Some(catch))
    }

    fn by_lit(&self, mutated: &Toolchain, list: &List) -> Result<Catch> {
        for filter in &list.lit {
            if self.options.no_lit || self.run_lit(mutated, filter)?.is_ok() {
                continue;
            }
            let mut sound = self.sound_filters.lock().expect("no job panics");
            if !sound.contains(filter) {
                let control = self.run_lit(&self.control, filter)?;
                ensure!(control.is_ok(), "the lit tests `{filter}` fail with no mutation");
                sound.insert(filter.clone());
            }
            return Ok(Some(format!("the lit tests `{filter}`")));
        }
        Ok(None)
    }

    fn run_lit(&self, toolchain: &Toolchain, filter: &str) -> Result<Outcome> {
        let mut cargo = Command::new("cargo");
        cargo.current_dir(&self.options.root);
        cargo.envs(toolchain.plugin.iter().map(|plugin| ("DDE_PLUGIN", plugin)));
        pipe(cargo.args(["test", "--quiet", "--package=dde-tests", "--test=lit", filter]), "")
    }
}

/// The test that noticed a mutant, in words.
type Catch = Option<String>;

/// Tells whether every mutant was caught.
pub fn run(toolchain: &Toolchain, options: &Options) -> Result<bool> {
    let root = &options.root;
    let named =
        options.lists.iter().map(|name| root.join(format!("tests/fuzz/mutants/{name}.toml")));
    let paths = if options.lists.is_empty() { List::all(root)? } else { named.collect() };
    let lists = paths.iter().map(|path| List::parse(path)).collect::<Result<Vec<_>>>()?;
    let mut mutants = Vec::new();
    for (path, list) in paths.iter().zip(&lists) {
        let name = path.file_stem().unwrap_or_default();
        mutants.extend(list.mutants.iter().map(|mutant| (name, list, mutant)));
    }
    let wanted = options.matching.as_deref().unwrap_or_default();
    mutants.retain(|(.., mutant)| mutant.removes.contains(wanted));
    ensure!(!mutants.is_empty(), "no mutant's description holds `{wanted}`");

    let run = &Run::new(toolchain, options)?;
    let queue = &Mutex::new(mutants.iter());
    let next = || queue.lock().expect("no job panics").next();
    let work = |job| -> Result<usize> {
        let (workshop, mut missed) = (Workshop::new(root, toolchain, job)?, 0);
        while let Some((name, list, mutant)) = next() {
            let outcome = run.try_mutant(&workshop, list, mutant)?;
            missed += usize::from(outcome.is_err());
            let (Ok(said) | Err(said)) = outcome;
            println!("{}: {}: {said}", name.display(), mutant.removes);
        }
        Ok(missed)
    };
    let missed: usize = std::thread::scope(|scope| {
        let jobs: Vec<_> =
            (0..options.jobs.get()).map(|job| scope.spawn(move || work(job))).collect();
        jobs.into_iter().map(|job| job.join().expect("no job panics")).sum::<Result<_>>()
    })?;
    println!("{} caught, {missed} not caught", mutants.len() - missed);
    Ok(missed == 0)
}
