//! Hands a configuration to a build command that runs cargo.
//!
//! `RUSTFLAGS` would replace the project's own `rustflags`. So the options travel in a
//! `RUSTC_WRAPPER`, which puts them after whatever cargo has chosen.

use super::{Job, Purpose, rust, write_script};
use crate::process::joined;
use anyhow::{Context, Result};
use cargo_config2::Config;
use std::path::Path;
use std::process::Command;

pub fn is_used(job: &Job) -> bool {
    job.program.root.join("Cargo.toml").is_file()
}

/// All that decides what rustc makes, beside the project's files.
#[derive(serde::Serialize)]
pub struct Cargo {
    rustc: String,
    options: Vec<String>,
    own_flags: Vec<String>,
}

impl Cargo {
    pub fn new(job: &Job, purpose: Purpose) -> Result<Self> {
        let (rustc, options) = (rust::rustc_version()?, rust::options(job, purpose)?);
        Ok(Self { rustc, options, own_flags: rustflags(&job.program.root)? })
    }

    /// Prepares a command that builds in `copy`. The wrapper is written to `wrappers`.
    pub fn apply(
        &self,
        job: &Job,
        purpose: Purpose,
        command: &mut Command,
        copy: &Path,
        wrappers: &Path,
    ) -> Result<()> {
        let remarks =
            (purpose == Purpose::Remarks).then(|| format!("-Zremark-dir={}", copy.display()));
        let options = joined(self.options.iter().chain(&remarks));
        let wrapper = wrappers.join("rustc-wrapper");
        write_script(&wrapper, &format!("#!/bin/sh\nexec \"$@\" {options}\n"))?;
        command.env("RUSTC_WRAPPER", wrapper).envs(rust::environment(job));
        command.envs(rust::lto(job).map(|kind| ("CARGO_PROFILE_RELEASE_LTO", kind)));
        command.env_remove("CARGO_TARGET_DIR");
        // The copy does not see the configuration files of the folders above the project.
        if rustflags(copy)? != self.own_flags {
            command.env("CARGO_ENCODED_RUSTFLAGS", self.own_flags.join("\x1f"));
        }
        Ok(())
    }
}

/// The flags that cargo would choose in this folder.
fn rustflags(folder: &Path) -> Result<Vec<String>> {
    let read = || -> Result<_, cargo_config2::Error> {
        let config = Config::load_with_cwd(folder)?;
        let targets = config.build_target_for_config(None::<&str>)?;
        Ok(targets.first().map(|target| config.rustflags(target)).transpose()?.flatten())
    };
    let flags = read().context("cannot read cargo's configuration")?;
    Ok(flags.map(|flags| flags.flags).unwrap_or_default())
}
