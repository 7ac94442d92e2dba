//! Compiles and runs a batch of programs that use a standard library, with rustc or with clang.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use super::build::{Behaviour, Build, COMPILE_SECONDS, DEFAULT_PIPELINE, changed_programs};
use super::source::{Language, Program, unit};
use crate::tools::{Toolchain, limited, output, pipe};

/// The files that a program needs, by name.
pub const SUPPORT: [(&str, &str); 3] = [
    ("runtime.rs", include_str!("runtime.rs.txt")),
    ("library.h", include_str!("library.h")),
    ("library.cpp", include_str!("library.cpp")),
];
/// A program counts as changed only by these.
const PASSES: [&str; 2] = ["dde-objects", "dde-copies"];
const RUN_SECONDS: u64 = 20;

/// The runtime of one such language, compiled.
pub struct Library {
    language: Language,
    folder: TempDir,
}

/// Whether the plugin can be loaded into the `rustc` on the path.
pub fn rustc_suits(llvm: u32) -> Result<bool> {
    let version = output(Command::new("rustc").arg("-vV"), "")?;
    Ok(version.contains(&format!("LLVM version: {llvm}.")))
}

impl Library {
    pub fn new(toolchain: &Toolchain, language: Language) -> Result<Self> {
        let library = Self { language, folder: tempfile::tempdir()? };
        SUPPORT.iter().try_for_each(|(name, text)| fs::write(library.path(name), text))?;
        let mut compiler = library.compiler(toolchain, "1");
        if language == Language::Rust {
            ensure!(rustc_suits(toolchain.llvm)?, "rustc is not built on LLVM {}", toolchain.llvm);
            compiler.arg("--crate-type=rlib").arg(library.path("runtime.rs"));
        } else {
            compiler.args(["-fno-builtin", "-c"]).arg(library.path("library.cpp"));
        }
        output(compiler.arg("-o").arg(library.runtime()), "")
            .context("cannot compile the runtime")?;
        Ok(library)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn runtime(&self) -> PathBuf {
        self.path(if self.language == Language::Rust { "libruntime.rlib" } else { "library.o" })
    }

    fn compiler(&self, toolchain: &Toolchain, level: &str) -> Command {
        if self.language == Language::Rust {
            let mut rustc = limited("rustc", COMPILE_SECONDS);
            rustc.args([
                "--edition=2021",
                "-Awarnings",
                "-Ccodegen-units=1",
                "-Cdebug-assertions=off",
            ]);
            rustc.args(["-Aunconditional_panic", &format!("-Copt-level={level}")]);
            return rustc;
        }
        let mut clang = toolchain.tool("clang++", COMPILE_SECONDS);
        clang.args(["-std=c++20", "-w", "-fno-crash-diagnostics", &format!("-O{level}"), "-I"]);
        clang
            .arg(self.folder.path())
            .args((self.language == Language::Libcxx).then_some("-stdlib=libc++"));
        clang
    }

    /// What each program does, or the compiler's complaint.
    pub fn run(
        &self,
        toolchain: &Toolchain,
        level: &str,
        programs: &[&Program],
        build: Build,
    ) -> Result<Result<Vec<Behaviour>, String>> {
        let scratch = tempfile::tempdir()?;
        let executable = scratch.path().join("unit");
        let source = scratch.path().join(if self.language == Language::Rust {
            "unit.rs"
        } else {
            "unit.cpp"
        });
        fs::write(&source, unit(programs))?;
        let mut compiler =
            self.compiler(toolchain, if let Build::Reference = build { "0" } else { level });
        compiler.arg(source).arg("-o").arg(&executable);
        match self.language {
            Language::Rust => {
                compiler.arg(format!("--extern=runtime={}", self.runtime().display()))
            }
            _ => compiler.arg(self.runtime()).args(["-fuse-ld=lld", "-Wl,--threads=1"]),
        };
        let remarks = scratch.path().join("remarks");
        fs::create_dir(&remarks)?;
        if let Build::Plugin(pipeline) = build {
            let plugin = toolchain.plugin.as_ref().context("give --plugin (or DDE_PLUGIN)")?;
            compiler.envs((pipeline != DEFAULT_PIPELINE).then_some(("DDE_PASSES", pipeline)));
            self.load_plugin(&mut compiler, plugin, &remarks);
        }
        if let Err(complaint) = pipe(&mut compiler, "")? {
            return Ok(Err(complaint));
        }
        let mut behaviours = behaviours(&executable, programs.len())?;
        for file in remarks.read_dir()? {
            for index in changed_programs(&fs::read_to_string(file?.path())?) {
                behaviours.get_mut(index).into_iter().for_each(|it| it.changed = true);
            }
        }
        Ok(Ok(behaviours))
    }

    fn load_plugin(&self, compiler: &mut Command, plugin: &Path, remarks: &Path) {
        let (plugin, remarks) = (plugin.display(), remarks.display());
        match self.language {
            Language::Rust => compiler.env("RUSTC_BOOTSTRAP", "1").args([
                format!("-Zllvm-plugins={plugin}"),
                "-Zverify-llvm-ir".into(),
                format!("-Cremark={}", PASSES.join(" ")),
                format!("-Zremark-dir={remarks}"),
            ]),
            _ => compiler.args([
                format!("-fpass-plugin={plugin}"),
                "-fverify-intermediate-code".into(),
                format!("-foptimization-record-passes={}", PASSES.join("|")),
                format!("-foptimization-record-file={remarks}/unit.yaml"),
            ]),
        };
    }
}

/// A program that ends the process has failed, and the rest run in a new one.
fn behaviours(executable: &Path, count: usize) -> Result<Vec<Behaviour>> {
    let mut results: Vec<String> = Vec::new();
    while results.len() < count {
        let run = limited(executable, RUN_SECONDS).arg(results.len().to_string()).output()?;
        let printed = String::from_utf8_lossy(&run.stdout);
        results.extend(printed.lines().filter_map(|line| Some(line.rsplit_once(' ')?.1.into())));
        results.extend((results.len() < count).then(|| format!("failed with {}", run.status)));
    }
    Ok(results.into_iter().map(|result| Behaviour { result, changed: false }).collect())
}
