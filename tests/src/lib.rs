//! What the tests share: the LLVM under test, and the plugin built for it.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use assert_cmd::Command;

/// The LLVM major under test: `DDE_LLVM`, or 22.
pub static MAJOR: LazyLock<String> =
    LazyLock::new(|| env::var("DDE_LLVM").unwrap_or_else(|_| "22".into()));

/// The folder of that LLVM's tools.
pub static LLVM_BIN: LazyLock<PathBuf> = LazyLock::new(|| {
    let config = last_line(Command::new(root().join("scripts/llvm")).args(["--hosts", &MAJOR]));
    last_line(Command::new(config).arg("--bindir"))
});

/// A `PATH` with those tools first. conda-forge keeps FileCheck and its like in `libexec`.
pub fn search_path() -> String {
    let (bin, rest) = (LLVM_BIN.display(), env::var("PATH").unwrap_or_default());
    format!("{bin}:{bin}/../libexec/llvm:{rest}")
}

/// The plugin: `DDE_PLUGIN`, or what `scripts/build` makes.
pub static PLUGIN: LazyLock<PathBuf> = LazyLock::new(|| match env::var_os("DDE_PLUGIN") {
    Some(path) => root().join(path),
    None => last_line(Command::new(root().join("scripts/build")).arg(&*MAJOR)),
});

/// The top of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate is in the workspace")
}

fn last_line(command: &mut Command) -> PathBuf {
    let output = command.assert().success().get_output().stdout.clone();
    String::from_utf8_lossy(&output).lines().last().expect("the command prints a path").into()
}
