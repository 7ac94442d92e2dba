//! Tests the tests: takes one legality check at a time out of a copy of the plugin, and expects
//! the generator, the crossing matrix or the lit tests to notice.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, anyhow, ensure};
use serde::Deserialize;

use crate::compiled::source::Program;
use crate::generated::first_failure;
use crate::tools::{Toolchain, pipe};
use crate::{compiled, matrix};

const FORMAT_VERSION: u32 = 1;
/// What the copy leaves out.
const NOT_SOURCE: [&str; 2] = ["target", ".git"];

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
    /// Do not try the lit tests on the mutants that survive the generator
    #[arg(long)]
    no_lit: bool,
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
    /// The pipelines to run on the crossing matrix, for the mutants that survive the generator.
    #[serde(default)]
    matrix: Vec<String>,
    /// The folders or files under `tests/lit/` for the mutants that survive the generator. The
    /// default is the folder that is named after the list, less any `dde-`.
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
            list.mutants.iter().try_for_each(|mutant| mutant.applied(root).map(drop))?;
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
    fn new(root: &'a Path, toolchain: &Toolchain) -> Result<Self> {
        ensure!(
            toolchain.llvm == Toolchain::DEFAULT_LLVM,
            "mutants are built for LLVM {}",
            Toolchain::DEFAULT_LLVM
        );
        let base = std::path::absolute(root.join("target/mutate"))?;
        let (sources, target) = (base.join("sources"), base.join("target"));
        let toolchain = Toolchain { plugin: Some(target.join("debug/libdde.so")), ..*toolchain };
        Ok(Self { root, sources, target, toolchain })
    }

    fn build(&self, mutant: Option<&Mutant>) -> Result<()> {
        mirror(self.root, &self.sources)?;
        if let Some(mutant) = mutant {
            fs::write(self.sources.join(&mutant.file), mutant.applied(self.root)?)?;
        }
        let mut cargo = Command::new("cargo");
        cargo.current_dir(&self.sources).env("CARGO_TARGET_DIR", &self.target);
        // A mutant leaves code unused, and the warnings would hide an error.
        let built =
            cargo.args(["rustc", "--quiet", "--package=dde", "--lib", "--", "--cap-lints=allow"]);
        pipe(built, "")?.map(drop).map_err(|complaint| anyhow!("it does not build: {complaint}"))
    }

    /// The first cell that goes wrong, with the pipeline that makes it so.
    fn wrong_cell(&self, list: &List, cells: &[Program]) -> Result<Option<(Program, String)>> {
        if list.matrix.is_empty() || cells.is_empty() {
            return Ok(None);
        }
        compiled::first_failure(&self.toolchain, cells, &list.matrix)
    }

    fn passes_lit_tests(&self, list: &List) -> Result<bool> {
        for filter in &list.lit {
            let mut cargo = Command::new("cargo");
            cargo
                .current_dir(self.root)
                .envs(self.toolchain.plugin.iter().map(|plugin| ("DDE_PLUGIN", plugin)));
            cargo.args(["test", "--quiet", "--package=dde-tests", "--test=lit", filter]);
            if pipe(&mut cargo, "")?.is_err() {
                return Ok(false);
            }
        }
        Ok(true)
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

/// Tells whether every mutant was caught.
pub fn run(toolchain: &Toolchain, options: &Options) -> Result<bool> {
    let root = &options.root;
    let named =
        options.lists.iter().map(|name| root.join(format!("tests/fuzz/mutants/{name}.toml")));
    let paths = if options.lists.is_empty() { List::all(root)? } else { named.collect() };
    let lists = paths.iter().map(|path| List::read(path, root)).collect::<Result<Vec<_>>>()?;
    let workshop = Workshop::new(root, toolchain)?;
    let mut all_caught = true;
    for (path, list) in paths.iter().zip(&lists) {
        println!("{}", path.display());
        all_caught &= try_list(&workshop, list, options)?;
    }
    Ok(all_caught)
}

fn try_list(workshop: &Workshop, list: &List, options: &Options) -> Result<bool> {
    let is_wanted = |mutant: &&Mutant| {
        options.matching.as_ref().is_none_or(|text| mutant.removes.contains(text))
    };
    let (mut by_generator, mut by_lit, mut missed, mut functions_used) = (0, 0, 0, 0);
    let mut cells_used = Vec::new();
    for mutant in list.mutants.iter().filter(is_wanted) {
        let outcome = if let Err(error) = workshop.build(Some(mutant)) {
            missed += 1;
            format!("BROKEN: {error:#}")
        } else if let Some((pipeline, fault, seed)) =
            first_failure(&workshop.toolchain, &list.passes, options.count)?
        {
            by_generator += 1;
            functions_used = functions_used.max(seed + 1);
            format!("caught: {fault:?} of {pipeline} at seed {seed}")
        } else if let Some((cell, pipeline)) =
            workshop.wrong_cell(list, &matrix::cells(&mutant.cells)?)?
        {
            let outcome = format!("caught: {pipeline} on {}", cell.name);
            cells_used.push(cell);
            outcome
        } else if !options.no_lit && !workshop.passes_lit_tests(list)? {
            by_lit += 1;
            "caught by the lit tests".into()
        } else {
            missed += 1;
            "SURVIVES".into()
        };
        println!("  {}: {outcome}", mutant.removes);
    }

    // A catch counts only if the same tests pass without the mutation.
    workshop.build(None)?;
    if let Some((pipeline, fault, seed)) =
        first_failure(&workshop.toolchain, &list.passes, functions_used)?
    {
        anyhow::bail!(
            "the catches are void: with no mutation there is a {fault:?} of {pipeline} at seed {seed}"
        );
    }
    if let Some((cell, pipeline)) = workshop.wrong_cell(list, &cells_used)? {
        anyhow::bail!("the catches are void: with no mutation {pipeline} fails on {}", cell.name);
    }
    ensure!(
        by_lit == 0 || workshop.passes_lit_tests(list)?,
        "the catches are void: the lit tests fail with no mutation"
    );
    println!(
        "  {by_generator} caught by the generator, {} by the matrix, {by_lit} by the lit tests, \
         {missed} not caught",
        cells_used.len()
    );
    Ok(missed == 0)
}
