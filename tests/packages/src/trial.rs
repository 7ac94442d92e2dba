//! One build of a project, and one run of its tests. Each is an entry of the cache, so a check that was
//! stopped goes on where it was.

use crate::project::{Project, Variant};
use anyhow::Result;
use dde_bench::cache::Cache;
use dde_bench::process::run_within;
use dde_bench::tree;
use regex_lite::RegexBuilder;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// These count as tests, so that a failure which no line names is seen too.
pub const BUILD: &str = "(the build)";
pub const EXIT: &str = "(the suite's exit status)";

/// What all trials share.
pub struct Site {
    pub cache: Cache,
    /// The hash of the plugin that `dde-clang` loads.
    pub plugin: String,
    pub clang: String,
    /// The seconds allowed to a build, and to a run of the tests.
    pub timeout: u64,
    /// What one build or suite may run at once.
    pub jobs: usize,
}

/// What the plugin is told.
#[derive(Clone, Serialize)]
pub struct Setting {
    pub passes: String,
    pub ignored: String,
}

pub struct Trial<'a> {
    pub site: &'a Site,
    pub project: &'a Project,
    pub variant: Variant,
    /// `None` is the build without the plugin.
    pub setting: Option<Setting>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Outcome {
    pub passed: BTreeSet<String>,
    pub failed: BTreeSet<String>,
    pub log: PathBuf,
}

/// A line of `DDE_LOG`.
#[derive(PartialEq)]
pub struct Change {
    pub place: String,
    pub function: String,
    pub pass: String,
    pub text: String,
}

impl Trial<'_> {
    /// Runs the script in the built tree, and gives whether it succeeded.
    fn run(&self, script: &str, entry: &Path, log: &Path, tests: &str) -> bool {
        let mut command = Command::new("bash");
        command
            .args(["-ec", &format!("exec >\"$0\" 2>&1\n{script}")])
            .arg(log)
            .current_dir(entry.join("tree"));
        let (flags, clang) = (self.variant.flags(), &self.site.clang);
        let lld = if self.variant == Variant::Lto { " -fuse-ld=lld" } else { "" };
        command.envs([("CFLAGS", flags), ("CXXFLAGS", flags), ("TESTS", tests)]);
        command.env("LDFLAGS", format!("{flags}{lld}")).env("JOBS", self.site.jobs.to_string());
        command.env_remove("CARGO_TARGET_DIR").env_remove("DDE_PLUGIN");
        match &self.setting {
            None => command
                .env("CC", clang)
                .env("CXX", clang.replace("clang", "clang++"))
                .env("cargo", "cargo"),
            Some(setting) => command
                .envs([("CC", "dde-clang"), ("CXX", "dde-clang++"), ("cargo", "cargo dde")])
                .env("DDE_PASSES", &setting.passes)
                .env("DDE_IGNORELIST", entry.join("ignored"))
                .env("DDE_LOG", entry.join("changes")),
        };
        run_within(&mut command, self.site.timeout).is_ok()
    }

    /// Gives the entry, and whether the build succeeded.
    fn build(&self) -> Result<(PathBuf, bool)> {
        let Self { site, project, variant, setting } = self;
        let sources = project.sources(&site.cache)?;
        let plugin = setting.as_ref().map(|setting| (setting, &site.plugin));
        site.cache.entry(
            "package-builds",
            (&sources, &project.build, variant.flags(), &site.clang, plugin),
            |entry| {
                tree::duplicate(&sources.0, &entry.join("tree"))?;
                fs::write(entry.join("ignored"), setting.as_ref().map_or("", |it| &it.ignored))?;
                Ok(self.run(&project.build, entry, &entry.join("build.log"), ""))
            },
        )
    }

    /// Another `attempt` runs the same tests again.
    pub fn test(&self, tests: &str, attempt: u32) -> Result<Outcome> {
        let (built, is_built) = self.build()?;
        if !is_built {
            let (failed, log) = ([BUILD.into()].into(), built.join("build.log"));
            return Ok(Outcome { failed, log, ..Outcome::default() });
        }
        let Project { test, passed, failed, .. } = self.project;
        let (entry, succeeded) =
            self.site.cache.entry("package-tests", (&built, test, tests, attempt), |entry| {
                Ok(self.run(test, &built, &entry.join("test.log"), tests))
            })?;

        let log = entry.join("test.log");
        let output = String::from_utf8_lossy(&fs::read(&log)?).into_owned();
        let names = |pattern: &str| -> Result<BTreeSet<String>> {
            let pattern = RegexBuilder::new(pattern).multi_line(true).build()?;
            Ok(pattern
                .captures_iter(&output)
                .filter_map(|it| Some(it.get(1)?.as_str().into()))
                .collect())
        };
        let mut failed = failed.as_deref().map(names).transpose()?.unwrap_or_default();
        failed.extend((!succeeded).then(|| EXIT.into()));
        Ok(Outcome { passed: &names(passed)? - &failed, failed, log })
    }

    pub fn changes(&self) -> Result<Vec<Change>> {
        let log = fs::read(self.build()?.0.join("changes")).unwrap_or_default();
        let change = |line: &str| {
            let [place, function, pass, text] =
                Vec::from_iter(line.splitn(4, '\t').map(String::from)).try_into().ok()?;
            Some(Change { place, function, pass, text })
        };
        Ok(String::from_utf8_lossy(&log).lines().filter_map(change).collect())
    }

    /// Frees the space of a build whose tests will not run again.
    pub fn discard(&self) -> Result<()> {
        let tree = self.build()?.0.join("tree");
        Ok(if tree.exists() { fs::remove_dir_all(tree) } else { Ok(()) }?)
    }
}
