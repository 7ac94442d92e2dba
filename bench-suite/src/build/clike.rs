//! Builds a list of C and C++ sources, with one cache entry for each object file.

use super::{Build, Compilation, Job, Purpose, files_ending, ir, records_in};
use crate::cache::{digest, file_digest};
use crate::measure::code_size;
use crate::process::{run, text};
use crate::program::{Sources, is_cxx};
use crate::toolchain::Toolchain;
use anyhow::Result;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A compiler's or a tool's output file.
#[derive(Clone, Serialize, Deserialize)]
pub struct Artifact {
    pub path: PathBuf,
    pub digest: String,
    pub seconds: f64,
    pub records: Vec<PathBuf>,
}

impl Artifact {
    pub fn new(path: PathBuf, seconds: f64) -> Result<Self> {
        let records = records_in(&path.with_file_name(""));
        Ok(Self { digest: file_digest(&path)?, path, seconds, records })
    }
}

pub fn build(job: &Job, sources: &Sources, purpose: Purpose) -> Result<Build> {
    let mut objects = match job.toolchain.config.stage {
        Some(stage) => vec![ir::object(job, sources, stage, purpose)?],
        None => compile_all(job, sources, &sources.files, &job.compile_flags(purpose)?)?,
    };
    let compile_seconds: f64 = objects.iter().map(|object| object.seconds).sum();
    let plain = &job.toolchain.reconfigured(job.toolchain.config.plain());
    let fixed = Job { toolchain: plain, ..*job };
    objects.extend(compile_all(&fixed, sources, &sources.fixed, &plain.config.flags)?);

    let lto = job.toolchain.config.lto.is_some();
    let binary = if lto && matches!(purpose, Purpose::Layout(_)) {
        // Relinking the machine code that LTO made spares running LTO for every layout.
        let folder = link(job, sources, &objects, Purpose::Counting)?.path.with_file_name("native");
        let native = files_ending(&folder, "").into_iter().filter(|path| path.is_file());
        let mut native = native.map(|path| Artifact::new(path, 0.0)).collect::<Result<Vec<_>>>()?;
        native.extend(objects.iter().filter(|object| !is_bitcode(&object.path)).cloned());
        link(job, sources, &native, purpose)?
    } else {
        link(job, sources, &objects, purpose)?
    };
    let records = objects.into_iter().flat_map(|object| object.records).chain(binary.records);
    Build::new(
        binary.path,
        compile_seconds + if lto { binary.seconds } else { 0.0 },
        records.collect(),
    )
}

fn is_bitcode(path: &Path) -> bool {
    std::fs::read(path).is_ok_and(|bytes| bytes.starts_with(b"BC"))
}

pub fn compile_all(
    job: &Job,
    sources: &Sources,
    files: &[PathBuf],
    flags: &[String],
) -> Result<Vec<Artifact>> {
    let compile = |file: &PathBuf| {
        let Compilation { mut command, key } = compilation(job, sources, file, flags)?;
        let (_, object) = job.bench.cache.entry("objects", key, |folder| {
            let path = folder.join("unit.o");
            let seconds = run(command.arg("-o").arg(&path))?.cpu_seconds;
            Artifact::new(path, seconds)
        })?;
        Ok(object)
    };
    files.iter().map(compile).collect()
}

/// The command that compiles `file`, without its output option.
fn compilation(job: &Job, sources: &Sources, file: &Path, flags: &[String]) -> Result<Compilation> {
    let compiler = if is_cxx(file) { job.toolchain.cxx()? } else { job.toolchain.cc.clone() };
    let command = |action: &str| {
        let mut command = job.toolchain.command(&compiler);
        command
            .current_dir(&job.program.root)
            .args(&sources.flags)
            .args(flags)
            .arg(action)
            .arg(file);
        command
    };
    // The preprocessor's output stands for the file and for every header that it includes.
    let contents = if job.program.built_in {
        String::new()
    } else {
        digest(&run(&mut command("-E"))?.stdout) + &file_digest(&job.program.root.join(file))?
    };
    let key = (job.toolchain.identity(), &job.program.root, file, contents, &sources.flags, flags);
    Ok(Compilation { command: command("-c"), key: serde_json::to_string(&key)? })
}

pub fn compilations(
    job: &Job,
    sources: &Sources,
    baseline: &Toolchain,
    count: usize,
) -> Result<Vec<Compilation>> {
    if let Some(stage) = job.toolchain.config.stage {
        return Ok(vec![ir::compilation(job, sources, stage)?]);
    }
    // The longest source is often a table, or is switched off.
    let plain = Job { toolchain: &baseline.reconfigured(baseline.config.plain()), ..*job };
    let objects =
        compile_all(&plain, sources, &sources.files, &plain.compile_flags(Purpose::Counting)?)?;
    let sizes = objects.iter().map(|object| code_size(&object.path)).collect::<Result<Vec<_>>>()?;
    let mut files: Vec<_> = sources.files.iter().zip(sizes).collect();
    files.sort_by_key(|&(_, size)| Reverse(size));
    let flags = job.compile_flags(Purpose::Counting)?;
    let to_nowhere = |file: &PathBuf| {
        let mut compilation = compilation(job, sources, file, &flags)?;
        compilation.command.args(["-o", "/dev/null"]);
        Ok(compilation)
    };
    files.into_iter().take(count).map(|(file, _)| to_nowhere(file)).collect()
}

fn link(job: &Job, sources: &Sources, objects: &[Artifact], purpose: Purpose) -> Result<Artifact> {
    let (toolchain, root) = (job.toolchain, &job.program.root);
    let has_cxx = sources.files.iter().any(|file| is_cxx(file));
    let linker = if has_cxx { toolchain.cxx()? } else { toolchain.cc.clone() };
    let flags = job.link_flags(purpose)?;
    let digests: Vec<_> = objects.iter().map(|object| &object.digest).collect();
    let archives: Vec<_> =
        archives(root, &sources.libs).iter().map(|path| file_digest(path).ok()).collect();
    let key = (toolchain.identity(), digests, &flags, &sources.flags, &sources.libs, archives);
    let (_, binary) = job.bench.cache.entry("binaries", key, |folder| {
        let path = folder.join("program");
        let mut command: Command = toolchain.command(&linker);
        command.current_dir(root).args(&sources.flags);
        let records = text(&folder.join("link.opt.yaml"));
        command.args(flags.iter().map(|flag| flag.replace("link.opt.yaml", &records)));
        if toolchain.config.lto.is_some() {
            std::fs::create_dir(folder.join("native"))?;
            command
                .arg("-Xlinker")
                .arg(format!("--lto-obj-path={}", text(&folder.join("native/part"))));
        }
        command.args(objects.iter().map(|object| &object.path)).args(&sources.libs);
        let seconds = run(command.arg("-o").arg(&path))?.cpu_seconds;
        Artifact::new(path, seconds)
    })?;
    Ok(binary)
}

/// The files that `libs` may name, directly or as `-LFOLDER -lNAME`.
fn archives(root: &Path, libs: &[String]) -> Vec<PathBuf> {
    let values = |option| libs.iter().filter_map(move |word| word.strip_prefix(option));
    let searched = values("-L")
        .flat_map(|folder| values("-l").map(move |name| format!("{folder}/lib{name}.a")));
    libs.iter().cloned().chain(searched).map(|path| root.join(path)).collect()
}
