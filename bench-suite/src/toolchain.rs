//! Finds compilers, their companion tools and the plugin, and identifies them for the cache.

use crate::Bench;
use crate::cache::file_digest;
use crate::config::Config;
use crate::process::{run, text, which};
use anyhow::{Context, Result, ensure};
use dde_tools::clang::{self, Clang};
use dde_tools::plugin;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const PLUGIN_FILE: &str = "libdde.so";
/// What stands for the compiler of a binary that the user has built.
pub const GIVEN: &str = "built already";
/// The names of each compiler's drivers for C and for C++.
const DRIVERS: [(&str, &str); 3] = [("clang", "clang++"), ("gcc", "g++"), ("cc", "c++")];

/// A configuration whose tools have been found.
#[derive(Clone)]
pub struct Toolchain {
    pub config: Config,
    pub cc: PathBuf,
    /// The first line of `--version`.
    pub version: String,
    /// A copy in the cache, named by its contents: the original may be rebuilt while we run.
    pub plugin: Option<PathBuf>,
    /// Lends LLVM's tools to a compiler that is not clang.
    default_compiler: String,
    /// The path and the contents of `DDE_IGNORELIST`.
    ignorelist: Option<(PathBuf, String)>,
}

impl Toolchain {
    pub fn find(config: &Config, bench: &Bench) -> Result<Self> {
        if let Some(binary) = &config.binary {
            let (config, cc, default_compiler) = (config.clone(), binary.clone(), String::new());
            return Ok(Self {
                config,
                cc,
                version: GIVEN.into(),
                plugin: None,
                default_compiler,
                ignorelist: None,
            });
        }
        let name = config.compiler.as_ref().unwrap_or(&bench.compiler);
        // Both `g++` and `gcc` name the pair; each file's language picks one of the two.
        let c_name = renamed(Path::new(name), DRIVERS.map(|(c, cxx)| (cxx, c)));
        let cc = which(&text(&c_name)).with_context(|| {
            format!(
                "cannot find the compiler `{name}`: install it, or see `dde-bench compare --help`"
            )
        })?;
        let version = run(Command::new(&cc).arg("--version"))?.text();
        let version = version.lines().next().unwrap_or_default().to_owned();
        let default_compiler = bench.compiler.clone();
        ensure!(
            !dde_tools::file_name(&cc).starts_with("dde-clang"),
            "`{name}` would load a plugin that the cache cannot see: write `+dde` instead"
        );
        let mut toolchain = Self {
            config: config.clone(),
            cc,
            version,
            plugin: None,
            default_compiler,
            ignorelist: None,
        };
        let needs_llvm = config.loads_plugin || config.pgo || config.lto.is_some();
        ensure!(
            toolchain.llvm_major().is_some() || !needs_llvm && config.stage.is_none(),
            "`{}`: the plugin, PGO, LTO and `ir=` need clang, and `{name}` is {}",
            config.label,
            toolchain.version
        );
        if config.loads_plugin {
            let given = config.plugin.as_deref().or(bench.plugin.as_deref());
            let original = find_plugin(given, toolchain.llvm_major())?;
            let (folder, _) = bench.cache.entry("plugins", file_digest(&original)?, |folder| {
                Ok(std::fs::copy(&original, folder.join(PLUGIN_FILE))?)
            })?;
            toolchain.plugin = Some(folder.join(PLUGIN_FILE));
            let list = plugin::files()?.into_iter().find(|(name, _)| *name == plugin::IGNORELIST);
            toolchain.ignorelist = list.map(|(_, path)| path).zip(plugin::ignorelist()?);
        }
        Ok(toolchain)
    }

    /// The same compiler under another configuration, which must not load the plugin.
    pub fn reconfigured(&self, config: Config) -> Self {
        Self { config, plugin: None, ignorelist: None, ..self.clone() }
    }

    /// `None` for compilers other than clang.
    pub fn llvm_major(&self) -> Option<u32> {
        plugin::number_after(&self.version, "clang version ")
    }

    pub fn cxx(&self) -> Result<PathBuf> {
        let named_alike = renamed(&self.cc, DRIVERS);
        if named_alike.is_file() {
            return Ok(named_alike);
        }
        // LLVM's own folder has `clang-22` and no `clang++-22`, but a `clang++` that is the same file.
        let real = self.cc.canonicalize()?;
        Some(real.with_file_name("clang++"))
            .filter(|link| link.canonicalize().is_ok_and(|target| target == real))
            .with_context(|| format!("cannot find the C++ compiler {}", named_alike.display()))
    }

    /// One of LLVM's tools, of the compiler's own version; for gcc, of the default clang's.
    pub fn llvm_tool(&self, name: &str) -> Result<PathBuf> {
        let default = which(&self.default_compiler).filter(|_| self.llvm_major().is_none());
        let beside = default.unwrap_or(self.cc.clone()).canonicalize()?.with_file_name(name);
        let suffix = self.llvm_major().map(|major| format!("-{major}")).unwrap_or_default();
        let package = if name == "ld.lld" { "lld" } else { "llvm" };
        Some(beside)
            .filter(|path| path.is_file())
            .or_else(|| which(&format!("{name}{suffix}")))
            .with_context(|| format!("cannot find {name}: install the package {package}{suffix}"))
    }

    /// A command that sees this configuration's `DDE_PASSES`, whatever the caller's is.
    pub fn command(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        command.envs(self.ignorelist.iter().map(|(path, _)| (plugin::IGNORELIST, path)));
        match &self.config.passes {
            Some(passes) => command.env("DDE_PASSES", passes),
            None => command.env_remove("DDE_PASSES"),
        };
        command
    }

    /// What decides a command's result beside its arguments and its input files.
    pub fn identity(&self) -> impl serde::Serialize {
        let list = self.ignorelist.iter().map(|(_, text)| text.as_str());
        (
            &self.cc,
            [self.version.as_str()].into_iter().chain(list).collect::<String>(),
            &self.config.passes,
        )
    }
}

/// `driver` with the first of these replacements that applies to its file name. Its folder stays.
fn renamed(driver: &Path, replacements: [(&str, &str); 3]) -> PathBuf {
    let name = text(Path::new(driver.file_name().unwrap_or_default()));
    let replacement = replacements.into_iter().find(|(old, _)| name.contains(old));
    replacement
        .map_or(driver.into(), |(old, new)| driver.with_file_name(name.replacen(old, new, 1)))
}

/// The clang that fits this plugin, or the one beside the tool. With no plugin, the newest clang.
pub fn default_compiler(given: Option<&Path>) -> String {
    let installed = if given.is_some() { Vec::new() } else { plugin::installed_majors() };
    let majors = if installed.is_empty() {
        let path = given.map(PathBuf::from).or_else(plugin::unnumbered);
        // What is wrong with a plugin that does not load is told when a configuration needs it.
        path.and_then(|path| plugin::major_of(&path).ok()).into_iter().collect()
    } else {
        installed
    };
    let fitting = majors.iter().find_map(|&major| Clang::of_major(major).ok());
    match fitting.or_else(|| clang::any().filter(|_| majors.is_empty())) {
        Some(clang) => text(&clang.path),
        None => format!("clang-{}", majors.first().unwrap_or(plugin::MAJORS.end())),
    }
}

fn find_plugin(given: Option<&Path>, major: Option<u32>) -> Result<PathBuf> {
    if let Some(path) = given {
        ensure!(path.is_file(), "there is no plugin at {}", path.display());
        return Ok(path.to_owned());
    }
    let binary = std::env::current_exe()?;
    major.and_then(plugin::installed).or_else(plugin::unnumbered).with_context(|| {
        format!(
            "cannot find {PLUGIN_FILE} beside {}, or in ../lib or ../lib/dde: \
             give its path with --plugin or DDE_PLUGIN",
            binary.display()
        )
    })
}
