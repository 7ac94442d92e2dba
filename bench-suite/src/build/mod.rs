//! Builds a program under a configuration, through the cache.

mod cargo;
mod clike;
mod command;
mod given;
pub mod ir;
pub mod relink;
mod rust;

use crate::Bench;
use crate::cache::code_digest;
use crate::config::Lto;
use crate::manifest::Workload;
use crate::measure::run::Invocation;
use crate::process::{run, text};
use crate::program::{Program, Recipe};
use crate::toolchain::Toolchain;
use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A profile names a static function with its file. Without the folders, it fits every copy of a project.
pub const SHORT_PROFILE_NAMES: [&str; 2] = ["-mllvm", "-static-func-full-module-prefix=false"];
const PROBES: &str = include_str!("probes.c");

#[derive(Clone, Serialize, Deserialize)]
pub struct Build {
    pub binary: PathBuf,
    /// Of the binary, and of any shared libraries built with it.
    pub digest: String,
    /// The copy of the project that a build command ran in.
    pub folder: Option<PathBuf>,
    /// The executables and shared libraries that it made there.
    pub made: Vec<PathBuf>,
    pub compile_seconds: f64,
    /// The optimisation records, if they were asked for.
    pub records: Vec<PathBuf>,
}

impl Build {
    fn new(binary: PathBuf, compile_seconds: f64, records: Vec<PathBuf>) -> Result<Self> {
        let digest = code_digest(&binary)?;
        Ok(Self { digest, binary, folder: None, made: Vec::new(), compile_seconds, records })
    }
}

/// What a build is for, where that changes it.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Counting,
    /// The same code. A project's own build also records its links, to be [`relink`]ed.
    Timing,
    /// The same code, with its functions in the order that the seed gives.
    Layout(u32),
    Remarks,
    /// With line tables.
    Lines,
    /// The same, and linked with the runtime that the pass `dde-waste` calls.
    Probes,
    /// Instrumented, to collect a profile.
    Training,
}

impl Purpose {
    fn has_lines(self) -> bool {
        matches!(self, Self::Lines | Self::Probes)
    }
}

/// One program under one configuration.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub bench: &'a Bench,
    pub program: &'a Program,
    pub toolchain: &'a Toolchain,
}

/// A compiler's command line, for counting the compiler's own instructions.
pub struct Compilation {
    pub command: Command,
    pub key: String,
}

impl Job<'_> {
    pub fn name(&self) -> String {
        format!("{} under {}", self.program.name, self.toolchain.config.label)
    }

    /// Why this configuration cannot be applied to this program, if it cannot.
    pub fn obstacle(&self) -> Option<String> {
        let names_binary = self.program.run.command(Workload::Small).contains("{binary}");
        match &self.program.recipe {
            Recipe::Missing(reason) => Some(reason.clone()),
            _ if self.toolchain.config.binary.is_some() => {
                (!names_binary).then(|| "`binary=` needs `{binary}` in the run command".into())
            }
            Recipe::Given => {
                Some("without --build, each configuration must be `binary=PATH`".into())
            }
            Recipe::Clike(_) => None,
            _ if self.toolchain.config.stage.is_some() => {
                Some("`ir=` needs a list of C or C++ sources".into())
            }
            _ if self.is_rust() => rust::obstacle(self.toolchain),
            _ => None,
        }
    }

    pub fn is_rust(&self) -> bool {
        match self.program.recipe {
            Recipe::Rust { .. } => true,
            Recipe::Command { .. } => cargo::is_used(self),
            _ => false,
        }
    }

    pub fn build(&self, purpose: Purpose) -> Result<Build> {
        if let Some(binary) = &self.toolchain.config.binary {
            return given::build(binary);
        }
        let plain = if purpose == Purpose::Timing { Purpose::Counting } else { purpose };
        match &self.program.recipe {
            Recipe::Missing(_) | Recipe::Given => bail!("there is nothing to build it from"),
            Recipe::Clike(sources) => clike::build(self, sources, plain),
            Recipe::Rust { main, libraries, flags } => {
                rust::build(self, main, libraries, flags, plain)
            }
            Recipe::Command { build, binary } => {
                command::build(self, build, binary.as_deref(), purpose)
            }
        }
    }

    /// The commands that compile, to nowhere, the files of which the baseline's compiler makes the most
    /// code. There are none where optimisation does not happen in such commands.
    pub fn compilations(&self, baseline: &Toolchain, files: usize) -> Result<Vec<Compilation>> {
        match &self.program.recipe {
            _ if self.toolchain.config.binary.is_some() => Ok(Vec::new()),
            Recipe::Clike(sources) if self.toolchain.config.lto.is_none() => {
                clike::compilations(self, sources, baseline, files)
            }
            _ => Ok(Vec::new()),
        }
    }

    /// The profile of the training workload, if this build uses one. It is collected without the
    /// plugin, so that builds with and without the plugin get the very same profile.
    pub fn profile(&self, purpose: Purpose) -> Result<Option<PathBuf>> {
        if !self.toolchain.config.pgo || purpose == Purpose::Training {
            return Ok(None);
        }
        let toolchain = &self.toolchain.reconfigured(self.toolchain.config.without_plugin());
        let build = Job { toolchain, ..*self }.build(Purpose::Training).context(
            "cannot build it for profiling (clang's profile runtime is in libclang-rt-VERSION-dev)",
        )?;
        let invocation = Invocation::new(self.bench, self.program, &build, Workload::Train)?;
        let (folder, ()) = self.bench.cache.entry("profiles", invocation.key()?, |folder| {
            invocation.execute(
                invocation.command(&[]).env("LLVM_PROFILE_FILE", folder.join("%m.profraw")),
            )?;
            let raw = files_ending(folder, ".profraw");
            ensure!(!raw.is_empty(), "the training run wrote no profile");
            let profdata = toolchain.llvm_tool("llvm-profdata")?;
            run(Command::new(profdata)
                .args(["merge", "-o"])
                .arg(folder.join("profile"))
                .args(raw))?;
            Ok(())
        })?;
        Ok(Some(folder.join("profile")))
    }

    /// The object file of the runtime, if this build needs it.
    fn probes(&self, purpose: Purpose) -> Result<Option<String>> {
        let compile = |folder: &Path| {
            std::fs::write(folder.join("probes.c"), PROBES)?;
            run(Command::new(&self.toolchain.cc)
                .args(["-O2", "-fPIC", "-c", "probes.c"])
                .current_dir(folder))?;
            Ok(())
        };
        let entry = || self.bench.cache.entry("probes", (&self.toolchain.version, PROBES), compile);
        Ok((purpose == Purpose::Probes)
            .then(entry)
            .transpose()?
            .map(|it| text(&it.0.join("probes.o"))))
    }

    /// The configuration's flags for compiling C and C++.
    fn compile_flags(&self, purpose: Purpose) -> Result<Vec<String>> {
        // A section for each function lets the linker vary the layout.
        let mut flags = vec!["-ffunction-sections".to_owned()];
        flags.extend(self.shared_flags(purpose));
        flags.extend(
            self.toolchain.plugin.iter().map(|path| format!("-fpass-plugin={}", path.display())),
        );
        flags
            .extend(self.profile(purpose)?.map(|path| format!("-fprofile-use={}", path.display())));
        let has_profile = self.toolchain.config.pgo || purpose == Purpose::Training;
        if has_profile && matches!(self.program.recipe, Recipe::Command { .. }) {
            flags.extend(SHORT_PROFILE_NAMES.map(String::from));
        }
        if purpose.has_lines() {
            flags.extend(["-gdwarf-4", "-gline-tables-only"].map(String::from));
        }
        if purpose == Purpose::Remarks {
            flags.extend(
                ["-fsave-optimization-record", "-foptimization-record-passes=^dde"]
                    .map(String::from),
            );
        }
        Ok(flags)
    }

    fn link_flags(&self, purpose: Purpose) -> Result<Vec<String>> {
        // valgrind 3.19 gives up on DWARF 5, and mostly needs only the symbols.
        let mut flags =
            Vec::from_iter((!purpose.has_lines()).then(|| "-Wl,--strip-debug".to_owned()));
        flags.extend(
            self.probes(purpose)?.into_iter().flat_map(|object| ["-Xlinker".into(), object]),
        );
        flags.extend(self.shared_flags(purpose));
        let lto = self.toolchain.config.lto.is_some();
        if lto || matches!(purpose, Purpose::Timing | Purpose::Layout(_)) {
            let lld = self.toolchain.llvm_tool("ld.lld")?;
            flags.extend(["-fuse-ld=lld".into(), format!("-B{}", text(&lld.with_file_name("")))]);
        }
        if let Purpose::Layout(seed) = purpose {
            flags.push(format!("-Wl,{}", shuffle_option(seed)));
        }
        if lto {
            flags.extend(
                self.toolchain
                    .plugin
                    .iter()
                    .map(|path| format!("-Wl,--load-pass-plugin={}", path.display())),
            );
            if purpose == Purpose::Remarks {
                flags.push(
                    "-Wl,--opt-remarks-filename,link.opt.yaml,--opt-remarks-passes,^dde".into(),
                );
            }
        }
        Ok(flags)
    }

    fn shared_flags(&self, purpose: Purpose) -> Vec<String> {
        let config = &self.toolchain.config;
        let lto = config.lto.map(Lto::flag);
        let instrument = (purpose == Purpose::Training).then_some("-fprofile-generate");
        config
            .flags
            .iter()
            .cloned()
            .chain(lto.into_iter().chain(instrument).map(String::from))
            .collect()
    }
}

fn write_script(path: &Path, script: &str) -> Result<()> {
    std::fs::write(path, script)?;
    Ok(std::fs::set_permissions(path, std::fs::Permissions::from_mode(0o755))?)
}

fn shuffle_option(seed: u32) -> String {
    format!("--shuffle-sections=.text*={seed}")
}

fn files_ending(folder: &Path, ending: &str) -> Vec<PathBuf> {
    let files = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    files.map(walkdir::DirEntry::into_path).filter(|path| text(path).ends_with(ending)).collect()
}

fn records_in(folder: &Path) -> Vec<PathBuf> {
    files_ending(folder, ".yaml").into_iter().filter(|path| text(path).contains(".opt.")).collect()
}
