//! A small project in a scratch folder, with a cache of its own.

#![allow(dead_code, reason = "each test binary uses a part of this")]

use assert_cmd::Command;
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use tempfile::TempDir;

pub const MANIFEST: &str = "version = 1\nsources = [\"sum.c\"]\n";

pub struct Project {
    scratch: TempDir,
}

impl Project {
    pub fn new() -> Self {
        let project = Self { scratch: TempDir::with_prefix("dde bench's ").unwrap() };
        fs::create_dir(project.path("")).unwrap();
        project.write("sum.c", include_str!("../project/sum.c"));
        project.write("scale.h", include_str!("../project/scale.h"));
        project.write("sum.toml", MANIFEST);
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join("my project").join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    /// A file beside the project's folder, where commands name it as `../NAME`.
    pub fn read_output(&self, name: &str) -> String {
        fs::read_to_string(self.scratch.path().join(name)).unwrap()
    }

    /// How many entries of a kind the cache has.
    pub fn cached(&self, kind: &str) -> usize {
        let entries =
            fs::read_dir(self.scratch.path().join("cache").join(kind)).into_iter().flatten();
        entries.filter(|entry| entry.as_ref().unwrap().path().is_dir()).count()
    }

    /// `dde-bench` with these arguments, which are split as a shell would.
    pub fn command(&self, arguments: &str) -> Command {
        self.process(arguments).into()
    }

    pub fn process(&self, arguments: &str) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_dde-bench"));
        command.args(shlex::split(arguments).unwrap()).current_dir(self.path(""));
        command.env("DDE_BENCH_CACHE", self.scratch.path().join("cache")).env_remove("DDE_PASSES");
        command.env_remove("RUSTFLAGS");
        command
    }

    /// The standard output of a run that must succeed.
    pub fn succeeds(&self, arguments: &str) -> String {
        String::from_utf8_lossy(&self.command(arguments).assert().success().get_output().stdout)
            .into()
    }

    pub fn compare(&self, arguments: &str) -> Value {
        self.succeeds(&format!("compare --json ../results.json {arguments}"));
        serde_json::from_str(&self.read_output("results.json")).unwrap()
    }

    #[track_caller]
    pub fn fails(&self, arguments: &str, message: &str) {
        let assert = self.command(arguments).assert().code(1).stdout("");
        assert_has(&String::from_utf8_lossy(&assert.get_output().stderr), message);
    }
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "expected `{part}` in:\n{text}");
}

/// A ratio of the first program.
pub fn ratio(results: &Value, configuration: usize, measure: &str) -> f64 {
    results["programs"][0]["cells"][configuration]["ratios"][measure]["value"].as_f64().unwrap()
}

/// `DDE_PLUGIN`, or what `scripts/build` makes.
pub static PLUGIN: LazyLock<PathBuf> =
    LazyLock::new(|| std::env::var("DDE_PLUGIN").unwrap_or_else(|_| built("22")).into());

pub fn built(major: &str) -> String {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../scripts/build");
    let output = std::process::Command::new(script).arg(major).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().lines().last().unwrap().into()
}
