//! A project, and the ways to build it.

use anyhow::{Context, Result};
use dde_bench::cache::Cache;
use dde_bench::{suite, tree};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// With these, a pass makes a change that gains little or nothing.
const NO_PRICES: &str = "shared.least-gain=0;shared.size=0;shared.split-edge=0;shared.spill=0;\
    sinking.copy-share=0;sinking.new-block=0;promotion.test=0;promotion.flag=0;promotion.most-blocks=1000;\
    constants.least-saved=0;constants.least-saved-per-jump=0;widening.least-gain=0;widening.least-share=0;\
    combine.largest-function=2000;combine.least-share=0;combine.least-share-of-run=0;reuse.flag-test=0;\
    reuse.least-available=0;regions.most-copied=500;nesting.most-copied=100;remat.rare-share=1;\
    branches.misprediction=0;branches.branch=0;branches.nesting=0;cold.share-of-calls=0;\
    pressure.scratch-registers=0;layout.tight-share=101";

/// One table of `projects.toml`, whose first lines explain the keys.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Project {
    #[serde(default)]
    archives: Vec<String>,
    #[serde(rename = "crate")]
    package: Option<String>,
    folder: Option<PathBuf>,
    #[serde(default)]
    pub needs: Vec<String>,
    #[serde(default)]
    pub also: Vec<Variant>,
    pub build: String,
    pub test: String,
    #[serde(default)]
    pub quick: String,
    #[serde(default)]
    pub selects: bool,
    pub passed: String,
    pub failed: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Variant {
    /// -O2
    Default,
    /// -O3 -flto
    Lto,
    /// -O2, with every pass, and their cost models off
    NoCost,
}

impl Variant {
    pub fn flags(self) -> &'static str {
        if self == Self::Lto { "-O3 -flto" } else { "-O2" }
    }

    pub fn name(self) -> &'static str {
        if self == Self::NoCost { "-O2, no cost" } else { self.flags() }
    }

    /// The value of `DDE_PASSES`.
    pub fn passes(self, limit: Option<usize>) -> String {
        let limit = limit.map(|limit| format!("limit={limit}")).unwrap_or_default();
        match self {
            Self::NoCost => format!("dde-set<{NO_PRICES}>,dde<all;no-cost;{limit}>"),
            _ => format!("dde<{limit}>"),
        }
    }
}

pub fn read(path: &Path) -> Result<BTreeMap<String, Project>> {
    let read = || -> Result<_> { Ok(toml::from_str(&std::fs::read_to_string(path)?)?) };
    let mut projects: BTreeMap<_, Project> =
        read().with_context(|| format!("in {}", path.display()))?;
    for folder in projects.values_mut().filter_map(|project| project.folder.as_mut()) {
        *folder = path.with_file_name("").join(&folder).canonicalize()?;
    }
    Ok(projects)
}

impl Project {
    /// Its folder, and what stands for the contents. Downloads it if need be.
    pub fn sources(&self, cache: &Cache) -> Result<(PathBuf, String)> {
        Ok(match (&self.folder, &self.package, &self.archives[..]) {
            (Some(folder), ..) => (folder.clone(), tree::digest(folder, cache)?),
            (_, Some(package), _) => (suite::package_folder(package, cache)?, String::new()),
            (.., [only]) => {
                (suite::archives::folder(&self.archives, cache)?.join(only), String::new())
            }
            _ => (suite::archives::folder(&self.archives, cache)?, String::new()),
        })
    }
}
