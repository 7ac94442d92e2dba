//! The scale benchmark: what a function ten times as large costs in time and in memory.
//!
//! The cost is that of a whole `opt` process, less that of one on an empty module. So it includes
//! reading the function and the analyses that LLVM makes for a pass, as a user's compile would.
//! For a shape that needs the back end, the process is clang.

mod modules;
mod shapes;

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::Result;
use clap::ValueEnum;
use wait4::Wait4;

use crate::tools::{Toolchain, output};
pub use shapes::Shape;

const FACTOR: usize = 10;
/// The most that a function [`FACTOR`] times as large may cost, relative to the smaller one.
const MOST_GROWTH: f64 = 15.0;
/// The most time that the back end may take for the larger function, relative to its time with no
/// pass of ours. A bound on the blocks can keep the growth low where each edge still costs too much.
const MOST_SLOWDOWN: f64 = 3.0;
/// Costs below these are noise, and are counted as these.
const LEAST_SECONDS: f64 = 0.02;
const LEAST_MEGABYTES: f64 = 4.0;

#[derive(Clone, Debug, clap::Args)]
pub struct Options {
    /// A pipeline of function passes to measure; may be repeated
    #[arg(short, long = "pass", value_name = "PIPELINE", default_value = "dde")]
    passes: Vec<String>,
    /// A shape of function to measure; may be repeated [default: all]
    #[arg(long = "shape")]
    shapes: Vec<Shape>,
    /// The steps of the smaller function [default: 2000, and 100 for the nest]
    #[arg(long)]
    size: Option<usize>,
    /// Take the least cost of this many runs
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Give up on a run after this much processor time
    #[arg(long, default_value_t = 60)]
    seconds: u64,
    /// Print the smaller module of each shape, and measure nothing
    #[arg(long)]
    print: bool,
}

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

impl Cost {
    fn above(self, base: Self) -> Self {
        Self {
            seconds: (self.seconds - base.seconds).max(LEAST_SECONDS),
            megabytes: (self.megabytes - base.megabytes).max(LEAST_MEGABYTES),
        }
    }
}

/// Tells whether every cost grew within the bound.
pub fn run(toolchain: &Toolchain, options: &Options) -> Result<bool> {
    let shapes = if options.shapes.is_empty() { Shape::value_variants() } else { &options.shapes };
    let size = |shape: Shape| options.size.unwrap_or(shape.base_size()).max(1);
    if options.print {
        shapes.iter().for_each(|&shape| print!("{}", shape.module(size(shape))));
        return Ok(true);
    }
    let variants = toolchain.variants(&options.passes)?;
    let scratch = tempfile::tempdir()?;
    let [empty, small, large] =
        ["empty.bc", "small.bc", "large.bc"].map(|name| scratch.path().join(name));
    let assemble = |text: &str, path: &Path| {
        output(toolchain.tool("llvm-as", options.seconds).arg("-o").arg(path), text)
    };
    assemble("", &empty)?;

    let width = options.passes.iter().map(String::len).max().unwrap_or(0).max("pipeline".len());
    println!(
        "{:width$}  shape      steps  seconds  x{FACTOR} steps  growth  megabytes  x{FACTOR} steps  growth",
        "pipeline"
    );
    let mut within_bound = true;
    for &shape in shapes {
        let measure = |pipeline, module| measure(toolchain, shape, pipeline, module, options);
        let base = measure("verify", &empty)?.map_err(anyhow::Error::msg)?;
        assemble(&shape.module(size(shape)), &small)?;
        assemble(&shape.module(size(shape) * FACTOR), &large)?;
        let mut most_seconds = f64::INFINITY;
        if shape.needs_back_end() {
            let plain = measure("verify", &large)?.map_err(anyhow::Error::msg)?;
            most_seconds = MOST_SLOWDOWN * plain.above(base).seconds;
        }
        for pipeline in variants.iter().map(|variant| &variant.pipeline) {
            print!(
                "{pipeline:width$}  {:9} {:6}",
                format!("{shape:?}").to_lowercase(),
                size(shape)
            );
            let costs = match measure(pipeline, &small)? {
                Ok(small) => {
                    measure(pipeline, &large)?.map(|large| (small.above(base), large.above(base)))
                }
                Err(complaint) => Err(complaint),
            };
            within_bound &= print_costs(costs, most_seconds);
        }
    }
    Ok(within_bound)
}

/// Ends a row of the table. Tells whether the costs are within the bounds.
fn print_costs(costs: Result<(Cost, Cost), String>, most_seconds: f64) -> bool {
    let (small, large) = match costs {
        Ok(costs) => costs,
        Err(complaint) => {
            println!("  {complaint}");
            return false;
        }
    };
    let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
    let within_bound = time.max(memory) <= MOST_GROWTH && large.seconds <= most_seconds;
    print!("  {:7.2}  {:9.2}  {time:6.1}", small.seconds, large.seconds);
    print!("  {:9.0}  {:9.0}  {memory:6.1}", small.megabytes, large.megabytes);
    println!("{}", if within_bound { "" } else { "  TOO MUCH" });
    within_bound
}

/// The processor time and the peak memory of the compiler, or how it ended if it failed.
fn measure(
    toolchain: &Toolchain,
    shape: Shape,
    pipeline: &str,
    module: &Path,
    options: &Options,
) -> Result<Result<Cost, String>> {
    const BYTES_PER_MEGABYTE: f64 = 1e6;
    let mut least = Cost { seconds: f64::INFINITY, megabytes: f64::INFINITY };
    for _ in 0..options.runs {
        let mut compiler = compiler(toolchain, shape, pipeline, options.seconds)?;
        compiler.arg(module).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        let usage = compiler.spawn()?.wait4()?;
        let seconds = (usage.rusage.utime + usage.rusage.stime).as_secs_f64();
        if !usage.status.success() {
            return Ok(Err(format!("FAILS after {seconds:.1} s: {}", usage.status)));
        }
        least.seconds = least.seconds.min(seconds);
        least.megabytes = least.megabytes.min(usage.rusage.maxrss as f64 / BYTES_PER_MEGABYTE);
    }
    Ok(Ok(least))
}

fn compiler(toolchain: &Toolchain, shape: Shape, pipeline: &str, seconds: u64) -> Result<Command> {
    if shape.needs_back_end() {
        let mut clang = toolchain.clang(toolchain.plugin.as_ref().map(|_| pipeline), seconds)?;
        clang.args(["-O2", "-fno-verify-intermediate-code", "-c", "-o", "-"]);
        return Ok(clang);
    }
    let mut opt = toolchain.opt(&format!("function({pipeline})"), seconds);
    opt.args(["-disable-output", "-disable-verify"]);
    Ok(opt)
}
