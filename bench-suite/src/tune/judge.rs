//! Measures configurations against one another. No layout serves twice, so luck in one round cannot
//! carry a setting through the next.

use crate::Bench;
use crate::build::{Build, Job, Purpose};
use crate::config::Config;
use crate::manifest::Workload;
use crate::measure::run::Invocation;
use crate::measure::{count, time};
use crate::program::Program;
use crate::results::Ratio;
use crate::toolchain::Toolchain;
use anyhow::{Context, Result};
use std::cell::Cell;

/// A smaller gain is not worth a setting of one's own.
const LEAST_GAIN: f64 = 0.005;

pub struct Judge<'a> {
    pub bench: &'a Bench,
    pub program: &'a Program,
    /// `None` to count instructions.
    pub plan: Option<time::Plan>,
    pub seeds_used: Cell<u32>,
}

pub fn is_promising(ratio: &Ratio) -> bool {
    ratio.value < 1.0 - LEAST_GAIN
}

pub fn is_gain(ratio: &Ratio) -> bool {
    is_promising(ratio) && !ratio.within_noise
}

impl Judge<'_> {
    fn with_jobs<T>(
        &self,
        configs: &[Config],
        work: impl FnOnce(&[Job]) -> Result<T>,
    ) -> Result<T> {
        let toolchains = configs.iter().map(|config| Toolchain::find(config, self.bench));
        let toolchains = toolchains.collect::<Result<Vec<_>>>()?;
        let job = |toolchain| Job { bench: self.bench, program: self.program, toolchain };
        work(&Vec::from_iter(toolchains.iter().map(job)))
    }

    pub fn build(&self, configs: &[Config]) -> Result<Vec<Build>> {
        let purpose = if self.plan.is_some() { Purpose::Timing } else { Purpose::Counting };
        self.with_jobs(configs, |jobs| {
            self.bench.each("Building", jobs, Job::name, |job| job.build(purpose))
        })
    }

    /// The ratio of each of the others to the first. A time is from `share` of the usual layouts.
    pub fn ratios(
        &self,
        configs: &[Config],
        workload: Option<Workload>,
        share: f64,
    ) -> Result<Vec<Ratio>> {
        let builds = self.build(configs)?;
        let Some(usual) = self.plan else {
            return self.count(configs, &builds, workload.unwrap_or(Workload::Small));
        };
        let layouts = ((f64::from(usual.layouts) * share) as u32).max(3);
        let first_seed =
            self.seeds_used.replace(self.seeds_used.get() + layouts * (configs.len() as u32 + 1));
        let repeats = if share < 1.0 { 1 } else { usual.repeats };
        let plan = time::Plan { layouts, repeats, ..usual };
        let workload = workload.unwrap_or(Workload::Full);
        let samples =
            self.with_jobs(configs, |jobs| time::measure(jobs, plan, workload, first_seed))?;
        let ratio = |it| time::ratio(it, &samples[0], &samples[configs.len()], self.program.group);
        Ok(samples[1..configs.len()].iter().map(ratio).collect())
    }

    fn count(
        &self,
        configs: &[Config],
        builds: &[Build],
        workload: Workload,
    ) -> Result<Vec<Ratio>> {
        let runs =
            builds.iter().map(|build| Invocation::new(self.bench, self.program, build, workload));
        let runs = runs.collect::<Result<Vec<_>>>()?;
        for (run, config) in runs.iter().zip(configs).skip(1) {
            runs[0]
                .check(&runs[0].output()?, &run.output()?)
                .with_context(|| config.label.clone())?;
        }
        let totals = self.bench.each(
            "Counting",
            &runs,
            |_| String::new(),
            |run| Ok(count::total(&count::program(run)?) as f64),
        )?;
        Ok(totals[1..].iter().map(|total| Ratio::exact(total / totals[0])).collect())
    }
}
