//! Switches the plugin on in a build that knows nothing of it.
//!
//! [`wrapper`] stands in for clang and [`cargo`] for cargo. A [`launcher`] takes the place of a cache
//! or of distcc. Each works out one command, and then becomes it.

pub mod arguments;
pub mod binutils;
pub mod cargo;
pub mod clang;
pub mod job;
pub mod launcher;
pub mod plugin;
pub mod wrapper;

use anyhow::{Context, Result};
use std::convert::Infallible;
use std::ffi::{OsStr, OsString};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, ExitCode};

/// Replaces this process with the command, or says under `name` why that cannot be.
pub fn finish(name: &str, command: Result<Command>) -> ExitCode {
    let Err(error) = command.and_then(|mut command| {
        Err::<Infallible, _>(command.exec())
            .with_context(|| format!("cannot run {}", command.get_program().display()))
    });
    eprintln!("{name}: error: {error:#}");
    ExitCode::FAILURE
}

/// A variable of the environment, unless it is unset or empty.
fn variable(name: &str) -> Option<OsString> {
    std::env::var_os(name).filter(|value| !value.is_empty())
}

pub fn file_name(path: impl AsRef<Path>) -> String {
    path.as_ref().file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// An option and its value, as one argument.
fn joined(option: &str, value: impl AsRef<OsStr>) -> OsString {
    [OsStr::new(option), value.as_ref()].into_iter().collect()
}

/// A search path such as `PATH`, with one more folder in front.
fn searching_first(folder: &Path, search_path: &str) -> Result<OsString> {
    let inherited = variable(search_path);
    let rest = inherited.iter().flat_map(std::env::split_paths);
    std::env::join_paths([folder.to_owned()].into_iter().chain(rest))
        .with_context(|| format!("cannot put {} in {search_path}", folder.display()))
}
