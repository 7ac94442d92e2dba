//! Finds an LLVM and compiles the C++ shim against its headers.
//!
//! The plugin links no LLVM: the host supplies it. A host of another version lacks some of the
//! symbols that the shim uses, and the loader would refuse the plugin before it could say why. So
//! those references are made weak, and `src/llvm/entry.rs` checks the list of them instead.
//!
//! The exception is LLVM's C API, which clang never calls and so lacks if it is linked statically.
//! That API is one object of thin wrappers. The plugin takes it from LLVM's archive, and the link
//! keeps the wrappers that Rust calls, as private functions.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::{Command, exit};
use std::{env, fs};

const SUPPORTED: RangeInclusive<u32> = 18..=22;
const DEFAULT: u32 = 22;

fn main() {
    println!("cargo::rerun-if-changed=shim");
    println!("cargo::rerun-if-env-changed=LLVM_CONFIG");
    println!("cargo::rerun-if-env-changed=DDE_DENY_WARNINGS");
    if let Err(message) = build() {
        eprintln!("error: {message}");
        exit(1);
    }
}

fn build() -> Result<(), String> {
    let llvm = Llvm::find()?;
    println!("cargo::rustc-env=DDE_LLVM_MAJOR={}", llvm.major);
    println!("cargo::rustc-check-cfg=cfg(llvm22)");
    if llvm.major == 22 {
        println!("cargo::rustc-cfg=llvm22");
    }

    let out_dir = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let symbol_list = out_dir.join("host_symbols.txt");
    let c_api_list = out_dir.join("c_api_symbols.txt");
    write(&c_api_list, "")?;
    // Clippy links nothing, and the shim is most of the build.
    if env::var("RUSTC_WORKSPACE_WRAPPER").is_ok_and(|tool| tool.ends_with("clippy-driver")) {
        return write(&symbol_list, "");
    }

    let mut compiler = cc::Build::new();
    compiler
        .cpp(true)
        .std("c++17")
        .opt_level(2)
        .debug(false)
        .define("NDEBUG", None)
        .flags(["-fno-rtti", "-fno-exceptions", "-isystem", &llvm.include_dir])
        // Clang takes a `Maybe<T>` that is not yet instantiated for a type that C could not return.
        .flag("-Wno-return-type-c-linkage")
        .warnings_into_errors(denies_warnings());
    let objects = compiler.clone().files(shim_sources()).compile_intermediates();
    compiler.objects(llvm.weaken(&objects, &symbol_list)?);
    match llvm.c_api(&out_dir) {
        Ok(object) => _ = compiler.objects(llvm.weaken(&[object], &c_api_list)?),
        Err(why) => println!(
            "cargo::warning=a statically linked host will not load this plugin: {}",
            why.replace('\n', " ")
        ),
    }
    compiler.compile("shim");
    Ok(())
}

fn denies_warnings() -> bool {
    let value = env::var("DDE_DENY_WARNINGS").map(|value| value.to_lowercase());
    value.is_ok_and(|value| !["0", "n", "no", "false", "off"].contains(&value.trim()))
}

fn shim_sources() -> BTreeSet<PathBuf> {
    fs::read_dir("shim")
        .expect("the shim's folder is readable")
        .map(|entry| entry.expect("the shim's folder is readable").path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "cpp"))
        .collect()
}

struct Llvm {
    major: u32,
    include_dir: String,
    bin_dir: PathBuf,
    lib_dir: PathBuf,
}

impl Llvm {
    /// The LLVM that `LLVM_CONFIG` names, or else the default major.
    fn find() -> Result<Self, String> {
        let advice = format!("install llvm-{DEFAULT}-dev, or set LLVM_CONFIG to an llvm-config");
        let (tool, major) = match env::var_os("LLVM_CONFIG").filter(|tool| !tool.is_empty()) {
            Some(tool) => {
                let major =
                    major_of(&tool).map_err(|why| format!("LLVM_CONFIG: {why}; {advice}"))?;
                (tool, major)
            }
            None => [format!("llvm-config-{DEFAULT}").into(), "llvm-config".into()]
                .into_iter()
                .find(|tool| major_of(tool) == Ok(DEFAULT))
                .map(|tool| (tool, DEFAULT))
                .ok_or(format!("found no LLVM {DEFAULT}: {advice}"))?,
        };
        if !SUPPORTED.contains(&major) {
            let (oldest, newest) = SUPPORTED.into_inner();
            return Err(format!("LLVM {major} is not supported: {advice} of {oldest} to {newest}"));
        }
        let include_dir = run(Command::new(&tool).arg("--includedir"))?;
        if !Path::new(&include_dir).join("llvm/IR/Function.h").exists() {
            return Err(format!(
                "LLVM's headers are not in {include_dir}: install llvm-{major}-dev"
            ));
        }
        let bin_dir = run(Command::new(&tool).arg("--bindir"))?.into();
        let lib_dir = run(Command::new(&tool).arg("--libdir"))?.into();
        Ok(Self { major, include_dir, bin_dir, lib_dir })
    }

    fn tool(&self, name: &str) -> Command {
        Command::new(self.bin_dir.join(name))
    }

    /// Puts the object that implements `llvm-c/Core.h` in the folder, as machine code.
    fn c_api(&self, folder: &Path) -> Result<PathBuf, String> {
        const MEMBER: &str = "Core.cpp.o";
        let archive = self.lib_dir.join("libLLVMCore.a");
        run(self.tool("llvm-ar").arg("x").arg("--output").args([folder, &archive]).arg(MEMBER))?;
        let object = folder.join(MEMBER);
        // An LLVM that is built with LTO has bitcode in its archives.
        if !fs::read(&object).is_ok_and(|bytes| bytes.starts_with(b"BC")) {
            return Ok(object);
        }
        let native = object.with_extension("native.o");
        let flags = ["-filetype=obj", "-relocation-model=pic", "-function-sections", "-o"];
        run(self.tool("llc").args(flags).args([&native, &object]))?;
        Ok(native)
    }

    /// Copies the objects with every reference to LLVM made weak, and lists those symbols.
    fn weaken(&self, objects: &[PathBuf], symbol_list: &Path) -> Result<Vec<PathBuf>, String> {
        let symbols = |kind: &[&str]| -> Result<BTreeSet<String>, String> {
            let names =
                run(self.tool("llvm-nm").arg("--format=just-symbols").args(kind).args(objects))?;
            let is_llvms = |name: &&str| name.starts_with("LLVM") || name.contains("4llvm");
            Ok(names.lines().filter(is_llvms).map(str::to_owned).collect())
        };
        // What is weak already, the code can do without.
        let from_host =
            &symbols(&["--undefined-only", "--no-weak"])? - &symbols(&["--defined-only"])?;
        write(symbol_list, &Vec::from_iter(from_host).join("\n"))?;

        let weakened = |object: &PathBuf| {
            let copy = object.with_extension("weak.o");
            run(self.tool("llvm-objcopy").arg("--weaken-symbols").args([
                symbol_list,
                object,
                &copy,
            ]))?;
            Ok(copy)
        };
        objects.iter().map(weakened).collect()
    }
}

fn major_of(llvm_config: &OsString) -> Result<u32, String> {
    let version = run(Command::new(llvm_config).arg("--version"))?;
    let major = version.split('.').next().and_then(|major| major.parse().ok());
    major.ok_or(format!("{} is not an llvm-config", llvm_config.display()))
}

/// What the command prints.
fn run(command: &mut Command) -> Result<String, String> {
    let name = command.get_program().display().to_string();
    let output = command.output().map_err(|why| format!("cannot run {name}: {why}"))?;
    if !output.status.success() {
        return Err(format!("{name} failed: {}", String::from_utf8_lossy(&output.stderr).trim()));
    }
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

fn write(path: &Path, text: &str) -> Result<(), String> {
    fs::write(path, text).map_err(|why| format!("cannot write {}: {why}", path.display()))
}
