//! The report as text, and the parts that the page shares.

use super::advice::Advice;
use super::source::Place;
use super::{Cost, Report};
use crate::report::table::{Table, grouped};

/// How many characters of a source line or of a function's name are shown.
const SHOWN: usize = 100;
/// How many findings of one function are.
const PLACES_SHOWN: usize = 3;

pub const CAVEAT: &str = "The counts are of this run. Before you follow advice, make sure that it holds for every input.";

impl Cost {
    pub fn saved(self) -> String {
        let sign = if self.after > self.before { "-" } else { "" };
        format!("{sign}{}", grouped(self.before.abs_diff(self.after)))
    }
}

impl Report {
    pub fn headline(&self) -> String {
        let Cost { before, after } = self.total;
        let ratio = after as f64 / before as f64;
        format!(
            "It executes {} instructions, {ratio:.4} of those without the plugin.",
            grouped(after)
        )
    }

    pub fn hottest_table(&self) -> Table {
        let row = |(place, cost): (&Place, Cost)| {
            let share = format!("{:.1}%", 100.0 * cost.after as f64 / self.total.after as f64);
            vec![
                place.to_string(),
                grouped(cost.after),
                share,
                cost.saved(),
                grouped(self.left_at(place)),
            ]
        };
        Table {
            title: "The hottest lines".into(),
            header: ["Line", "Instructions", "Share", "Saved by the plugin", "Needless runs left"]
                .map(String::from)
                .into(),
            rows: self.hottest().into_iter().map(row).collect(),
            note: "Code that has moved counts at its new line, or at none.".into(),
        }
    }
}

/// Control characters would steer the terminal.
fn shortened(text: &str) -> String {
    text.trim().chars().map(|c| if c.is_control() { ' ' } else { c }).take(SHOWN).collect()
}

pub fn text(report: &Report) -> String {
    let mut text =
        format!("{}\n{}\n\n{}", report.title, report.headline(), report.hottest_table().text());
    let quoted =
        |place| report.sources.line(place).map(|line| format!("        | {}\n", shortened(&line)));
    for (heading, groups) in report.sections() {
        text +=
            &format!("\n{heading}{}\n", if groups.is_empty() { ": none was found" } else { "" });
        for (group, number) in groups.iter().zip(1..) {
            text += &format!("\n{number:2}. {}\n", shortened(&group.heading()));
            text.extend(group.remedy(&report.sources).map(|remedy| format!("    {remedy}\n")));
            for finding in group.0.iter().take(PLACES_SHOWN) {
                let Advice { waste, obstacle, remedy } = Advice::new(finding, &report.sources);
                let (at, cause) = (&finding.at.place, &finding.cause.place);
                text += &format!("\n    {at}, {} times\n", grouped(finding.wasted));
                text.extend(quoted(at));
                text += &format!("      {waste}\n      Obstacle: {obstacle}.\n");
                text.extend(quoted(cause).filter(|_| cause != at));
                text += &format!("      To lift it: {remedy}.\n");
            }
            let hidden = group.0.len().checked_sub(PLACES_SHOWN).filter(|&it| it > 0);
            text.extend(hidden.map(|count| format!("\n    --html has {count} more.\n")));
        }
    }
    format!("{text}\n{CAVEAT}\n")
}
