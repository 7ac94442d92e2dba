//! `dde-llvm-ar` and its like. CMake takes `dde-` for the prefix of a toolchain, and looks for these
//! names alone. Each runs the tool that belongs to the wrapper's clang.

use crate::wrapper::Name;
use anyhow::Result;
use std::ffi::OsString;
use std::process::Command;

/// Each with what serves if that clang comes without it.
const TOOLS: [(&str, &str); 3] =
    [("llvm-ar", "ar"), ("llvm-ranlib", "ranlib"), ("clang-scan-deps", "clang-scan-deps")];

/// `None` unless `name`, as in `dde-llvm-ar-22`, is that of such a tool.
pub fn command(name: &str, arguments: &[OsString]) -> Option<Result<Command>> {
    let rest = name.strip_prefix("dde-")?;
    let &(tool, substitute) = TOOLS.iter().find(|(tool, _)| rest.starts_with(tool))?;
    Some(Name::new(name).clang().and_then(|clang| {
        let beside = clang.path.canonicalize()?.with_file_name(tool);
        let mut command = Command::new(if beside.is_file() { beside } else { substitute.into() });
        command.args(arguments);
        Ok(command)
    }))
}
