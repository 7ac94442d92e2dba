//! Times builds against one another, so that noise does not pass for a gain.
//!
//! Where the linker puts a function can change a program's time by more than an optimisation
//! does. So each configuration is linked in several random layouts, and a layout, not a run, is
//! one sample. The baseline is timed twice, in different layouts: that A/A control shows what
//! "no change" looks like on this machine. Runs are interleaved, in an order that rotates.

use super::run::{Invocation, run_on_one_core};
use crate::build::relink::Relinked;
use crate::build::{Build, Job, Purpose};
use crate::manifest::Workload;
use crate::program::Group;
use crate::results::Ratio;
use anyhow::{Context, Result};
use rayon::prelude::*;
use std::fs;
use std::path::{Path, PathBuf};

pub const CONFIDENCE: f64 = 0.95;
/// The finest time that can be told from zero.
const CLOCK_RESOLUTION: f64 = 1e-6;

/// Above this many programs, as with all the kernels, the default plan has fewer runs.
const MANY_PROGRAMS: usize = 100;

#[derive(Clone, Copy, clap::Args)]
#[group(id = "timing")]
#[command(next_help_heading = "Timing")]
pub struct Options {
    /// Code layouts to time each build in [default: 8, or 5 for over 100 programs]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(3..1000))]
    layouts: Option<u32>,
    /// Runs of each layout, of which the fastest counts [default: 2, or 1 for over 100 programs]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..1000))]
    repeats: Option<u32>,
    /// Run the builds at once on one core, so that a noisy machine slows them alike. Only for
    /// programs that have one thread and share no files
    #[arg(long)]
    together: bool,
    /// Build a project from the start for each layout, in place of linking it again. For a build
    /// that changes its binaries after the link
    #[arg(long)]
    rebuild: bool,
}

#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub struct Plan {
    pub layouts: u32,
    pub repeats: u32,
    pub together: bool,
    #[serde(skip)]
    pub rebuild: bool,
}

impl Options {
    pub fn plan(self, programs: usize) -> Plan {
        let (layouts, repeats) = if programs > MANY_PROGRAMS { (5, 1) } else { (8, 2) };
        Plan {
            layouts: self.layouts.unwrap_or(layouts),
            repeats: self.repeats.unwrap_or(repeats),
            together: self.together,
            rebuild: self.rebuild,
        }
    }
}

/// CPU seconds, one for each layout.
pub type Samples = Vec<f64>;

/// One of the things that are timed against each other, with a folder of its own.
struct Arm<'a> {
    job: &'a Job<'a>,
    folder: PathBuf,
    relinked: Option<Relinked>,
}

impl<'a> Arm<'a> {
    fn new(job: &'a Job, folder: PathBuf, plan: Plan) -> Result<Self> {
        let build = job.build(Purpose::Timing)?;
        let relinked = if plan.rebuild || build.folder.is_none() {
            None
        } else {
            let used = Invocation::new(job.bench, job.program, &build, Workload::Small)?.code()?;
            Relinked::new(&build, &used, &folder)?
        };
        Ok(Self { job, folder, relinked })
    }

    /// It lasts until the next one is asked for.
    fn layout(&self, seed: u32) -> Result<Build> {
        if let Some(relinked) = &self.relinked {
            relinked.lay_out(self.job, seed)?;
            return Ok(relinked.build.clone());
        }
        let build = self.job.build(Purpose::Layout(seed))?;
        // A project's own commands and libraries name its files where they are.
        let stays = build.folder.is_some() || self.job.toolchain.config.binary.is_some();
        if stays { Ok(build) } else { written_anew(build, &self.folder.join(seed.to_string())) }
    }
}

/// The samples of each job of one program, and then those of the A/A control. The seeds of the
/// layouts follow `first_seed`.
pub fn measure(
    jobs: &[Job],
    plan: Plan,
    workload: Workload,
    first_seed: u32,
) -> Result<Vec<Samples>> {
    let Job { bench, program, .. } = jobs[0];
    let folder = tempfile::tempdir_in(bench.cache.root())?;
    let arm = |(index, job): (usize, _)| {
        Arm::new(job, folder.path().join(index.to_string()), plan).with_context(|| job.name())
    };
    let arms = jobs.iter().chain(&jobs[..1]).enumerate().map(arm).collect::<Result<Vec<_>>>()?;

    let (layouts, repeats) = (plan.layouts as usize, plan.repeats as usize);
    let bar = bench.progress(&format!("Timing {}", program.name), arms.len() * layouts * repeats);
    let mut samples = vec![Samples::new(); arms.len()];
    let mut expected = Vec::new();
    for layout in 0..layouts {
        let lay_out = |(index, arm): (usize, &Arm)| {
            arm.layout(first_seed + (layout * arms.len() + index + 1) as u32)
                .with_context(|| arm.job.name())
        };
        let builds = arms.par_iter().enumerate().map(lay_out).collect::<Result<Vec<_>>>()?;
        let invocation = |arm: usize| Invocation::new(bench, program, &builds[arm], workload);
        let baseline = invocation(0)?;
        if layout == 0 {
            // This run also warms the caches of the file system.
            expected = baseline.checked_run().with_context(|| jobs[0].name())?.0.stdout;
        }
        let mut fastest = vec![f64::INFINITY; arms.len()];
        for repeat in 0..repeats {
            let order = (0..arms.len()).map(|turn| (turn + layout + repeat) % arms.len());
            let round = order.clone().map(invocation).collect::<Result<Vec<_>>>()?;
            let runs = if plan.together {
                run_on_one_core(&round)
            } else {
                round.iter().map(Invocation::run).collect()
            };
            for (arm, run) in order.zip(runs) {
                let name = || arms[arm].job.name();
                let run = run.with_context(name)?;
                baseline.check(&expected, &run.stdout).with_context(name)?;
                fastest[arm] = fastest[arm].min(run.cpu_seconds.max(CLOCK_RESOLUTION));
                bar.inc(1);
            }
        }
        samples.iter_mut().zip(fastest).for_each(|(all, seconds)| all.push(seconds));
    }
    Ok(samples)
}

/// A copy of the build's binary in `folder`. One that the system has to read from disk again can be
/// slower than the same bytes just written, so a cached build must not meet a new one as it is.
fn written_anew(build: Build, folder: &Path) -> Result<Build> {
    let binary = folder.join(build.binary.file_name().context("a binary has a name")?);
    fs::create_dir_all(folder)?;
    fs::write(&binary, fs::read(&build.binary)?)?;
    fs::set_permissions(&binary, fs::metadata(&build.binary)?.permissions())?;
    Ok(Build { binary, ..build })
}

pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let logarithms: Vec<_> = values.into_iter().map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}

/// One set of samples for several programs: their geometric mean in each layout.
pub fn pooled(programs: &[&Samples]) -> Samples {
    (0..programs[0].len())
        .map(|layout| geometric_mean(programs.iter().map(|samples| samples[layout])))
        .collect()
}

/// The ratio and Student's interval for it, from the paired logarithms of the samples.
fn estimate(samples: &Samples, baseline: &Samples) -> (f64, [f64; 2]) {
    let logarithms: Vec<_> =
        samples.iter().zip(baseline).map(|(new, old)| (new / old).ln()).collect();
    let count = logarithms.len() as f64;
    let mean = logarithms.iter().sum::<f64>() / count;
    let variance =
        logarithms.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0);
    let margin =
        distrs::StudentsT::ppf((1.0 + CONFIDENCE) / 2.0, count - 1.0) * (variance / count).sqrt();
    (mean.exp(), [(mean - margin).exp(), (mean + margin).exp()])
}

/// The seconds below which a run is mostly the start of a process, and gets no verdict. A kernel
/// is known to start quickly.
pub fn shortest(group: Group) -> f64 {
    if group == Group::Kernel { 0.02 } else { 0.05 }
}

/// A change is real only if it shows, in one direction, against both timings of the baseline.
pub fn ratio(samples: &Samples, baseline: &Samples, control: &Samples, group: Group) -> Ratio {
    let (value, [low, high]) = estimate(samples, baseline);
    let (_, [control_low, control_high]) = estimate(samples, control);
    let is_real = high.max(control_high) < 1.0 || low.min(control_low) > 1.0;
    let too_short =
        [samples, baseline].iter().all(|it| geometric_mean(it.to_vec()) < shortest(group));
    Ratio { value, interval: Some([low, high]), within_noise: too_short || !is_real, too_short }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_programs_get_fewer_runs_unless_the_user_chooses() {
        let runs = |layouts, programs| {
            let plan =
                Options { layouts, repeats: None, together: false, rebuild: false }.plan(programs);
            (plan.layouts, plan.repeats)
        };
        assert_eq!([runs(None, 72), runs(None, 200), runs(Some(9), 200)], [(8, 2), (5, 1), (9, 1)]);
    }

    #[test]
    fn the_interval_is_students() {
        // The logarithms have mean 0.2 and deviation 0.1, and t(0.975, 2) is 4.3027.
        let (value, [low, high]) = estimate(&[0.1, 0.2, 0.3].map(f64::exp).to_vec(), &vec![1.0; 3]);
        assert!((value.ln() - 0.2).abs() < 1e-9);
        assert!((high.ln() - 0.4484).abs() < 1e-3 && (low.ln() + 0.0484).abs() < 1e-3);
    }

    #[test]
    fn a_steady_gain_is_real_and_a_scattered_one_is_not() {
        let (baseline, control) = (vec![1.0, 1.01, 0.99, 1.0], vec![1.01, 1.0, 1.0, 0.99]);
        assert!(!ratio(&vec![0.9, 0.91, 0.9, 0.89], &baseline, &control, Group::Own).within_noise);
        assert!(ratio(&vec![0.7, 1.1, 0.8, 1.05], &baseline, &control, Group::Own).within_noise);
    }

    #[test]
    fn runs_of_a_millisecond_get_no_verdict() {
        let (short, shorter) = (vec![0.001; 4], vec![0.0009; 4]);
        let both_short = ratio(&shorter, &short, &short, Group::Own);
        assert!(both_short.too_short && both_short.within_noise);
        assert!(!ratio(&short, &vec![1.0; 4], &vec![1.0; 4], Group::Own).within_noise);
        let brief = vec![0.03; 4];
        let is_too_short = |group| ratio(&brief, &brief, &brief, group).too_short;
        assert!(is_too_short(Group::Own) && !is_too_short(Group::Kernel));
    }

    #[test]
    fn a_gain_that_the_control_shares_is_noise() {
        let (baseline, control) = (vec![1.0, 1.01, 0.99, 1.0], vec![0.91, 0.9, 0.89, 0.9]);
        assert!(ratio(&vec![0.9, 0.91, 0.9, 0.89], &baseline, &control, Group::Own).within_noise);
    }
}
