use std::process::ExitCode;

fn main() -> ExitCode {
    dde_tools::cargo::main(&Vec::from_iter(std::env::args_os().skip(1)))
}
