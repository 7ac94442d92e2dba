//! The report as one HTML page that needs no other file and runs no script.

use super::{Changes, changes, plot, plots, remark_text, table::Table, tables};
use crate::results::Results;

const STYLE: &str = "
body { font: 15px/1.45 sans-serif; color: #222; background: #fff; max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
h1, h3, li, summary, td:first-child { overflow-wrap: anywhere }
h3 { font-size: 1rem; margin-bottom: .4rem }
.table { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .7rem; text-align: right; vertical-align: top; border-bottom: 1px solid #ddd }
td { white-space: nowrap }
th:first-child, td:first-child { text-align: left; white-space: normal; min-width: 11rem }
svg { max-width: 100%; height: auto }
details { margin: .3rem .7rem }
summary { cursor: pointer }
details li { font: 13px/1.5 monospace }
.note { color: #666 }
";

/// `text`, safe inside an element or a quoted attribute of HTML and SVG.
pub fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(c)),
        _ if c.is_control() => " ".to_owned(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

/// Each of `texts`, escaped, in an element of its own.
pub fn elements<S: AsRef<str>>(tag: &str, texts: impl IntoIterator<Item = S>) -> String {
    texts.into_iter().map(|text| format!("<{tag}>{}</{tag}>", escaped(text.as_ref()))).collect()
}

pub fn table(table: &Table) -> String {
    let rows: String =
        table.rows.iter().map(|row| format!("<tr>{}</tr>\n", elements("td", row))).collect();
    format!(
        "{}\n<div class=\"table\"><table>\n<tr>{}</tr>\n{rows}</table></div>\n<p class=\"note\">{}</p>\n",
        elements("h3", [&table.title]),
        elements("th", &table.header),
        escaped(&table.note)
    )
}

fn functions(changes: &Changes) -> String {
    let mut html = table(&changes.table(usize::MAX));
    for function in changes.functions.iter().filter(|function| !function.remarks.is_empty()) {
        let summary = elements("summary", [format!("Remarks on {}", function.name)]);
        let remarks = elements("li", function.remarks.iter().map(remark_text));
        html += &format!("<details>{summary}<ul>{remarks}</ul></details>\n");
    }
    html
}

pub fn page(results: &Results) -> String {
    let candidates: Vec<_> = results.candidates().map(|(_, label)| label).collect();
    let title = format!("{} against {}", candidates.join(", "), results.configurations[0].label);
    let configurations = results.configurations.iter().map(|configuration| {
        let passes = configuration.passes.as_deref().unwrap_or("dde");
        let plugin = configuration
            .plugin
            .as_ref()
            .map(|hash| format!(", running {passes} from plugin {hash:.8}"));
        let pgo = if configuration.pgo { ", with PGO" } else { "" };
        let flags = configuration.flags.join(" ");
        format!(
            "{}: {}, {flags}{pgo}{}",
            configuration.label,
            configuration.compiler,
            plugin.unwrap_or_default()
        )
    });
    let skipped = results.skipped.iter().map(|reason| format!("Left out {reason}"));
    let facts = elements(
        "li",
        configurations.chain([format!("Machine: {}", results.machine)]).chain(skipped),
    );

    let sections: [(_, String); 3] = [
        ("Plots", plots(results).chunks(1).map(plot::svg).collect()),
        ("Tables", tables(results).iter().map(table).collect()),
        ("Functions", changes(results).iter().map(functions).collect()),
    ];
    let filled = sections.iter().filter(|(_, html)| !html.is_empty());
    let sections: String = filled.map(|(name, html)| format!("<h2>{name}</h2>\n{html}")).collect();
    let body =
        format!("<p>Every build gave the baseline's output.</p>\n<ul>{facts}</ul>\n{sections}");
    document(&title, "", &body)
}

pub fn document(title: &str, own_style: &str, body: &str) -> String {
    let title = escaped(title);
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>{STYLE}{own_style}</style>\n<h1>{title}</h1>\n{body}</html>\n"
    )
}
