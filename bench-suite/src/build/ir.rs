//! A program as one IR module, and builds that run nothing on it but the chosen passes.

use super::clike::{Artifact, compile_all};
use super::{Compilation, Job, Purpose};
use crate::config::Stage;
use crate::process::run;
use crate::program::{Recipe, Sources};
use anyhow::{Result, bail};
use std::path::PathBuf;
use std::process::Command;

const NO_OPTIMISATION: [&str; 2] = ["-Xclang", "-disable-llvm-passes"];

/// The path of the program's linked bitcode.
pub fn export(job: &Job, stage: Stage) -> Result<PathBuf> {
    let Recipe::Clike(sources) = &job.program.recipe else {
        bail!("only a list of C or C++ sources can be exported as IR");
    };
    Ok(module(job, sources, stage)?.path)
}

fn module(job: &Job, sources: &Sources, stage: Stage) -> Result<Artifact> {
    let toolchain = &job.toolchain.reconfigured(job.toolchain.config.without_plugin());
    let mut flags = toolchain.config.flags.clone();
    flags.push("-emit-llvm".into());
    if stage == Stage::Sroa {
        flags.extend(NO_OPTIMISATION.map(String::from));
    }
    let units = compile_all(&Job { toolchain, ..*job }, sources, &sources.files, &flags)?;
    let digests: Vec<_> = units.iter().map(|unit| &unit.digest).collect();
    let (_, module) = job.bench.cache.entry("modules", (stage, digests), |folder| {
        let path = folder.join("linked.bc");
        let mut link = Command::new(toolchain.llvm_tool("llvm-link")?);
        run(link.args(units.iter().map(|unit| &unit.path)).arg("-o").arg(&path))?;
        if stage == Stage::Sroa {
            let mut opt = Command::new(toolchain.llvm_tool("opt")?);
            run(opt.arg("-passes=sroa").arg(&path).arg("-o").arg(&path))?;
        }
        Artifact::new(path, 0.0)
    })?;
    Ok(module)
}

/// The `opt` command that runs the configuration's passes, without its output option.
fn opt(job: &Job, sources: &Sources, stage: Stage) -> Result<Compilation> {
    let (toolchain, module) = (job.toolchain, module(job, sources, stage)?);
    let mut command = toolchain.command(&toolchain.llvm_tool("opt")?);
    let mut passes = "no-op-function";
    if let Some(plugin) = &toolchain.plugin {
        command.arg("-load-pass-plugin").arg(plugin);
        passes = toolchain.config.passes.as_deref().unwrap_or("dde");
    }
    command.arg(format!("-passes=function({passes})")).arg("-disable-verify").arg(module.path);
    let key = serde_json::to_string(&(toolchain.identity(), &toolchain.plugin, module.digest))?;
    Ok(Compilation { command, key })
}

pub(super) fn compilation(job: &Job, sources: &Sources, stage: Stage) -> Result<Compilation> {
    let mut compilation = opt(job, sources, stage)?;
    compilation.command.arg("-disable-output");
    Ok(compilation)
}

/// The machine code after the passes. Its cost is that of the passes and their analyses alone.
pub(super) fn object(
    job: &Job,
    sources: &Sources,
    stage: Stage,
    purpose: Purpose,
) -> Result<Artifact> {
    let optimised = optimised(job, sources, stage, purpose == Purpose::Remarks)?;
    let flags = &job.toolchain.config.flags;
    let key = (&job.toolchain.version, flags, &optimised.digest);
    let (_, object) = job.bench.cache.entry("objects", key, |folder| {
        let path = folder.join("unit.o");
        let mut command = Command::new(&job.toolchain.cc);
        command.args(flags).args(NO_OPTIMISATION).args(["-ffunction-sections", "-c"]);
        run(command.arg(&optimised.path).arg("-o").arg(&path))?;
        Artifact::new(path, 0.0)
    })?;
    Ok(Artifact { seconds: optimised.seconds, records: optimised.records, ..object })
}

fn optimised(job: &Job, sources: &Sources, stage: Stage, remarks: bool) -> Result<Artifact> {
    let Compilation { mut command, key } = opt(job, sources, stage)?;
    let (_, optimised) = job.bench.cache.entry("modules", (key, remarks), |folder| {
        let path = folder.join("optimised.bc");
        if remarks {
            command
                .args(["-pass-remarks-filter=^dde", "-pass-remarks-output"])
                .arg(folder.join("module.opt.yaml"));
        }
        let report = run(command.arg("-time-passes").arg("-o").arg(&path))?.stderr;
        Artifact::new(path, pass_seconds(&report))
    })?;
    Ok(optimised)
}

/// Adds up the CPU time of passes and analyses in a `-time-passes` report, except for writing
/// the result.
fn pass_seconds(report: &str) -> f64 {
    let (mut counted, mut total) = (false, 0.0);
    for line in report.lines() {
        if line.contains("execution timing report") {
            counted = true;
        } else if line.ends_with(" Total") {
            counted = false;
        } else if counted && !line.contains("BitcodeWriterPass") {
            // The columns read `SECONDS (SHARE%)`. User plus system time is the last but one.
            let columns =
                line.split("%)").filter_map(|column| column.split_once('(')?.0.trim().parse().ok());
            total += columns.collect::<Vec<f64>>().iter().rev().nth(1).unwrap_or(&0.0);
        }
    }
    total
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_passes_and_analyses_are_timed() {
        let report = "
            Pass execution timing report
            ---User Time---   --System Time--   --User+System--   ---Wall Time---  --- Name ---
            0.2000 ( 40.0%)   0.0500 (100.0%)   0.2500 ( 45.5%)   0.9000 ( 75.0%)  ddpde
            0.3000 ( 60.0%)   0.0000 (  0.0%)   0.3000 ( 54.5%)   0.3000 ( 25.0%)  BitcodeWriterPass
            0.5000 (100.0%)   0.0500 (100.0%)   0.5500 (100.0%)   1.2000 (100.0%)  Total
            Analysis execution timing report
            0.1250 (100.0%)   0.1250 (100.0%)   0.2000 (100.0%)  LoopAnalysis
            0.1250 (100.0%)   0.1250 (100.0%)   0.2000 (100.0%)  Total
            LLVM IR Parsing
            0.5000 (100.0%)   0.5000 (100.0%)   0.5000 (100.0%)  Parse IR";
        assert_eq!(super::pass_seconds(report), 0.375);
    }
}
