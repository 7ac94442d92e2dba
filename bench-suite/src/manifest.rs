//! The TOML file that describes a program: how it is read, and what makes it valid.

use crate::process::run;
use crate::suite::inputs::Input;
use anyhow::{Context, Result, bail, ensure};
use regex_lite::Regex;
use serde::Deserialize;
use std::path::Path;
use std::process::Command;

const VERSION: i64 = 1;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Workload {
    /// For counting instructions.
    Small,
    /// For timing.
    Full,
    /// For PGO, on other inputs.
    Train,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Manifest {
    pub version: i64,
    pub name: Option<String>,
    #[serde(default)]
    pub about: String,
    #[serde(default)]
    pub held_out: bool,
    #[serde(default)]
    pub training: bool,
    /// The pinned crate that `root` is relative to, in place of the manifest's folder.
    #[serde(rename = "crate")]
    pub package: Option<String>,
    /// The same for pinned archives, each of which is a folder there.
    #[serde(default)]
    pub archives: Vec<String>,
    pub root: Option<String>,
    #[serde(default)]
    pub sources: Words,
    #[serde(default)]
    pub exclude: Words,
    #[serde(default)]
    pub flags: Words,
    #[serde(default)]
    pub libs: Words,
    #[serde(default)]
    pub rust_libraries: Vec<RustLibrary>,
    pub build: Option<String>,
    pub binary: Option<String>,
    pub run: Option<Run>,
    pub input: Option<Input>,
    pub compare: Option<String>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RustLibrary {
    pub name: String,
    pub source: String,
    pub edition: String,
    #[serde(default)]
    pub features: Vec<String>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "expected a string, or a list of strings")]
pub enum Words {
    Line(String),
    List(Vec<String>),
}

impl Default for Words {
    fn default() -> Self {
        Self::List(Vec::new())
    }
}

impl Words {
    pub fn split(&self) -> Result<Vec<String>> {
        match self {
            Self::Line(line) => shlex::split(&line.replace('\r', ""))
                .with_context(|| format!("a quote is not closed in `{line}`")),
            Self::List(words) => Ok(words.clone()),
        }
    }

    /// The words, after each `$(COMMAND)` has run in `folder`. In a list it must be a whole entry.
    pub fn expand(&self, folder: &Path) -> Result<Vec<String>> {
        let expand = |line: &str| Self::Line(with_outputs(line, folder)?).split();
        let entry = |word: &String| match word.starts_with("$(") || word.starts_with('`') {
            true => expand(word),
            false => Ok(vec![word.clone()]),
        };
        match self {
            Self::Line(line) => expand(line),
            Self::List(words) => Ok(words.iter().map(entry).collect::<Result<Vec<_>>>()?.concat()),
        }
    }
}

/// Replaces each `$(COMMAND)` or `` `COMMAND` `` by what it prints, unless it is quoted as a shell would heed.
fn with_outputs(line: &str, folder: &Path) -> Result<String> {
    let parts =
        Regex::new(r#"\\.|'[^']*'|"[^"$`]*"|\$\(((?:[^()]|\([^()]*\))*)\)|`([^`]*)`|\$\("#)?;
    let (mut expanded, mut done) = (String::new(), 0);
    for part in parts.captures_iter(line) {
        ensure!(&part[0] != "$(", "a `$(` is not closed in `{line}`");
        let (Some(whole), Some(command)) = (part.get(0), part.get(1).or(part.get(2))) else {
            continue;
        };
        let output = run(Command::new("sh").args(["-ec", command.as_str()]).current_dir(folder))?;
        expanded += &format!("{}{}", &line[done..whole.start()], output.text());
        done = whole.end();
    }
    Ok(expanded + &line[done..])
}

#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, deny_unknown_fields)]
#[serde(expecting = "expected a command, or a table of `small` and, if wanted, `full` and `train`")]
pub enum Run {
    Always(String),
    Sized { small: String, full: Option<String>, train: Option<String> },
}

impl Run {
    pub fn command(&self, workload: Workload) -> &str {
        match (self, workload) {
            (Self::Sized { full: Some(command), .. }, Workload::Full)
            | (Self::Sized { train: Some(command), .. }, Workload::Train)
            | (Self::Sized { small: command, .. } | Self::Always(command), _) => command,
        }
    }
}

impl Manifest {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&decode(&std::fs::read(path)?)?)
    }

    pub fn parse(text: &str) -> Result<Self> {
        // The version comes first: a newer file may have keys that would be errors here.
        let text = &text.replace("\r\n", "\n").replace('\r', "\n");
        let table: toml::Table = toml::from_str(text)?;
        match table.get("version").map(toml::Value::as_integer) {
            Some(Some(VERSION)) => {}
            Some(Some(other)) => {
                bail!("it has version {other}, and this dde-bench reads version {VERSION}")
            }
            _ => bail!("it must begin with `version = {VERSION}`, with the number unquoted"),
        }
        let manifest: Self = toml::from_str(text)?;
        ensure!(
            manifest.sources.split()?.is_empty() == manifest.build.is_some(),
            "it needs either `sources` (a list of files) or `build` (a command), and not both"
        );
        ensure!(
            !(manifest.held_out && manifest.training),
            "a program is either `held-out` or `training`, and not both"
        );
        if manifest.build.is_some() {
            ensure!(
                manifest.run.is_some(),
                "`build` needs `run`, the command that runs the program"
            );
            for (key, words) in [
                ("flags", &manifest.flags),
                ("libs", &manifest.libs),
                ("exclude", &manifest.exclude),
            ] {
                ensure!(words.split()?.is_empty(), "`{key}` goes with `sources`, not with `build`");
            }
        } else {
            ensure!(manifest.binary.is_none(), "`binary` goes with `build`, not with `sources`");
        }
        Ok(manifest)
    }
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark.
fn decode(bytes: &[u8]) -> Result<String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16(&units).context("it is not valid UTF-16: save it as UTF-8")
    };
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, ..] => {
            bail!("it is in UTF-32, or not text: save it as UTF-8")
        }
        [0xFF, 0xFE, ..] | [_, 0, ..] => utf16(u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, ..] => utf16(u16::from_be_bytes)?,
        _ => match str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(error) => {
                let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
                bail!("line {line} is neither UTF-8 nor UTF-16: save the file as UTF-8")
            }
        },
    };
    Ok(text.trim_start_matches('\u{FEFF}').to_owned())
}
