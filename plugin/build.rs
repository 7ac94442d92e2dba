//! Finds LLVM's headers and compiles the C++ shim against them.

use std::path::PathBuf;
use std::process::{Command, exit};
use std::{env, fs};

const MAJORS: [u32; 4] = [19, 20, 21, 22];

fn main() {
    println!("cargo::rerun-if-changed=shim");
    println!("cargo::rerun-if-env-changed=LLVM_CONFIG");
    let major = chosen_major();
    println!("cargo::rustc-env=DDE_LLVM_MAJOR={major}");

    let mut sources: Vec<PathBuf> = fs::read_dir("shim")
        .expect("the shim's folder is readable")
        .map(|entry| entry.expect("the shim's folder is readable").path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "cpp"))
        .collect();
    sources.sort();
    cc::Build::new()
        .cpp(true)
        .std("c++17")
        .opt_level(2)
        .debug(false)
        .define("NDEBUG", None)
        .flags(["-fno-rtti", "-fno-exceptions", "-isystem", &include_dir(major)])
        .warnings_into_errors(env::var_os("DDE_DENY_WARNINGS").is_some())
        .files(sources)
        .compile("shim");

    // A host of another LLVM major lacks some symbols. It must still get as far as the version check.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-z,lazy");
}

fn chosen_major() -> u32 {
    let mut chosen = MAJORS
        .into_iter()
        .filter(|major| env::var_os(format!("CARGO_FEATURE_LLVM{major}")).is_some());
    match (chosen.next(), chosen.next()) {
        (Some(major), None) => major,
        _ => fail("choose one of the features llvm19 to llvm22, as scripts/build does"),
    }
}

fn include_dir(major: u32) -> String {
    let tools = match env::var("LLVM_CONFIG") {
        Ok(tool) if !tool.is_empty() => vec![tool],
        _ => vec![format!("llvm-config-{major}"), "llvm-config".to_owned()],
    };
    let is_wanted = |tool: &&String| {
        ask(tool, "--version").is_some_and(|found| found.starts_with(&format!("{major}.")))
    };
    let dir = tools.iter().find(is_wanted).and_then(|tool| ask(tool, "--includedir"));
    dir.filter(|dir| PathBuf::from(dir).join("llvm/IR/Function.h").exists()).unwrap_or_else(|| {
        fail(&format!(
            "found no headers of LLVM {major} through {}: install llvm-{major}-dev, \
             or set LLVM_CONFIG to its llvm-config",
            tools.join(" or ")
        ))
    })
}

fn ask(llvm_config: &str, question: &str) -> Option<String> {
    let output = Command::new(llvm_config).arg(question).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

fn fail(message: &str) -> ! {
    eprintln!("error: {message}");
    exit(1)
}
