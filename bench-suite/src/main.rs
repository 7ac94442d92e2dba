use std::process::ExitCode;

fn main() -> ExitCode {
    match dde_bench::cli::main() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("dde-bench: {error:#}");
            ExitCode::FAILURE
        }
    }
}
