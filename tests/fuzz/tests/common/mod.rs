//! Running a campaign on the plugin under test.

use assert_cmd::Command;
use dde_tests::{MAJOR, PLUGIN, root};

pub fn dde_fuzz(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dde-fuzz"));
    command.current_dir(root()).args(arguments.split(' '));
    command.args(["--llvm", &MAJOR, "--plugin"]).arg(&*PLUGIN);
    command
}

/// Runs a campaign that must pass, and returns the share of programs that its first pipeline changed.
pub fn percent_changed(arguments: &str) -> u32 {
    let run = dde_fuzz(arguments).assert().success();
    let table = String::from_utf8_lossy(&run.get_output().stdout).into_owned();
    let share = table.split_whitespace().find_map(|word| word.strip_suffix('%')?.parse().ok());
    share.unwrap_or_else(|| panic!("{table}"))
}
