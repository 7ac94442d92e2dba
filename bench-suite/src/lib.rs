//! A/B measurements of compiler configurations on real programs.
//!
//! Data goes one way: a [`config`] and a [`program`] → [`build`] → [`measure`] → [`results`] →
//! [`report`]. [`compare`] drives that for a set of each, and [`study`] is a list of comparisons.

pub mod build;
pub mod cache;
pub mod children;
pub mod cli;
pub mod compare;
pub mod config;
pub mod manifest;
pub mod measure;
pub mod output;
pub mod pass_table;
pub mod process;
pub mod program;
pub mod report;
pub mod results;
pub mod study;
pub mod suite;
pub mod toolchain;
pub mod tree;
pub mod tune;
pub mod waste;

use anyhow::{Result, bail};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

/// How many failures of one step are shown in full.
const FAILURES_SHOWN: usize = 4;
/// Without a terminal, an item that takes this long is named when it ends.
const SECONDS_WORTH_A_LINE: u64 = 5;

/// What every step of a run needs.
#[derive(Clone)]
pub struct Bench {
    pub cache: cache::Cache,
    /// The plugin for configurations that name none.
    pub plugin: Option<PathBuf>,
    /// The compiler for configurations that name none.
    pub compiler: String,
    /// The seconds allowed to one run of a program, both on the clock and of CPU time.
    pub timeout: u64,
    pub quiet: bool,
}

impl Bench {
    /// A bar on a terminal; elsewhere one line that names the step.
    pub fn progress(&self, step: &str, length: usize) -> ProgressBar {
        if self.quiet || length == 0 {
            return ProgressBar::hidden();
        }
        let style = ProgressStyle::with_template("{prefix} [{bar:20}] {pos}/{len} {wide_msg}");
        let style = style.expect("the template is valid").progress_chars("=> ");
        let bar = ProgressBar::new(length as u64).with_style(style).with_prefix(step.to_owned());
        if bar.is_hidden() {
            eprintln!("{step} ({length})");
        }
        bar.with_finish(indicatif::ProgressFinish::AndClear)
    }

    /// Runs `work` on all `items` in parallel. Each failure is reported under its item's `name`.
    pub fn each<I: Sync, T: Send>(
        &self,
        step: &str,
        items: &[I],
        name: impl Fn(&I) -> String + Sync,
        work: impl Fn(&I) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let (bar, done) = (self.progress(step, items.len()), AtomicUsize::new(0));
        let attempt = |item| {
            bar.set_message(name(item));
            let start = Instant::now();
            let outcome = work(item).map_err(|error| format!("{}: {error:#}", name(item)));
            let (done, seconds) = (done.fetch_add(1, Relaxed) + 1, start.elapsed().as_secs());
            if bar.is_hidden() && !self.quiet && seconds >= SECONDS_WORTH_A_LINE {
                eprintln!("  {done}/{} {}, {seconds} s", items.len(), name(item));
            }
            bar.inc(1);
            outcome
        };
        let outcomes: Vec<_> = items.par_iter().with_max_len(1).map(attempt).collect();
        let mut failures: Vec<_> =
            outcomes.iter().filter_map(|outcome| outcome.as_ref().err().cloned()).collect();
        if failures.len() > FAILURES_SHOWN {
            let hidden = failures.split_off(FAILURES_SHOWN).len();
            failures.push(format!("and {hidden} more"));
        }
        if !failures.is_empty() {
            bail!(failures.join("\n\n"));
        }
        Ok(outcomes.into_iter().flatten().collect())
    }
}
