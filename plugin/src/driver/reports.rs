//! Passes that only print: the list of passes, and a summary of what they did.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::pipeline;
use super::record::Tally;
use crate::cost::threshold::Setting;
use crate::cost::tuning;
use crate::llvm::{Goal, ModuleFacts};
use crate::pass::entry::Promise;
use crate::pass::options::{COMMON, PassOption};
use crate::passes;

pub const SUMMARY: &str = "dde-summary";

type List = fn() -> String;

/// The reports that are the same for every module.
const LISTS: [(&str, List); 3] =
    [("dde-help", help), ("dde-thresholds", thresholds), ("dde-variants", variants)];

pub fn exists(name: &str) -> bool {
    name == SUMMARY || LISTS.iter().any(|list| list.0 == name)
}

pub fn print(name: &str) {
    let texts = LISTS.iter().filter(|list| list.0 == name).map(|list| list.1());
    // A closed pipe is no error.
    let _ = io::stdout().write_all(texts.collect::<String>().as_bytes());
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

/// There is no goal if the plugin is switched off.
pub fn print_summary(
    tallies: &BTreeMap<&str, Tally>,
    goal: Option<Goal>,
    module: Option<&ModuleFacts>,
) {
    let (all, opt_none) =
        module.map_or((0, 0), |module| (module.functions, module.opt_none_functions));
    let mut lines = Vec::new();
    if goal.is_none() && tallies.is_empty() {
        lines.push("nothing ran, because DDE_PASSES is off".to_owned());
    } else if goal == Some(Goal::None) {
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
    let text: String = lines.iter().map(|line| format!("dde: {file}{line}\n")).collect();
    // One write, so that the lines of parallel compiles do not mix.
    let _ = io::stderr().write_all(text.as_bytes());
}
