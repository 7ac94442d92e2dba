//! The command line of `dde-fuzz`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};
use dde_fuzz::campaign::Campaign;
use dde_fuzz::check::{Properties, module_text};
use dde_fuzz::tools::Toolchain;
use dde_fuzz::{
    compiled, csmith, generate, generated, matrix, mutate, programs, scale, secrets, stress,
    targets,
};

/// Tests the passes of the dde plugin. Exits with 1 if a pass fails, and 2 if the test cannot run.
#[derive(Parser)]
#[command(version, args_override_self = true)]
struct Arguments {
    #[command(flatten)]
    toolchain: Toolchain,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Interpret generated functions before and after each pass
    Ir(generated::Options),
    /// Do the same for the functions in a file, such as a saved failure
    Check {
        file: PathBuf,
        /// A pipeline of function passes to test; may be repeated [default: the whole pass table]
        #[arg(short, long = "pass", value_name = "PIPELINE")]
        passes: Vec<String>,
        #[command(flatten)]
        properties: Properties,
    },
    /// Run C and C++ that puts each kind of obstacle in the way of each kind of move
    Matrix(matrix::Options),
    /// Run generated C, C++ or Rust programs
    Programs(programs::Options),
    /// Run a failure that `matrix` or `programs` saved
    Replay {
        file: PathBuf,
        /// A pipeline of function passes to test; may be repeated [default: dde]
        #[arg(short, long = "pass", value_name = "PIPELINE")]
        passes: Vec<String>,
        #[command(flatten)]
        flags: compiled::Flags,
    },
    /// Look for new branches on secrets in generated constant-time C, with Valgrind
    Secrets(secrets::Options),
    /// Build generated C and C++ with many attributes, flags, ways to link and targets
    Targets(Campaign),
    /// Run Csmith programs after each pass, and after clang with the plugin
    Csmith(csmith::Options),
    /// Look for crashes and verifier errors on llvm-stress functions
    Stress(Campaign),
    /// Take legality checks out of the plugin, and see that the tests notice
    Mutate(mutate::Options),
    /// Measure how time and memory grow with the size of a function
    Scale(scale::Options),
    /// Print a module of generated functions
    Print {
        /// The first seed
        #[arg(long, default_value_t = 0)]
        seed: u64,
        /// How many functions
        #[arg(short = 'n', long, default_value_t = 1)]
        count: u64,
    },
}

fn run(Arguments { toolchain, command }: Arguments) -> Result<bool> {
    match command {
        Command::Ir(options) => generated::run(&toolchain, &options),
        Command::Check { file, passes, properties } => {
            generated::check_file(&toolchain, &file, &passes, &properties)
        }
        Command::Matrix(options) => matrix::run(&toolchain, &options),
        Command::Programs(options) => programs::run(&toolchain, &options),
        Command::Replay { file, passes, flags } => {
            compiled::replay(&toolchain, &file, &passes, &flags)
        }
        Command::Secrets(options) => secrets::run(&toolchain, &options),
        Command::Targets(campaign) => targets::run(&toolchain, &campaign),
        Command::Csmith(options) => csmith::run(&toolchain, &options),
        Command::Stress(campaign) => stress::run(&toolchain, &campaign),
        Command::Mutate(options) => mutate::run(&toolchain, &options),
        Command::Scale(options) => scale::run(&toolchain, &options),
        Command::Print { seed, count } => {
            let drafts: Vec<_> =
                (seed..seed.saturating_add(count)).map(generate::function).collect();
            print!("{}", module_text(&drafts));
            Ok(true)
        }
    }
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("dde-fuzz: {error:#}");
            ExitCode::from(2)
        }
    }
}
