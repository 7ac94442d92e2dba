//! Runs each file under `lit/` as one test.
//!
//! A file's `RUN:` lines run in order in bash, in an empty folder, with LLVM's tools first on the
//! path. A line that ends in a backslash goes on in the next. A file whose IR only some majors can
//! read says so, as in `LLVM: 22`. Folders named `Inputs` hold no tests.

use std::fs;
use std::path::Path;
use std::time::Duration;

use assert_cmd::Command;
use dde_tests::{MAJOR, PLUGIN, root, search_path};
use libtest_mimic::{Arguments, Failed, Trial};
use walkdir::WalkDir;

/// A guard against hangs, not a measurement.
const PATIENCE: Duration = Duration::from_secs(600);

/// The text after `KEY:` on each line that has it.
fn directives<'a>(source: &'a str, key: &'a str) -> impl Iterator<Item = &'a str> {
    let bare = |line: &'a str| line.trim_start_matches([';', '/', '#', ' ']);
    source
        .lines()
        .filter_map(move |line| Some(bare(line).strip_prefix(key)?.strip_prefix(':')?.trim()))
}

fn script(source: &str) -> String {
    const SUBSTITUTIONS: [(&str, &str); 9] = [
        ("%opt", r#"opt -load-pass-plugin="$PLUGIN""#),
        ("%clangxx", r#"clang++ -fpass-plugin="$PLUGIN""#),
        ("%clang", r#"clang -fpass-plugin="$PLUGIN""#),
        ("%plugin", r#""$PLUGIN""#),
        ("%major", "$MAJOR"),
        ("%root", r#""$ROOT""#),
        ("%s", r#""$SOURCE""#),
        ("%S", r#""${SOURCE%/*}""#),
        ("%t", r#""$SCRATCH"/t"#),
    ];
    let lines = directives(source, "RUN").collect::<Vec<_>>().join("\n");
    SUBSTITUTIONS.iter().fold(lines, |script, (from, to)| script.replace(from, to))
}

fn run(path: &Path, source: &str) -> Result<(), Failed> {
    let script = script(source);
    if script.is_empty() {
        return Err("the file has no RUN line".into());
    }
    let scratch = tempfile::tempdir()?;
    let output = Command::new("bash")
        .args(["-euxo", "pipefail", "-c", &script])
        .current_dir(&scratch)
        .env("PATH", search_path())
        .envs([
            ("PLUGIN", &**PLUGIN),
            ("ROOT", root()),
            ("SOURCE", path),
            ("SCRATCH", scratch.path()),
        ])
        .env("MAJOR", &*MAJOR)
        .env_remove("DDE_PASSES")
        .env_remove("DDE_SUMMARY")
        .timeout(PATIENCE)
        .output()?;
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() { Ok(()) } else { Err(said.into()) }
}

fn main() {
    let folder = root().join("tests/lit");
    let entries = WalkDir::new(&folder).sort_by_file_name().into_iter();
    let mut trials = Vec::new();
    for entry in entries.filter_entry(|entry| entry.file_name() != "Inputs") {
        let path = entry.unwrap().into_path();
        if path.is_dir() {
            continue;
        }
        let source = fs::read_to_string(&path).unwrap();
        if directives(&source, "LLVM").all(|majors| majors.split(' ').any(|major| major == *MAJOR))
        {
            let name = path.strip_prefix(&folder).unwrap().display().to_string();
            trials.push(Trial::test(name, move || run(&path, &source)));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
