//! Configurations: the ways to build a program that get compared, and their syntax.

use crate::process::quoted;
use anyhow::{Context, Result, bail, ensure};
use std::path::{Path, PathBuf};

pub const SYNTAX: &str = "\
A configuration is a compiler command line, with words joined by `+` or by spaces:
  O2   O3   'gcc -O2'   O2+dde   'clang-19 -O2 -march=x86-64-v2 +dde +pgo'   'O2+passes=ddpde,lcm'

  COMPILER       first, if it is not the clang that fits the plugin
  O2, -FLAG      an optimisation level (default O2), or any compiler flag
  dde            load the plugin
  passes=LIST    load the plugin, and run these passes in place of its pipeline
  plugin=PATH    load this build of the plugin
  pgo            optimise with a profile of the training workload
  thinlto, lto   optimise at link time, with lld
  ir=sroa, ir=O2 run only the passes, with opt, on the linked IR of that stage
  stock          what LLVM's own options give of the plugin's steering of the back end
  binary=PATH    alone: a binary that is built already
  name=LABEL     what the tables call it";

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub enum Lto {
    Thin,
    Full,
}

impl Lto {
    pub fn flag(self) -> &'static str {
        match self {
            Self::Thin => "-flto=thin",
            Self::Full => "-flto=full",
        }
    }
}

/// How far a program's IR has been optimised.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum, serde::Serialize)]
pub enum Stage {
    #[value(name = "sroa")]
    Sroa,
    #[value(name = "O2")]
    O2,
}

impl Stage {
    pub fn name(self) -> &'static str {
        match self {
            Self::Sroa => "sroa",
            Self::O2 => "O2",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Config {
    pub label: String,
    pub compiler: Option<String>,
    /// Has an optimisation level, unless the binary is given.
    pub flags: Vec<String>,
    pub loads_plugin: bool,
    pub plugin: Option<PathBuf>,
    pub passes: Option<String>,
    pub pgo: bool,
    pub lto: Option<Lto>,
    pub stage: Option<Stage>,
    pub binary: Option<PathBuf>,
}

/// Whether `word` starts with a level such as `O2`, alone or before a `+` or a space.
pub fn starts_with_level(word: &str) -> bool {
    let first = word.split(['+', ' ']).next().unwrap_or_default();
    matches!(first, "O0" | "O1" | "O2" | "O3" | "Os" | "Oz" | "Og" | "Ofast")
}

const KEYWORDS: &str = "dde pgo thinlto lto stock passes= DDE_PASSES= plugin= ir= binary= name=";
/// The nearest that clang comes to `dde-bind`, `dde-layout`, `dde-cmov` and `dde-trips`.
const STOCK: &str = "-fno-plt -mllvm -enable-ext-tsp-block-placement \
    -mllvm -x86-cmov-converter=false -mllvm -unroll-runtime=false";

fn is_keyword(word: &str) -> bool {
    let word = word.split('+').next().unwrap_or_default();
    KEYWORDS.split(' ').any(|key| word == key || key.ends_with('=') && word.starts_with(key))
}

/// Splits at each `+` that starts a word, which spares `g++`, `-std=c++17` and `-march=armv8-a+crc`.
fn split_at_plus(word: &str) -> Vec<&str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (at, _) in word.match_indices('+') {
        let (before, after) = (&word[start..at], &word[at + 1..]);
        let ends_word = before.is_empty()
            || starts_with_level(before.trim_start_matches('-'))
            || KEYWORDS.split(' ').any(|key| key == before);
        if ends_word || is_keyword(after) || starts_with_level(after) {
            parts.push(before);
            start = at + 1;
        }
    }
    parts.push(&word[start..]);
    parts.retain(|part| !part.is_empty());
    parts
}

impl Config {
    pub fn parse(text: &str) -> Result<Self> {
        Self::parse_words(text).with_context(|| format!("in the configuration {}", quoted(text)))
    }

    fn parse_words(text: &str) -> Result<Self> {
        let words = shlex::split(text).context("a quote is not closed")?;
        ensure!(!words.is_empty(), "it is empty");
        let mut config = Self { label: text.trim().to_owned(), ..Self::default() };
        for word in words.iter().flat_map(|word| split_at_plus(word)) {
            config.add(word)?;
        }
        if config.binary.is_some() {
            let Self { label, binary, .. } = config.clone();
            let alone = Self { label, binary, ..Self::default() };
            ensure!(config == alone, "`binary=` is built already, and takes no word but `name=`");
        } else if !config.flags.iter().any(|flag| flag.starts_with("-O")) {
            config.flags.insert(0, "-O2".into());
        }
        ensure!(
            config.stage.is_none() || !config.pgo && config.lto.is_none(),
            "`ir=` goes with neither PGO nor LTO"
        );
        Ok(config)
    }

    fn add(&mut self, word: &str) -> Result<()> {
        /// Flags whose value may be the next word.
        const TAKE_VALUE: [&str; 7] =
            ["-mllvm", "-Xclang", "-include", "-isystem", "-D", "-I", "--param"];
        if self.flags.last().is_some_and(|flag| TAKE_VALUE.contains(&flag.as_str())) {
            self.flags.push(word.into());
            return Ok(());
        }
        match word.split_once('=').unwrap_or((word, "")) {
            (key @ ("passes" | "DDE_PASSES" | "plugin" | "binary" | "name"), "") => {
                bail!("`{key}=` needs a value")
            }
            ("dde", "") => self.loads_plugin = true,
            ("passes" | "DDE_PASSES", list) => {
                (self.loads_plugin, self.passes) = (true, Some(list.into()));
            }
            ("plugin" | "-fpass-plugin", path) => {
                (self.loads_plugin, self.plugin) = (true, Some(path.into()));
            }
            ("pgo", "") => self.pgo = true,
            ("thinlto", "") | ("-flto", "thin") => self.lto = Some(Lto::Thin),
            ("lto", "") | ("-flto", "" | "full") => self.lto = Some(Lto::Full),
            ("ir", "sroa") => self.stage = Some(Stage::Sroa),
            ("ir", "O2") => self.stage = Some(Stage::O2),
            ("stock", "") => self.flags.extend(STOCK.split(' ').map(String::from)),
            ("binary", path) => {
                let found = Path::new(path).canonicalize();
                self.binary = Some(found.with_context(|| format!("cannot open {path}"))?);
            }
            ("name", label) => self.label = label.into(),
            _ if starts_with_level(word) => self.flags.push(format!("-{word}")),
            _ if word.starts_with('-') => self.flags.push(word.into()),
            _ if self.compiler.is_none() && self.flags.is_empty() && !word.contains('=') => {
                self.compiler = Some(word.into());
            }
            _ => bail!("unknown word `{word}`\n\n{SYNTAX}"),
        }
        Ok(())
    }

    /// As with clang itself, `DDE_PASSES` chooses the passes where nothing else does.
    pub fn heeding_environment(mut self) -> Self {
        let passes = std::env::var("DDE_PASSES").ok().filter(|passes| !passes.is_empty());
        if let Some(passes) = passes.filter(|_| self.loads_plugin && self.passes.is_none()) {
            self.label += &format!(" (DDE_PASSES={passes})");
            self.passes = Some(passes);
        }
        self
    }

    /// The same compiler at `-O2`, and nothing else.
    pub fn plain(&self) -> Self {
        Self {
            label: "plain -O2".into(),
            compiler: self.compiler.clone(),
            flags: vec!["-O2".into()],
            ..Self::default()
        }
    }

    pub fn without_plugin(&self) -> Self {
        let label = "without the plugin".into();
        Self { label, loads_plugin: false, plugin: None, passes: None, ..self.clone() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(text: &str) -> Config {
        Config { label: String::new(), ..Config::parse(text).unwrap() }
    }

    #[test]
    fn short_and_long_spellings_agree() {
        let long = "DDE_PASSES=ddpde<textbook>,lcm -O3 -flto=thin pgo";
        assert_eq!(parsed("O3+passes=ddpde<textbook>,lcm+thinlto+pgo"), parsed(long));
        assert_eq!(parsed("dde"), parsed("-O2 + dde"));
    }

    #[test]
    fn a_plus_inside_a_word_stays() {
        let config = parsed("g++ -O1 -std=c++17 -march=armv8-a+crc+pgo");
        assert_eq!(config.compiler.as_deref(), Some("g++"));
        assert_eq!(config.flags, ["-O1", "-std=c++17", "-march=armv8-a+crc"]);
        assert!(config.pgo);
    }

    #[test]
    fn a_misspelt_word_is_named() {
        let error = Config::parse("O2+dee").unwrap_err();
        assert!(format!("{error:#}").contains("unknown word `dee`"));
    }
}
