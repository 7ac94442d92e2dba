//! The wrappers, their tools and the launchers. They are links to this one program, which goes by its name.

use dde_tools::{binutils, file_name, finish, launcher, wrapper};
use std::process::ExitCode;

fn main() -> ExitCode {
    let mut words = std::env::args_os();
    let name = file_name(words.next().unwrap_or_default());
    let arguments = Vec::from_iter(words);
    let command = match name.strip_prefix("dde-").filter(|tool| launcher::TOOLS.contains(tool)) {
        Some(tool) => launcher::main(tool, &arguments),
        None => binutils::command(&name, &arguments)
            .unwrap_or_else(|| wrapper::main(wrapper::Name::new(&name), &arguments)),
    };
    finish(&name, command)
}
