//! Runs a pipeline on a batch of functions, and judges what it made of each.

use anyhow::{Context, Result};

use crate::externals::PRELUDE;
use crate::generate::draft::Draft;
use crate::interpret::input::Input;
use crate::ir::{Function, Module};
use crate::refine::Behaviour;
use crate::tools::{Outcome, Toolchain, Variant, pipe};

/// `opt` gets this many seconds, and one more for each [`BYTES_PER_SECOND`] of its input.
const BASE_SECONDS: u64 = 2;
const BYTES_PER_SECOND: u64 = 20_000;

/// Makes `opt` check that the analyses which a pass claims to preserve are still right.
const ANALYSES_BEFORE: &str =
    "require<domtree>,require<postdomtree>,require<loops>,require<memoryssa>";
const ANALYSES_AFTER: &str = "verify<domtree>,verify<loops>,verify<memoryssa>";

/// What to check besides the verifier and refinement, which are always checked.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Properties {
    /// Check that no path gets longer, even if the pass table does not promise it
    #[arg(long)]
    pub no_longer_path: bool,
    /// Check that no path is longer than after this other pipeline
    #[arg(long, value_name = "PIPELINE")]
    pub no_longer_than: Option<String>,
    /// Check that a second run changes nothing
    #[arg(long)]
    pub idempotent: bool,
    /// Check that debug information does not change the code
    #[arg(long)]
    pub debug_invariant: bool,
    /// Check that no debug record gives a variable a value that it did not have
    #[arg(long)]
    pub debug_values: bool,
    /// Check that another process prints the same bytes
    #[arg(long)]
    pub deterministic: bool,
    /// Check that the analyses reported as preserved are still right
    #[arg(long)]
    pub analyses: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    /// A crash, a hang or a verifier error.
    Crash,
    Miscompile,
    LongerPath,
    LongerThanRival,
    NotIdempotent,
    DebugChangesCode,
    WrongDebugValue,
    NotDeterministic,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Unchanged,
    /// Changed and right, with the operations executed on the paths that returned.
    Refines {
        before: u64,
        after: u64,
    },
    /// The result goes beyond what the interpreter reads.
    Unreadable(String),
    Fails(Fault, String),
    /// Not judged, since `opt` crashed on another function of the batch.
    Skipped,
}

/// A function before any pass, and what it does.
pub struct Subject<'a> {
    function: Function,
    pub behaviours: Vec<Behaviour<'a>>,
}

/// A module of functions to test.
pub struct Batch<'a> {
    text: String,
    pub subjects: Vec<Subject<'a>>,
}

pub fn module_text<'a>(drafts: impl IntoIterator<Item = &'a Draft>) -> String {
    let mut text = PRELUDE.to_owned();
    for (index, draft) in drafts.into_iter().enumerate() {
        draft.print(&format!("f{index}"), &mut text);
    }
    text
}

impl<'a> Batch<'a> {
    pub fn new(text: String, inputs: &'a [Input]) -> Result<Self> {
        let module = Module::index(&text);
        let subjects = (0..module.functions.len()).map(|index| {
            let function = module
                .function(index)
                .with_context(|| format!("in @{}", module.functions[index].0))?;
            let behaviours =
                inputs.iter().filter_map(|input| Behaviour::of(&function, input).ok()).collect();
            Ok(Subject { function, behaviours })
        });
        Ok(Self { subjects: subjects.collect::<Result<_>>()?, text })
    }
}

impl Subject<'_> {
    /// Compares a function with this one. `rival` is what another pipeline made of it.
    pub fn judge(
        &self,
        target: &Function,
        no_longer_path: bool,
        rival: Option<&Function>,
    ) -> Verdict {
        if *target == self.function && rival.is_none_or(|rival| rival == target) {
            return Verdict::Unchanged;
        }
        let (mut total_before, mut total_after) = (0, 0);
        let mut longer = None;
        for behaviour in &self.behaviours {
            let after = match behaviour.check(target) {
                Ok(operations) => operations,
                Err(difference) => return Verdict::Fails(Fault::Miscompile, difference),
            };
            let Some(before) = behaviour.operations() else { continue };
            let own_bound = no_longer_path.then_some((Fault::LongerPath, before));
            let rival_bound = rival
                .and_then(|rival| Some((Fault::LongerThanRival, behaviour.check(rival).ok()?)));
            if let Some((fault, bound)) =
                own_bound.into_iter().chain(rival_bound).find(|&(_, bound)| after > bound)
            {
                let message = format!(
                    "{after} operations instead of {bound}\n{}",
                    behaviour.describe_input()
                );
                longer.get_or_insert(Verdict::Fails(fault, message));
            }
            total_before += u64::from(before);
            total_after += u64::from(after);
        }
        longer.unwrap_or(Verdict::Refines { before: total_before, after: total_after })
    }
}

/// A pipeline and what is expected of it.
#[derive(Clone, Copy)]
pub struct Check<'a> {
    pub toolchain: &'a Toolchain,
    pub variant: &'a Variant,
    pub properties: &'a Properties,
}

/// The other runs of `opt` that the properties need.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extra {
    Rival,
    Twice,
    Again,
    DebugBefore,
    DebugAfter,
}

/// What the runs of `opt` printed.
pub struct Outputs {
    pub main: String,
    extras: Vec<(Extra, String)>,
}

impl Check<'_> {
    fn opt(&self, passes: &str, text: &str) -> Result<Outcome> {
        let seconds = BASE_SECONDS + text.len() as u64 / BYTES_PER_SECOND;
        let mut command = self.toolchain.opt(passes, seconds);
        command
            .arg("-verify-each")
            .args(self.properties.analyses.then_some("-verify-analysis-invalidation"));
        self.toolchain.rejoin(pipe(&mut command, text)?, seconds)
    }

    /// Runs all that the properties need. The inner error is the complaint of a run that failed.
    pub fn transform(&self, text: &str) -> Result<Result<Outputs, String>> {
        let (pipeline, properties) = (&self.variant.pipeline, self.properties);
        let main = match properties.analyses {
            true => format!("function({ANALYSES_BEFORE},{pipeline},{ANALYSES_AFTER})"),
            false => format!("function({pipeline})"),
        };
        let rival = properties.no_longer_than.as_deref();
        let wanted = [
            (rival.is_some(), Extra::Rival, format!("function({})", rival.unwrap_or_default())),
            (properties.idempotent, Extra::Twice, format!("{main},{main}")),
            (properties.deterministic, Extra::Again, main.clone()),
            (properties.debug_values, Extra::DebugBefore, "debugify".into()),
            (
                properties.debug_values || properties.debug_invariant,
                Extra::DebugAfter,
                format!("debugify,{main}"),
            ),
        ];
        let mut extras = Vec::new();
        for (_, extra, passes) in wanted.into_iter().filter(|run| run.0) {
            match self.opt(&passes, text)? {
                Ok(output) => extras.push((extra, output)),
                Err(complaint) => return Ok(Err(complaint)),
            }
        }
        Ok(self.opt(&main, text)?.map(|main| Outputs { main, extras }))
    }

    /// A verdict for each function, or the complaint of `opt` if it failed on the batch.
    pub fn judge(&self, batch: &Batch) -> Result<Result<Vec<Verdict>, String>> {
        Ok(self.transform(&batch.text)?.map(|outputs| self.compare(batch, &outputs)))
    }

    fn compare(&self, batch: &Batch, outputs: &Outputs) -> Vec<Verdict> {
        let main = Module::index(&outputs.main);
        let extras: Vec<_> =
            outputs.extras.iter().map(|(extra, text)| (*extra, Module::index(text))).collect();
        let verdicts = batch.subjects.iter().enumerate().map(|(index, subject)| {
            self.verdict(subject, index, &main, &extras)
                .unwrap_or_else(|error| Verdict::Unreadable(format!("{error:#}")))
        });
        verdicts.collect()
    }

    /// The verdict on the function with this index. Fails if a result cannot be read.
    fn verdict(
        &self,
        subject: &Subject,
        index: usize,
        main: &Module,
        extras: &[(Extra, Module)],
    ) -> Result<Verdict> {
        let extra =
            |wanted| extras.iter().find(|(extra, _)| *extra == wanted).map(|(_, module)| module);
        let target = main.function(index)?;
        let rival = extra(Extra::Rival).map(|rival| rival.function(index)).transpose()?;
        let no_longer_path = self.variant.no_longer_path || self.properties.no_longer_path;
        let verdict = subject.judge(&target, no_longer_path, rival.as_ref());
        if matches!(verdict, Verdict::Fails(..)) {
            return Ok(verdict);
        }

        for (extra, module) in extras {
            let text = module.functions.get(index).context("a function is missing")?;
            let fault = match extra {
                Extra::Again if *text != main.functions[index] => Fault::NotDeterministic,
                Extra::Twice if module.function(index)? != target => Fault::NotIdempotent,
                Extra::DebugAfter
                    if self.properties.debug_invariant && module.function(index)? != target =>
                {
                    Fault::DebugChangesCode
                }
                _ => continue,
            };
            return Ok(Verdict::Fails(fault, format!("the other run gives:\n{}\n}}", text.1)));
        }
        if let (Some(before), Some(after)) = (extra(Extra::DebugBefore), extra(Extra::DebugAfter))
            && verdict != Verdict::Unchanged
        {
            let (source, target) =
                (before.function_with_records(index)?, after.function_with_records(index)?);
            if let Some(how) = subject
                .behaviours
                .iter()
                .find_map(|behaviour| behaviour.wrong_record(&source, &target))
            {
                let message = format!("{how}\nwith the records:\n{}\n}}", after.functions[index].1);
                return Ok(Verdict::Fails(Fault::WrongDebugValue, message));
            }
        }
        Ok(verdict)
    }

    /// The verdict on one function alone, or `None` if it is not valid IR.
    pub fn judge_alone(&self, draft: &Draft, inputs: &[Input]) -> Result<Option<Verdict>> {
        let batch = Batch::new(module_text([draft]), inputs)?;
        Ok(match self.judge(&batch)? {
            Ok(mut verdicts) => verdicts.pop(),
            Err(complaint) => pipe(&mut self.toolchain.opt("verify", BASE_SECONDS), &batch.text)?
                .is_ok()
                .then_some(Verdict::Fails(Fault::Crash, complaint)),
        })
    }

    /// The index of a function that `opt` fails on, among drafts that it fails on together.
    pub fn find_crash(&self, drafts: &[Draft]) -> Result<usize> {
        let mut suspects = 0..drafts.len();
        while suspects.len() > 1 {
            let middle = suspects.start + suspects.len() / 2;
            match self.transform(&module_text(&drafts[suspects.start..middle]))? {
                Ok(_) => suspects.start = middle,
                Err(_) => suspects.end = middle,
            }
        }
        Ok(suspects.start)
    }
}
