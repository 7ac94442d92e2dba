//! What the plugin at hand offers, as its own reports list it.

use crate::Bench;
use crate::config::Config;
use crate::process::run;
use crate::toolchain::Toolchain;
use anyhow::{Context, Result};

pub struct PassTable {
    /// The passes that `dde` runs by default.
    pub usual: Vec<String>,
    /// Those that `dde<all>` adds.
    pub extras: Vec<String>,
    /// Each with its default.
    pub thresholds: Vec<(String, f64)>,
}

impl PassTable {
    /// The configuration must load the plugin.
    pub fn load(config: &Config, bench: &Bench) -> Result<Self> {
        let toolchain = Toolchain::find(config, bench)?;
        let report = |name: &str| {
            let mut clang = toolchain.command(&toolchain.cc);
            clang.args(
                toolchain.plugin.iter().map(|path| format!("-fpass-plugin={}", path.display())),
            );
            clang.args(["-c", "-xc", "/dev/null", "-o", "/dev/null"]).env("DDE_PASSES", name);
            run(&mut clang).map(|it| it.text()).context("cannot list the passes")
        };
        let help = report("dde-help")?;
        // The first section has the options of `dde`. Groups such as `lcm` lack the prefix.
        let options = help.lines().take_while(|line| !line.is_empty()).skip(1);
        let options = options.filter_map(|line| line.split_whitespace().next());
        let passes = |prefix| {
            let names = options.clone().filter_map(|option| option.strip_prefix(prefix));
            names.map(|name| format!("dde-{name}")).collect()
        };
        let threshold = |line: &str| {
            let (name, value) = line.split_once('=')?;
            Some((name.into(), value.parse().ok()?))
        };
        // A plugin before 0.6 has none.
        let thresholds =
            report("dde-thresholds").unwrap_or_default().lines().filter_map(threshold).collect();
        Ok(Self { usual: passes("no-dde-"), extras: passes("dde-"), thresholds })
    }
}
