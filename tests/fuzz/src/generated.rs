//! The campaign on generated functions: every variant on every function, and a table at the end.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;
use std::sync::Mutex;

use anyhow::{Context, Result, bail};

use crate::campaign::{Campaign, commented};
use crate::check::{Batch, Check, Fault, Properties, Verdict, module_text};
use crate::generate::{self, draft::Draft};
use crate::interpret::input::Input;
use crate::ir::Module;
use crate::shrink::shrink;
use crate::tools::{Toolchain, output};

const QUICK_COUNT: u64 = 1_000;
/// Functions in a module: enough to hide the time that `opt` takes to start.
const BATCH_SIZE: u64 = 500;
const INPUTS_PER_FUNCTION: u64 = 24;
/// A batch takes its inputs from a pool this large. A lone function meets all of them.
const INPUT_POOL: u64 = 8 * INPUTS_PER_FUNCTION;
/// The share of results, in percent, that may go unjudged before the campaign counts as failed.
const MOST_UNREADABLE_PERCENT: u64 = 2;

#[derive(Clone, Debug, clap::Args)]
pub struct Options {
    #[command(flatten)]
    campaign: Campaign,
    #[command(flatten)]
    properties: Properties,
    /// How many failures of each kind to reduce and save, for each pipeline
    #[arg(long, default_value_t = 1)]
    keep: usize,
}

/// One variant's results.
#[derive(Default)]
struct Tally {
    judged: u64,
    changed: u64,
    unreadable: u64,
    first_unreadable: Option<String>,
    operations_before: u64,
    operations_after: u64,
    failures: BTreeMap<Fault, Vec<u64>>,
}

impl Tally {
    fn add(&mut self, seed: u64, verdict: Verdict) {
        self.judged += u64::from(verdict != Verdict::Skipped);
        self.changed += u64::from(!matches!(verdict, Verdict::Skipped | Verdict::Unchanged));
        match verdict {
            Verdict::Unchanged | Verdict::Skipped => {}
            Verdict::Refines { before, after } => {
                self.operations_before += before;
                self.operations_after += after;
            }
            Verdict::Unreadable(reason) => {
                self.unreadable += 1;
                self.first_unreadable.get_or_insert(format!("seed {seed}, {reason}"));
            }
            Verdict::Fails(fault, _) => self.failures.entry(fault).or_default().push(seed),
        }
    }

    fn is_clean(&self) -> bool {
        self.failures.is_empty() && self.unreadable * 100 <= self.judged * MOST_UNREADABLE_PERCENT
    }
}

fn input_pool() -> Vec<Input> {
    (0..INPUT_POOL).map(Input::new).collect()
}

/// Tells whether all was well.
pub fn run(toolchain: &Toolchain, options: &Options) -> Result<bool> {
    let variants = toolchain.variants(&options.campaign.passes)?;
    toolchain.variants(&[options.properties.no_longer_than.clone().unwrap_or("verify".into())])?;
    let checks: Vec<Check> = variants
        .iter()
        .map(|variant| Check { toolchain, variant, properties: &options.properties })
        .collect();
    let pool = input_pool();
    let tallies: Mutex<Vec<Tally>> = Mutex::new(checks.iter().map(|_| Tally::default()).collect());
    // Functions, and the runs among theirs that were free of undefined behaviour.
    let totals = Mutex::new((0, 0));

    options.campaign.run(QUICK_COUNT, BATCH_SIZE, |seeds: Range<u64>| {
        let drafts: Vec<Draft> = seeds.clone().map(generate::function).collect();
        let batch = batch_of(&drafts, seeds.start, &pool)?;
        let runs: usize = batch.subjects.iter().map(|subject| subject.behaviours.len()).sum();
        let mut sums = totals.lock().expect("no worker panics");
        *sums = (sums.0 + drafts.len(), sums.1 + runs);
        drop(sums);

        let mut clean = true;
        for (index, check) in checks.iter().enumerate() {
            let verdicts = judge_batch(check, &batch, &drafts, seeds.start)?;
            let tally = &mut tallies.lock().expect("no worker panics")[index];
            seeds.clone().zip(verdicts).for_each(|(seed, verdict)| tally.add(seed, verdict));
            clean &= tally.failures.is_empty();
            if !clean && options.campaign.fail_fast {
                break;
            }
        }
        Ok(clean)
    })?;

    let (tallies, (functions, runs)) = (tallies.into_inner()?, totals.into_inner()?);
    print_table(&checks, &tallies);
    println!("{functions} functions, {runs} runs free of undefined behaviour");
    for (check, tally) in checks.iter().zip(&tallies) {
        for (&fault, seeds) in &tally.failures {
            for &seed in seeds.iter().take(options.keep) {
                report(check, fault, seed, &pool, &options.campaign)?;
            }
        }
    }
    Ok(tallies.iter().all(Tally::is_clean))
}

fn batch_of<'a>(drafts: &[Draft], first_seed: u64, pool: &'a [Input]) -> Result<Batch<'a>> {
    let first_input = first_seed / BATCH_SIZE * INPUTS_PER_FUNCTION % INPUT_POOL;
    Batch::new(module_text(drafts), &pool[first_input as usize..][..INPUTS_PER_FUNCTION as usize])
}

/// A pipeline that fails on one of the first `count` functions, with the fault and the seed.
pub fn first_failure(
    toolchain: &Toolchain,
    passes: &[String],
    count: u64,
) -> Result<Option<(String, Fault, u64)>> {
    let (variants, properties, pool) =
        (toolchain.variants(passes)?, &Properties::default(), input_pool());
    for first in (0..count).step_by(BATCH_SIZE as usize) {
        let drafts: Vec<Draft> =
            (first..count.min(first + BATCH_SIZE)).map(generate::function).collect();
        let batch = batch_of(&drafts, first, &pool)?;
        for variant in &variants {
            let verdicts =
                judge_batch(&Check { toolchain, variant, properties }, &batch, &drafts, first)?;
            for (seed, verdict) in (first..).zip(verdicts) {
                if let Verdict::Fails(fault, _) = verdict {
                    return Ok(Some((variant.pipeline.clone(), fault, seed)));
                }
            }
        }
    }
    Ok(None)
}

fn judge_batch(
    check: &Check,
    batch: &Batch,
    drafts: &[Draft],
    first_seed: u64,
) -> Result<Vec<Verdict>> {
    let complaint = match check.judge(batch)? {
        Ok(verdicts) => return Ok(verdicts),
        Err(complaint) => complaint,
    };
    let culprit = check.find_crash(drafts)?;
    if check.judge_alone(&drafts[culprit], &[])?.is_none() {
        bail!(
            "the generator wrote invalid IR for seed {}: {complaint}",
            first_seed + culprit as u64
        );
    }
    let mut verdicts = vec![Verdict::Skipped; drafts.len()];
    verdicts[culprit] = Verdict::Fails(Fault::Crash, complaint);
    Ok(verdicts)
}

fn print_table(checks: &[Check], tallies: &[Tally]) {
    let width = checks
        .iter()
        .map(|check| check.variant.pipeline.len())
        .max()
        .unwrap_or(0)
        .max("pipeline".len());
    println!("{:width$}  functions  changed  operations  unjudged  failures", "pipeline");
    for (check, tally) in checks.iter().zip(tallies) {
        let changed = 100.0 * tally.changed as f64 / tally.judged.max(1) as f64;
        let operations =
            tally.operations_after.max(1) as f64 / tally.operations_before.max(1) as f64;
        let failures: Vec<String> = tally
            .failures
            .iter()
            .map(|(fault, seeds)| format!("{} {fault:?}", seeds.len()))
            .collect();
        let failures = if failures.is_empty() { "0".into() } else { failures.join(", ") };
        let (pipeline, judged, unreadable) =
            (&check.variant.pipeline, tally.judged, tally.unreadable);
        println!(
            "{pipeline:width$}  {judged:9}  {changed:6.1}%  {operations:10.3}  {unreadable:8}  {failures}"
        );
    }
    for (check, tally) in checks.iter().zip(tallies) {
        if let Some(reason) = &tally.first_unreadable {
            println!("first unjudged for {}: {reason}", check.variant.pipeline);
        }
    }
}

/// Reduces a failure, prints it and saves it.
fn report(
    check: &Check,
    fault: Fault,
    seed: u64,
    inputs: &[Input],
    campaign: &Campaign,
) -> Result<()> {
    let complaint = |draft: &Draft| match check.judge_alone(draft, inputs) {
        Ok(Some(Verdict::Fails(found, complaint))) if found == fault => Some(complaint),
        _ => None,
    };
    let mut draft = generate::function(seed);
    if !campaign.no_reduce && complaint(&draft).is_some() {
        draft = shrink(draft, |candidate| complaint(candidate).is_some());
    }
    let pipeline = &check.variant.pipeline;
    let complaint =
        complaint(&draft).unwrap_or_else(|| "alone, it does not fail in this way".into());
    let mut account = format!("{fault:?} of {pipeline} at seed {seed}: {complaint}\n");
    let text = module_text([&draft]);
    if let Ok(outputs) = check.transform(&text)? {
        let after =
            Module::index(&outputs.main).functions.first().map_or("", |function| function.1);
        account += &format!("after the pass:\n{after}\n}}\n");
    }
    let path = campaign.save(pipeline, seed, "ll", &(commented(";", &account) + &text))?;
    println!("\n{}\n{}", path.display(), account.trim_end());
    if !campaign.no_reduce {
        let mut before = "before the pass:".to_owned();
        draft.print("f0", &mut before);
        print!("{before}");
    }
    Ok(())
}

/// Judges the functions in a file, such as a saved failure. Tells whether all was well.
pub fn check_file(
    toolchain: &Toolchain,
    path: &Path,
    passes: &[String],
    properties: &Properties,
) -> Result<bool> {
    const SECONDS: u64 = 60;
    let text =
        std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    let (text, inputs) = (output(&mut toolchain.opt("verify", SECONDS), &text)?, input_pool());
    let batch = Batch::new(text.clone(), &inputs)?;
    let mut clean = true;
    for variant in &toolchain.variants(passes)? {
        let verdicts = Check { toolchain, variant, properties }.judge(&batch)?;
        let verdicts =
            verdicts.unwrap_or_else(|complaint| vec![Verdict::Fails(Fault::Crash, complaint)]);
        for ((name, _), verdict) in Module::index(&text).functions.iter().zip(verdicts) {
            clean &= matches!(verdict, Verdict::Unchanged | Verdict::Refines { .. });
            match verdict {
                Verdict::Fails(fault, complaint) => {
                    println!("{} on @{name}: {fault:?}: {complaint}", variant.pipeline)
                }
                other => println!("{} on @{name}: {other:?}", variant.pipeline),
            }
        }
    }
    Ok(clean)
}
