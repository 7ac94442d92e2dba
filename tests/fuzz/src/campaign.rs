//! What the kinds of campaign share: a range of seeds, a time limit, threads and a place for
//! failures.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

const PROGRESS_INTERVAL: Duration = Duration::from_secs(30);

#[derive(Clone, Debug, clap::Args)]
pub struct Campaign {
    /// A pipeline of function passes to test; may be repeated [default: the whole pass table, or
    /// `dde` for `matrix`, `programs`, `secrets` and `targets`]
    #[arg(short, long = "pass", value_name = "PIPELINE")]
    pub passes: Vec<String>,
    /// How many seeds to try [default: a quick share, or no limit with --seconds; for `matrix`, all]
    #[arg(short = 'n', long)]
    pub count: Option<u64>,
    /// The first seed
    #[arg(long, default_value_t = 0)]
    pub seed: u64,
    /// Start no more work after this long
    #[arg(long)]
    pub seconds: Option<u64>,
    /// How many threads to use
    #[arg(short, long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    pub jobs: u32,
    /// Where to write failures
    #[arg(long, default_value = "target/fuzz-failures")]
    pub out: PathBuf,
    /// Keep failures as they were generated
    #[arg(long)]
    pub no_reduce: bool,
    /// Stop after the first failure
    #[arg(long)]
    pub fail_fast: bool,
}

impl Campaign {
    /// Hands the seeds to `work` in chunks, on all threads. `work` tells whether all went well.
    pub fn run(
        &self,
        quick_count: u64,
        chunk: u64,
        work: impl Fn(Range<u64>) -> Result<bool> + Sync,
    ) -> Result<()> {
        let count =
            self.count.unwrap_or(if self.seconds.is_some() { u64::MAX } else { quick_count });
        let (started, end) = (Instant::now(), self.seed.saturating_add(count));
        let (next, stopped, reports) =
            (AtomicU64::new(self.seed), AtomicBool::new(false), AtomicU64::new(0));
        let worker = || {
            while !stopped.load(Ordering::Relaxed)
                && self.seconds.is_none_or(|limit| started.elapsed().as_secs() < limit)
            {
                let first = next.fetch_add(chunk, Ordering::Relaxed);
                if !(self.seed..end).contains(&first) {
                    break;
                }
                let intervals = started.elapsed().as_secs() / PROGRESS_INTERVAL.as_secs();
                if reports.fetch_max(intervals, Ordering::Relaxed) < intervals {
                    eprintln!("at seed {first}, after {} s", started.elapsed().as_secs());
                }
                let result = work(first..first.saturating_add(chunk).min(end));
                stopped.fetch_or(
                    result.as_ref().map_or(true, |&clean| !clean && self.fail_fast),
                    Ordering::Relaxed,
                );
                result?;
            }
            Ok(())
        };
        std::thread::scope(|scope| {
            let workers: Vec<_> = (0..self.jobs).map(|_| scope.spawn(worker)).collect();
            workers.into_iter().try_for_each(|worker| {
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
        })
    }

    /// Writes a failure to a file that is named after `label` and `seed`.
    pub fn save(&self, label: &str, seed: u64, extension: &str, text: &str) -> Result<PathBuf> {
        self.save_as(&format!("{label} {seed}"), extension, text)
    }

    /// Writes a failure to a file that is named after `label`.
    pub fn save_as(&self, label: &str, extension: &str, text: &str) -> Result<PathBuf> {
        let words: Vec<&str> =
            label.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let path = self.out.join(format!("{}.{extension}", words.join("-")));
        let written = std::fs::create_dir_all(&self.out).and_then(|()| std::fs::write(&path, text));
        written.with_context(|| format!("cannot write {}", path.display()))?;
        Ok(path)
    }
}

/// Puts `prefix` before each line, to make a comment of it.
pub fn commented(prefix: &str, text: &str) -> String {
    text.lines().map(|line| format!("{prefix} {line}\n")).collect()
}
