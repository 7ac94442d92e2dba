//! The report as one page, with the source beside each finding. It needs no other file and runs no script.

use super::Report;
use super::advice::Advice;
use super::finding::Finding;
use super::source::Place;
use super::terminal::CAVEAT;
use crate::report::html::{self, elements, escaped};
use crate::report::table::grouped;
use std::collections::BTreeSet;

/// Lines of source above and below one that matters.
const CONTEXT: u32 = 4;

const STYLE: &str = "
body { max-width: 90rem }
section { display: flex; flex-wrap: wrap; gap: 1rem; border-top: 1px solid #ddd; padding: .8rem 0 }
section > .words { flex: 1 1 20rem; overflow-wrap: anywhere }
section > .words h3 { margin-top: 0 }
section > .table { flex: 2 1 34rem }
.source { font: 13px/1.4 monospace; width: 100% }
.source td, .source th, .source td:first-child { border: 0; padding: 0 .5rem; min-width: 0; text-align: right; color: #666; white-space: pre }
.source td:last-child, .source th:last-child { text-align: left; color: #222; width: 100% }
.waste { background: #fde3c4 }
.obstacle { background: #d9e8fb }
";

/// The lines around the places, each of which has the class that comes with it.
fn excerpt(report: &Report, places: &[(&Place, &str)]) -> String {
    let around = |(place, _): &(&Place, _)| {
        let lines = place.line.saturating_sub(CONTEXT)..=place.line + CONTEXT;
        Vec::from_iter(lines.map(|line| Place { line, ..(*place).clone() }))
    };
    let known = places.iter().filter(|(place, _)| place.line != 0);
    let (mut rows, mut last) = (String::new(), None::<Place>);
    for place in BTreeSet::from_iter(known.flat_map(around)) {
        let Some(line) = report.sources.line(&place) else { continue };
        if last.is_none_or(|last| last.file != place.file || last.line + 1 != place.line) {
            let file = place.file.display().to_string();
            rows +=
                &format!("<tr>{}</tr>\n", elements("th", ["Instructions", "Saved", "Line", &file]));
        }
        let cost = report.costs.get(&place).map(|cost| [grouped(cost.after), cost.saved()]);
        let cells = cost
            .unwrap_or_default()
            .into_iter()
            .chain([place.line.to_string(), line.replace('\t', "    ")]);
        let class = places.iter().find(|it| *it.0 == place).map_or("", |it| it.1);
        rows += &format!("<tr class=\"{class}\">{}</tr>\n", elements("td", cells));
        last = Some(place);
    }
    format!("<div class=\"table\"><table class=\"source\">\n{rows}</table></div>")
}

/// What stands between backquotes becomes code.
fn prose(text: &str) -> String {
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 1 { elements("code", [part]) } else { escaped(part) }
    };
    text.split('`').enumerate().map(part).collect()
}

fn section(heading: &str, words: &str, excerpt: &str) -> String {
    format!(
        "<section><div class=\"words\">{}{words}</div>\n{excerpt}</section>\n",
        elements("h3", [heading])
    )
}

fn explained(report: &Report, finding: &Finding) -> String {
    let Advice { waste, obstacle, remedy } = Advice::new(finding, &report.sources);
    let [waste, obstacle, remedy] = [waste, obstacle, remedy].map(|text| prose(&text));
    let words = format!(
        "<p class=\"waste\">{waste}</p><p class=\"obstacle\"><b>Obstacle:</b> {obstacle}.</p>\
         <p><b>To lift it:</b> {remedy}.</p>"
    );
    let places = [(&finding.at.place, "waste"), (&finding.cause.place, "obstacle")];
    let heading = format!("{}, {} times", finding.at.place, grouped(finding.wasted));
    section(&heading, &words, &excerpt(report, &places))
}

pub fn html(report: &Report) -> String {
    let mut body =
        elements("p", [&report.headline(), CAVEAT]) + &html::table(&report.hottest_table());
    for (heading, groups) in report.sections() {
        body += &elements("h2", [heading]);
        body.extend(groups.is_empty().then_some("<p>None was found.</p>"));
        for group in groups {
            body +=
                &format!("<details open><summary><b>{}</b></summary>\n", escaped(&group.heading()));
            body.extend(group.remedy(&report.sources).map(|it| format!("<p>{}</p>", prose(&it))));
            body.extend(group.0.iter().map(|finding| explained(report, finding)));
            body += "</details>\n";
        }
    }
    body += "<h2>The source of the hottest lines</h2>\n";
    for (place, cost) in report.hottest() {
        let words = elements(
            "p",
            [format!("{} instructions; the plugin saved {}.", grouped(cost.after), cost.saved())],
        );
        body += &section(&place.to_string(), &words, &excerpt(report, &[(place, "waste")]));
    }
    html::document(&format!("Waste in {}", report.title), STYLE, &body)
}
