//! Passes that only print: the list of passes, and a summary of what they did.

use std::io::{self, Write};

use super::pipeline;
use super::run::Tallies;
use crate::cost::threshold::Setting;
use crate::cost::tuning;
use crate::llvm::{Goal, ModuleFacts};
use crate::pass::entry::Promise;
use crate::pass::options::{COMMON, PassOption};
use crate::passes;

pub const SUMMARY: &str = "dde-summary";

#[derive(Clone, Copy)]
pub enum Report {
    Help,
    Thresholds,
    Variants,
    Summary,
}

pub fn find(name: &str) -> Option<Report> {
    match name {
        "dde-help" => Some(Report::Help),
        "dde-thresholds" => Some(Report::Thresholds),
        "dde-variants" => Some(Report::Variants),
        SUMMARY => Some(Report::Summary),
        _ => None,
    }
}

impl Report {
    pub fn print(self, tallies: &Tallies, goal: Goal, module: &ModuleFacts) {
        // One write each, so that the lines of parallel compiles do not mix. A closed pipe is no error.
        let _ = match self {
            Self::Help => io::stdout().write_all(help().as_bytes()),
            Self::Thresholds => io::stdout().write_all(thresholds().as_bytes()),
            Self::Variants => io::stdout().write_all(variants().as_bytes()),
            Self::Summary => {
                io::stderr().write_all(summary(tallies, goal, Some(module)).as_bytes())
            }
        };
    }
}

/// The summary for a pipeline that had no place to print one, as with `opt -passes=dde`.
pub fn print_late_summary(tallies: &Tallies, goal: Goal) {
    let _ = io::stderr().write_all(summary(tallies, goal, None).as_bytes());
}

fn help() -> String {
    fn section<'a>(
        name: &str,
        about: &str,
        options: impl IntoIterator<Item = &'a PassOption>,
    ) -> String {
        let lines =
            options.into_iter().map(|option| format!("    {option:<22} {}\n", option.about));
        format!("{name}: {about}\n{}\n", lines.collect::<String>())
    }
    let mut text = section(
        pipeline::NAME,
        "the tuned pipeline; the default in clang and lld",
        &pipeline::options(),
    );
    text.extend(passes::TABLE.iter().map(|entry| section(entry.name, entry.about, entry.options)));
    text + &section("Every pass", "write options as pass<a;no-b;n=3>", COMMON)
        + "dde-set<name=N;...> changes a threshold, and dde-thresholds lists them.\n"
}

fn thresholds() -> String {
    let line = |it: &&Setting| format!("{}={}\n   {}\n", it.name(), it.value(), it.about);
    tuning::ALL.iter().map(line).collect()
}

/// The pass table for the differential tests: a pipeline and its promise on each line.
fn variants() -> String {
    let rows = passes::TABLE.iter().flat_map(|entry| {
        entry.variants.iter().map(|&(options, promise)| {
            let promise = if promise == Promise::NoLongerPath { "no-longer-path" } else { "-" };
            match options {
                "" => format!("{}\t{promise}\n", entry.name),
                _ => format!("{}<{options}>\t{promise}\n", entry.name),
            }
        })
    });
    rows.chain([format!("{0}\t-\n{0}<all>\t-\n", pipeline::NAME)]).collect()
}

fn summary(tallies: &Tallies, goal: Goal, module: Option<&ModuleFacts>) -> String {
    let tallies = tallies.take();
    let (all, opt_none) =
        module.map_or((0, 0), |module| (module.functions, module.opt_none_functions));
    let mut lines = Vec::new();
    if goal == Goal::None {
        lines.push("nothing ran, because of -O0".to_owned());
    } else if opt_none > 0 && opt_none == all {
        lines.push("nothing ran, because every function is optnone".to_owned());
    } else if opt_none > 0 {
        lines.push(format!("left {opt_none} of {all} functions alone, because they are optnone"));
    } else if tallies.is_empty() && module.is_some_and(|it| it.opt_size_functions > 0) {
        lines.push("nothing ran, because of -Os or -Oz".to_owned());
    } else if tallies.is_empty() {
        lines.push("none of the plugin's passes ran on a function".to_owned());
    }
    for (pass, tally) in tallies {
        let changes: Vec<String> =
            tally.iter().map(|(name, count)| format!("{count} {name}")).collect();
        let changes = if changes.is_empty() { "no change".into() } else { changes.join(", ") };
        lines.push(format!("{pass}: {changes}"));
    }
    let file = module.map(|module| module.name() + ": ").unwrap_or_default();
    lines.iter().map(|line| format!("dde: {file}{line}\n")).collect()
}
