//! `cargo dde`: cargo, with the plugin in every rustc that it runs.
//!
//! The plugin's flag is added by a `RUSTC_WRAPPER`, which is this program again. So cargo chooses the
//! project's `rustflags` as it always does. The wrapper also adds a line to `rustc -vV`, which cargo
//! hashes: to cargo, another plugin or another `DDE_PASSES` is another compiler.

use crate::clang::Clang;
use crate::wrapper::Name;
use crate::{file_name, joined, plugin, searching_first, variable};
use anyhow::{Context, Result, ensure};
use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

/// What `cargo dde` tells the wrapper: the stamp, the plugin, the user's own wrapper, and whether
/// rustc is a stable one.
const STAMP: &str = "DDE_CARGO_STAMP";
const PLUGIN: &str = "DDE_CARGO_PLUGIN";
const INNER_WRAPPER: &str = "DDE_CARGO_WRAPPER";
const IS_STABLE: &str = "DDE_CARGO_STABLE";
/// An older cargo does not ask the wrapper for the version, and so would not rebuild.
const OLDEST_MINOR: u32 = 80;

const USAGE: &str = "\
Runs a cargo command with the dde plugin in every rustc.

Usage: cargo dde COMMAND [ARGUMENTS]      as in `cargo dde build --release`
       cargo dde --version                says which LLVM rustc needs, and which plugin it gets

The plugin acts only in profiles that optimise. Build scripts compile their C and C++ with
dde-clang, if there is a clang for it and CC names no other compiler.

  DDE_PASSES      the passes to run in place of the default pipeline, or off
  DDE_IGNORELIST  a file that names the code to leave alone
  DDE_SUMMARY     if 1, print what each pass changed; if a path, add it up in that file
  DDE_PLUGIN      the plugin, in place of the one installed for rustc's LLVM
";

pub fn main(arguments: &[OsString]) -> ExitCode {
    let result = match arguments.split_first() {
        Some((first, rest)) if first == "dde" => subcommand(rest),
        Some((rustc, rest)) if variable(STAMP).is_some() => wrap(rustc, rest),
        _ => subcommand(arguments),
    };
    result.transpose().map_or(ExitCode::SUCCESS, |command| crate::finish("cargo-dde", command))
}

fn subcommand(arguments: &[OsString]) -> Result<Option<Command>> {
    let first = arguments.first().map_or("--help".into(), |word| word.to_string_lossy());
    if matches!(&*first, "-h" | "--help") {
        return show(USAGE);
    }
    let config = cargo_config2::Config::load().context("cannot read cargo's configuration")?;
    let (configured, config) = (config.env, config.build);
    let banner = output(Command::new(config.rustc.unwrap_or("rustc".into())).arg("-vV"))?;
    let release =
        banner.lines().find_map(|line| line.strip_prefix("release: ")).unwrap_or_default();
    let major =
        plugin::number_after(&banner, "LLVM version: ").context("this rustc has no LLVM")?;
    let plugin = plugin::for_host(&format!("rustc {release}"), major)?;
    if matches!(&*first, "-V" | "--version") {
        let (version, plugin) = (env!("CARGO_PKG_VERSION"), plugin.display());
        return show(&format!(
            "cargo-dde {version}\nrustc {release} needs LLVM {major}: {plugin}\n"
        ));
    }
    ensure!(
        plugin::number_after(release, "1.") >= Some(OLDEST_MINOR),
        "this needs Rust 1.{OLDEST_MINOR} or later, and rustc is {release}"
    );

    let this = std::env::current_exe()?;
    let mut cargo = Command::new(variable("CARGO").unwrap_or("cargo".into()));
    cargo.args(arguments).env("RUSTC_WRAPPER", &this).env("CARGO_CACHE_RUSTC_INFO", "0");
    cargo.env(STAMP, plugin::stamp(&[&plugin])?).env(PLUGIN, plugin);
    // rustc and build scripts run in each package's own folder.
    cargo.envs(plugin::files()?);
    let chosen = |name: &str| variable(name).or(configured.get(name).map(|it| it.value.clone()));
    for (name, wrapper) in [("CC", "dde-clang"), ("CXX", "dde-clang++")] {
        lend_compiler(&mut cargo, name, &this.with_file_name(wrapper), chosen);
    }
    let is_stable = !release.contains("nightly") && !release.contains("dev");
    cargo.env(IS_STABLE, if is_stable { "1" } else { "" });
    // Inside another `cargo dde`, the user's wrapper is in the environment already.
    if config.rustc_wrapper.as_ref() != Some(&this) {
        cargo.env(INNER_WRAPPER, config.rustc_wrapper.unwrap_or_default());
    }
    Ok(Some(cargo))
}

/// Has build scripts compile C or C++ with the wrapper, unless the user has chosen another compiler than
/// clang. The `cc` crate reads `HOST_CC` before `CC`, and not in a build for another target.
fn lend_compiler(
    cargo: &mut Command,
    name: &str,
    wrapper: &Path,
    chosen: impl Fn(&str) -> Option<OsString>,
) {
    let for_host = format!("HOST_{name}");
    let clang = match chosen(&for_host).or(chosen(name)) {
        None => Name::new("").clang().ok().map(|clang| (clang.major, None)),
        Some(compiler) if file_name(&compiler).starts_with("dde-") => return,
        Some(compiler) => Clang::named(compiler).ok().map(|clang| (clang.major, Some(clang.path))),
    };
    let Some((major, path)) = clang else { return };
    if wrapper.is_file() && plugin::for_host("clang", major).is_ok() {
        cargo.env(for_host, wrapper);
        cargo.envs(path.filter(|_| name == "CC").map(|path| ("DDE_CLANG", path)));
    }
}

fn wrap(rustc: &OsString, arguments: &[OsString]) -> Result<Option<Command>> {
    let stamp = variable(STAMP).unwrap_or_default();
    let inner = variable(INNER_WRAPPER);
    let mut command = Command::new(inner.as_ref().unwrap_or(rustc));
    command.args(inner.map(|_| rustc)).args(arguments);
    if arguments.last().is_some_and(|word| word == "-vV") {
        return show(&format!("{}\ndde: {}\n", output(&mut command)?.trim_end(), stamp.display()));
    }
    let is_query = |word: &OsString| {
        word == "-V" || word == "--version" || word.to_string_lossy().starts_with("--print=cfg")
    };
    if arguments.iter().any(is_query) {
        return Ok(Some(command));
    }

    let plugin = PathBuf::from(variable(PLUGIN).context("run this as `cargo dde`")?);
    load(&mut command, &plugin)?;
    // A cache such as sccache sees the stamp here.
    command.arg(joined("-Cmetadata=", stamp));
    if variable(IS_STABLE).is_some() && variable("RUSTC_BOOTSTRAP").is_none() {
        // Unlocking the plugin's flag must not unlock the language: build scripts probe for that.
        command.arg("-Zallow-features=");
    }
    command.env("RUSTC_BOOTSTRAP", "1");
    Ok(Some(command))
}

fn load(rustc: &mut Command, plugin: &Path) -> Result<()> {
    if plugin.to_string_lossy().contains(char::is_whitespace) {
        // rustc would split this path, so it gets the bare name, and the loader gets the folder.
        let folders = searching_first(&plugin.with_file_name(""), "LD_LIBRARY_PATH")?;
        rustc.arg(joined("-Zllvm-plugins=", file_name(plugin))).env("LD_LIBRARY_PATH", folders);
    } else {
        rustc.arg(joined("-Zllvm-plugins=", plugin));
    }
    Ok(())
}

fn output(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output = command.output().with_context(|| format!("cannot run {name}"))?;
    ensure!(output.status.success(), "{name}: {}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Prints an answer, after which no command is left to run.
fn show(text: &str) -> Result<Option<Command>> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(None),
    }
}
