//! The whole check, on projects of one file.

use assert_cmd::Command;
use dde_tests::{PLUGIN, root};
use std::fs;
use tempfile::TempDir;

struct Site(TempDir);

impl Site {
    fn new() -> Self {
        let site = Self(TempDir::new().unwrap());
        let mut install = Command::new(root().join("scripts/install"));
        install.args(["--no-bench", "--plugin"]).arg(&*PLUGIN).arg("--prefix").arg(site.0.path());
        install.assert().success();
        site
    }

    /// What the check prints, if it ends with this status.
    fn check(&self, project: &str, status: i32) -> String {
        let path =
            format!("{}:{}", self.0.path().join("bin").display(), std::env::var("PATH").unwrap());
        let mut command = Command::new(env!("CARGO_BIN_EXE_dde-packages"));
        command.args([project, "--projects", "tests/tiny/projects.toml", "--plugin"]).arg(&*PLUGIN);
        command.arg("--cache").arg(self.0.path().join("cache")).env("PATH", path);
        let output = command.assert().code(status).get_output().stdout.clone();
        Vec::from_iter(String::from_utf8(output).unwrap().split_whitespace()).join(" ")
    }

    fn logs(&self) -> Vec<std::time::SystemTime> {
        let entries = fs::read_dir(self.0.path().join("cache/package-tests")).unwrap();
        let logs =
            entries.filter_map(|entry| entry.unwrap().path().join("test.log").metadata().ok());
        logs.map(|log| log.modified().unwrap()).collect()
    }
}

#[test]
fn only_a_steady_failure_with_the_plugin_counts_and_it_is_bisected() {
    let site = Site::new();
    let said = site.check("sound", 0);
    assert!(said.ends_with(" 1 1 0 0"), "{said}");
    let logs = site.logs();
    assert_eq!(
        (site.check("sound", 0), site.logs()),
        (said, logs),
        "a second run tests nothing again"
    );

    let said = site.check("unsteady", 0);
    assert!(said.ends_with(" 1 0 1 0"), "{said}");

    let said = site.check("fussy", 1);
    assert!(said.contains("only the plugin fails whole"), "{said}");
    let change = "The function is push, and the change is: list.c: kept the frame off";
    assert!(said.contains(change) && said.contains("[dde-frame] To see it"), "{said}");

    assert!(site.check("deaf", 1).contains("the plugin changed nothing"));
}
