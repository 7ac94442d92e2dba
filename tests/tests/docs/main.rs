//! Runs the commands of every Markdown page, and follows its links.
//!
//! A page's `sh` blocks run in order in one bash, as for a user who has installed dde in `~/.local`
//! and stands in a copy of `sample/`, with the checkout's folders at hand. `shortcuts.txt` replaces the
//! commands that a test cannot afford. A line of a block that is only a comment, `# TEXT`, promises
//! that the page's commands print that text. A block marked `file=NAME` is added to that file.

mod page;

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use assert_cmd::Command;
use dde_tests::{PLUGIN, root, search_path};
use libtest_mimic::{Arguments, Failed, Trial};
use page::Page;
use walkdir::WalkDir;

const PATIENCE: Duration = Duration::from_secs(300);

fn pages() -> impl Iterator<Item = PathBuf> {
    let entries = WalkDir::new(root()).sort_by_file_name().into_iter();
    let entries = entries.filter_entry(|it| it.file_name() != "target" && it.file_name() != ".git");
    let paths = entries.map(|entry| entry.unwrap().into_path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
}

fn check_links(path: &Path) -> Result<(), Failed> {
    let mut faults = Vec::new();
    for link in Page::read(path)?.links.iter().filter(|link| !link.contains("://")) {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let target = if file.is_empty() { path.into() } else { path.with_file_name(file) };
        if !target.exists() {
            faults.push(format!("{link}: there is no such file"));
        } else if !anchor.is_empty() && !Page::read(&target)?.anchors.contains(&anchor.into()) {
            faults.push(format!("{link}: there is no such heading"));
        }
    }
    if fs::read_to_string(path)?.contains("plugin=libdde") {
        faults.push("a bare libdde.so does not load: give its path".into());
    }
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n").into()) }
}

fn with_shortcuts(script: &str) -> String {
    let rules = include_str!("shortcuts.txt").lines().filter(|line| !line.starts_with('#'));
    let rules: Vec<_> = rules.filter_map(|line| line.split_once(" => ")).collect();
    let shorten = |line: &str| match rules.iter().find(|(long, _)| line.contains(long)) {
        Some((long, short)) => line.replacen(long, short, 1) + "\n",
        None => format!("{line}\n"),
    };
    script.replace("\\\n", "").lines().map(shorten).collect()
}

fn run_commands(page: &Page) -> Result<(), Failed> {
    let scratch = tempfile::tempdir()?;
    let bash = |script: &str| {
        let mut command = Command::new("bash");
        command.args(["-euxo", "pipefail", "-c", script, "docs", "in.ll"]).current_dir(&scratch);
        command.env("ROOT", root()).env("PLUGIN", &*PLUGIN).env("PATH", search_path());
        for (name, _) in env::vars().filter(|(name, _)| name.starts_with("DDE_")) {
            command.env_remove(name);
        }
        command
    };
    bash(r#"source "$ROOT/tests/tests/docs/set-up.sh""#).ok()?;
    let script = format!("source ./enter\n{}", with_shortcuts(&page.script));
    let output = bash(&script).timeout(PATIENCE).output()?;
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    match output.status.code() {
        Some(0) => {}
        Some(_) => return Err(said.into()),
        None => return Err(format!("{said}\nToo slow: add a row to shortcuts.txt").into()),
    }
    match page.promises.iter().find(|promise| !said.contains(*promise)) {
        Some(promise) => Err(format!("{said}\nNo command printed `{promise}`").into()),
        None => Ok(()),
    }
}

fn main() {
    let mut trials = Vec::new();
    for path in pages() {
        let name = path.strip_prefix(root()).unwrap().display().to_string();
        let page = Page::read(&path).unwrap();
        if !page.script.is_empty() {
            trials.push(Trial::test(format!("commands of {name}"), move || run_commands(&page)));
        }
        trials.push(Trial::test(format!("links of {name}"), move || check_links(&path)));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
