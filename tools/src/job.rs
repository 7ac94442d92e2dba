//! What a compile on another machine must share with this one. distcc sends only the source and the
//! arguments, so this travels as the first arguments of `dde-clang`.

use crate::arguments::{Arguments, value_of};
use crate::{joined, plugin};
use anyhow::{Context, Result, ensure};
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

const PLUGIN: &str = "--dde-job=";

pub struct Job {
    pub major: u32,
    digest: String,
    /// One for each of the plugin's variables. Empty stands for unset.
    values: Vec<OsString>,
}

impl Job {
    pub fn new(major: u32, plugin: &Path) -> Result<Self> {
        Ok(Self { major, digest: plugin::digest(plugin)?, values: plugin::settings()?.into() })
    }

    pub fn arguments(&self) -> Vec<OsString> {
        let settings = plugin::VARIABLES.iter().zip(&self.values);
        let settings = settings.map(|(name, value)| joined(&format!("--{name}="), value));
        [format!("{PLUGIN}{}-{}", self.major, self.digest).into()]
            .into_iter()
            .chain(settings)
            .collect()
    }

    /// The job that these arguments begin with, and the rest of them.
    pub fn take_from(arguments: &[OsString]) -> Result<Option<(Self, &[OsString])>> {
        let Some(head) = arguments.first().and_then(|word| value_of(PLUGIN, word)) else {
            return Ok(None);
        };
        let parse = || {
            let (major, digest) = head.to_str()?.split_once('-')?;
            let (settings, rest) = arguments[1..].split_at_checked(plugin::VARIABLES.len())?;
            let values = plugin::VARIABLES.iter().zip(settings);
            let values =
                values.map(|(name, word)| Some(value_of(&format!("--{name}="), word)?.into()));
            let values = values.collect::<Option<_>>()?;
            Some((Self { major: major.parse().ok()?, digest: digest.into(), values }, rest))
        };
        parse().map(Some).context("this job comes from another version of dde-distcc")
    }

    /// Gives a compile the client's variables, and fails unless it loads the client's plugin.
    pub fn impose_on(&self, command: &mut Command) -> Result<()> {
        let words = command.get_args().map(OsString::from).collect();
        if let Some(plugin) = (Arguments { words }).dde_in_compiler() {
            ensure!(
                plugin::digest(&plugin)? == self.digest,
                "the worker's plugin, {}, is not the client's; install the same build on both",
                plugin.display()
            );
        }
        for (name, value) in plugin::VARIABLES.iter().zip(&self.values) {
            if value.is_empty() {
                command.env_remove(name)
            } else {
                command.env(name, value)
            };
        }
        Ok(())
    }
}
