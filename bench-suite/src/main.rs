use dde_bench::build::relink;
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args_os().skip(1));
    let outcome = match arguments.split_first() {
        Some((first, rest)) if first == relink::RECORD => relink::record(rest),
        _ => dde_bench::cli::main().map(|()| ExitCode::SUCCESS),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("dde-bench: {error:#}");
        ExitCode::FAILURE
    })
}
