//! Finds a real clang, and its major.

use crate::{file_name, launcher, plugin};
use anyhow::{Context, Result};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Clang {
    pub path: PathBuf,
    pub major: u32,
}

impl Clang {
    /// The clang with this path, or with this name on the `PATH`.
    pub fn named(name: impl AsRef<OsStr>) -> Result<Self> {
        let name = Path::new(&name);
        let path = locate(name).with_context(|| format!("cannot find {}", name.display()))?;
        let major = major_in_path(&path).or_else(|| major_in_banner(&path));
        let major = major.with_context(|| format!("{} is not clang", path.display()))?;
        Ok(Self { path, major })
    }

    pub fn of_major(major: u32) -> Result<Self> {
        let plain = || Self::named("clang").ok().filter(|clang| clang.major == major);
        let found = Self::named(format!("clang-{major}")).ok().or_else(plain);
        found.with_context(|| format!("found no clang {major} on the PATH: install clang-{major}"))
    }

    /// The driver for C or for C++.
    pub fn command(&self, is_cxx: bool) -> Command {
        let name = file_name(&self.path);
        if !is_cxx || name.contains("++") {
            return Command::new(&self.path);
        }
        let twin = self.path.with_file_name(name.replacen("clang", "clang++", 1));
        if twin != self.path && twin.is_file() {
            return Command::new(twin);
        }
        // LLVM's own folder has `clang-22` and no `clang++-22`.
        let mut command = Command::new(&self.path);
        command.arg("--driver-mode=g++");
        command
    }
}

/// The newest clang of a supported major, or else whatever `clang` is.
pub fn any() -> Option<Clang> {
    let names = plugin::MAJORS.rev().map(|major| format!("clang-{major}"));
    names.chain(["clang".into()]).find_map(|name| Clang::named(name).ok())
}

/// Passes over links that only bear clang's name, as in `/usr/lib/ccache`. A cache that ran behind
/// our back would not see the plugin change, and a link to this program would never end.
fn locate(name: &Path) -> Option<PathBuf> {
    let this = std::env::current_exe().ok();
    let is_real = |path: &PathBuf| {
        path.canonicalize().is_ok_and(|real| {
            real.is_file() && !launcher::TOOLS.contains(&&*file_name(&real)) && Some(real) != this
        })
    };
    let found = if name.components().count() > 1 {
        Some(name.to_owned()).filter(is_real)
    } else {
        let folders = std::env::var_os("PATH")?;
        std::env::split_paths(&folders).map(|folder| folder.join(name)).find(is_real)
    };
    std::path::absolute(found?).ok()
}

/// Most installations show the major in a name, which spares each compile a second process.
fn major_in_path(path: &Path) -> Option<u32> {
    let real = path.canonicalize().ok()?;
    match file_name(&real).strip_prefix("clang")? {
        "" => file_name(real.parent()?.parent()?).strip_prefix("llvm-")?.parse().ok(),
        suffix => suffix.strip_prefix('-')?.parse().ok(),
    }
}

fn major_in_banner(path: &Path) -> Option<u32> {
    let output = Command::new(path).arg("--version").stdin(Stdio::null()).output().ok()?;
    plugin::number_after(&String::from_utf8_lossy(&output.stdout), "clang version ")
}
