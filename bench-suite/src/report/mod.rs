//! Turns results into tables and plots, which every output format shares.

pub mod html;
pub mod plot;
pub mod table;

use crate::measure::time::{CONFIDENCE, Plan, shortest};
use crate::program::Group;
use crate::results::{Cell, Function, Measure, Ratio, Remark, Results, Row, Verdict};
use crate::toolchain::GIVEN;
use plot::Plot;
use table::{Table, grouped};

pub const MISSING: &str = "-";
pub const CONTROL: &str = "A/A control";
pub const GROUPS: [(Group, &str); 7] = [
    (Group::Suite, "Programs"),
    (Group::HeldOut, "Held-out programs"),
    (Group::Training, "Training programs"),
    (Group::SpecTuning, "Applications for tuning"),
    (Group::SpecHeldOut, "Held-out applications"),
    (Group::Own, "Your programs"),
    (Group::Kernel, "Kernels"),
];
/// How many characters of a function's name a terminal shows.
const NAME_SHOWN: usize = 70;
/// How many of a function's remarks of each kind it shows.
const REMARKS_SHOWN: usize = 40;

pub fn value_text(measure: Measure, cell: &Cell) -> String {
    let Some(&value) = cell.values.get(&measure) else { return MISSING.into() };
    match measure {
        Measure::Instructions | Measure::CompileInstructions if value >= 1e7 => {
            format!("{:.1} M", value / 1e6)
        }
        Measure::Instructions | Measure::CompileInstructions | Measure::Allocations => {
            grouped(value as u64)
        }
        Measure::Time | Measure::CompileTime => format!("{value:.3} s"),
        Measure::Size => format!("{:.1} KiB", value / 1024.0),
    }
}

pub fn ratio_text(measure: Measure, cell: &Cell) -> String {
    cell.ratios.get(&measure).map_or(MISSING.into(), |&ratio| ratio_words(measure, ratio))
}

pub fn ratio_words(measure: Measure, ratio: Ratio) -> String {
    match ratio {
        Ratio { value, interval: Some([low, high]), within_noise, too_short } => {
            let verdict = match within_noise {
                _ if too_short => "too short",
                true => "noise",
                false if value < 1.0 => "faster",
                false => "slower",
            };
            format!("{value:.3} [{low:.3}, {high:.3}] {verdict}")
        }
        Ratio { value, .. } if measure == Measure::CompileTime => format!("{value:.2}"),
        Ratio { value, .. } => format!("{value:.4}"),
    }
}

/// Rounds down, so that a share never seems to reach a target that it misses.
pub fn percent(share: f64) -> String {
    format!("{}%", (share * 100.0).floor() as i64)
}

pub fn control_text(row: &Row) -> String {
    match row.control.as_ref().and_then(|control| control.ratios.get(&Measure::Time)) {
        Some(Ratio { value, interval: Some([low, high]), .. }) => {
            format!("{value:.3} [{low:.3}, {high:.3}]")
        }
        _ => MISSING.into(),
    }
}

/// What a reader has to know about the measures that are not exact.
pub fn caveats(measures: &[Measure]) -> String {
    let caveat = |measure: &Measure| match measure {
        Measure::Time => Some(format!(
            "Times have {:.0}% intervals over code layouts; \"noise\" means that no change is shown.\n",
            CONFIDENCE * 100.0
        )),
        Measure::CompileTime => {
            Some("Compile CPU time comes from one build, so small differences are noise.\n".into())
        }
        _ => None,
    };
    measures.iter().filter_map(caveat).collect()
}

/// How the times in these rows were taken, and why some have no verdict.
fn timing_note(results: &Results, rows: &[&Row]) -> String {
    let method = results.timing.map(|Plan { layouts, repeats, together, .. }| {
        let order = if together { "at once on one core" } else { "one at a time" };
        format!("They are CPU times: {layouts} layouts, the fastest run of {repeats} in each, {order}.\n")
    });
    let ratios = rows.iter().flat_map(|row| &row.cells).flat_map(|cell| cell.ratios.values());
    let advice = ratios.into_iter().any(|ratio| ratio.too_short).then(|| {
        let shortest = shortest(rows[0].group) * 1000.0;
        format!(
            "A run of under {shortest:.0} ms is too short to judge: give the program more work.\n"
        )
    });
    let given = results.configurations.iter().any(|it| it.compiler == GIVEN).then(|| {
        "A binary that is built already has one layout, which alone can move a time by a few percent.\n"
            .to_owned()
    });
    method.into_iter().chain(given).chain(advice).collect()
}

/// A group's programs, and their mean if there are several.
fn rows(results: &Results, group: Group) -> Vec<&Row> {
    let mut rows: Vec<_> = results.group(group).collect();
    if rows.len() > 1 {
        rows.extend(results.means.iter().filter(|mean| mean.group == group));
    }
    rows
}

/// With one candidate, a table of all measures; with more, a table for each measure.
pub fn tables(results: &Results) -> Vec<Table> {
    let mut tables = Vec::new();
    for (group, title) in GROUPS {
        let rows = rows(results, group);
        if rows.is_empty() {
            continue;
        }
        let side_by_side =
            if results.configurations.len() == 2 { results.measures.len() } else { 1 };
        tables.extend(
            results
                .measures
                .chunks(side_by_side.max(1))
                .map(|measures| table(results, title, &rows, measures)),
        );
    }
    tables.extend(case_table(results));
    tables
}

pub fn table(results: &Results, title: &str, rows: &[&Row], measures: &[Measure]) -> Table {
    let baseline = &results.configurations[0].label;
    let (title, is_pair) = match &results.configurations[1..] {
        [candidate] => (format!("{title}: {} relative to {baseline}", candidate.label), true),
        _ => (
            format!("{title}: {} relative to {baseline}", measures[0].title().to_lowercase()),
            false,
        ),
    };
    let worst = rows.last().and_then(|mean| worst_row(mean, measures));
    let all_rows: Vec<_> = rows.iter().copied().chain(&worst).collect();
    let mut header = vec!["Program".to_owned()];
    let mut lines: Vec<_> = all_rows.iter().map(|row| vec![row.name.clone()]).collect();
    let mut add_column = |name: &str, text: &dyn Fn(&Row) -> String| {
        header.push(name.to_owned());
        lines.iter_mut().zip(&all_rows).for_each(|(line, row)| line.push(text(row)));
    };
    for &measure in measures {
        add_column(if is_pair { measure.title() } else { baseline }, &|row| {
            value_text(measure, &row.cells[0])
        });
        for (column, label) in results.candidates() {
            add_column(if is_pair { "ratio" } else { label }, &|row| {
                ratio_text(measure, &row.cells[column])
            });
        }
        if measure == Measure::Time {
            add_column(CONTROL, &control_text);
        }
    }
    let note = measures.iter().map(|&measure| match measure {
        Measure::Time => caveats(&[measure]) + &timing_note(results, rows),
        _ => caveats(&[measure]),
    });
    let names = rows.last().map(|mean| worst_names(results, mean, measures));
    Table { title, header, rows: lines, note: names.into_iter().chain(note).collect() }
}

/// The row that follows a mean, if the mean knows its worst ratio of one of these measures.
fn worst_row(mean: &Row, measures: &[Measure]) -> Option<Row> {
    let worst = |cell: &Cell| Cell {
        ratios: cell.worst.iter().map(|(&measure, worst)| (measure, worst.ratio)).collect(),
        ..Cell::default()
    };
    let is_known = |measure| mean.cells.iter().any(|cell| cell.worst.contains_key(measure));
    measures.iter().any(is_known).then(|| Row {
        name: "worst".into(),
        group: mean.group,
        cells: mean.cells.iter().map(worst).collect(),
        ideal: None,
        control: mean.control.as_ref().map(worst),
    })
}

fn worst_names(results: &Results, mean: &Row, measures: &[Measure]) -> String {
    let mut names = String::new();
    for measure in measures {
        for (column, label) in results.candidates() {
            if let Some(worst) = mean.cells[column].worst.get(measure) {
                let measure = measure.title().to_lowercase();
                names += &format!("The worst in {measure} under {label} is {}.\n", worst.program);
            }
        }
    }
    names
}

fn case_table(results: &Results) -> Option<Table> {
    let cases: Vec<_> = results.group(Group::Case).filter(|case| case.ideal.is_some()).collect();
    cases.first()?;
    let exact = |cell: &Cell| {
        grouped(cell.values.get(&Measure::Instructions).map_or(0, |&count| count as u64))
    };
    let mut header =
        vec!["Case".to_owned(), results.configurations[0].label.clone(), "Ideal".to_owned()];
    let mut rows: Vec<_> = cases
        .iter()
        .map(|case| {
            vec![case.name.clone(), exact(&case.cells[0]), grouped(case.ideal.unwrap_or_default())]
        })
        .collect();
    let mut note = String::new();
    for (column, label) in results.candidates() {
        header.extend([label, "saving", "verdict"].map(String::from));
        let outcomes: Vec<_> = cases.iter().filter_map(|case| case.cells[column].outcome).collect();
        for ((line, case), outcome) in rows.iter_mut().zip(&cases).zip(&outcomes) {
            line.push(exact(&case.cells[column]));
            line.push(outcome.share.map_or(MISSING.into(), percent));
            line.push(format!("{:?}", outcome.verdict).to_lowercase());
        }
        let count = |verdict| outcomes.iter().filter(|outcome| outcome.verdict == verdict).count();
        note += &format!(
            "{label} wins {} of {}, and makes {} slower.\n",
            count(Verdict::Won),
            cases.len(),
            count(Verdict::Slower)
        );
    }
    Some(Table {
        title: "Cases: instructions, and the share of the ideal's saving".into(),
        header,
        rows,
        note,
    })
}

/// A plot of each measure for each group of programs, and one of the cases.
pub fn plots(results: &Results) -> Vec<Plot> {
    let groups = GROUPS.into_iter().chain([(Group::Case, "Cases")]);
    let plots = groups.flat_map(|(group, title)| {
        results
            .measures
            .iter()
            .map(move |&measure| plot(results, title, &rows(results, group), measure))
    });
    plots.filter(|plot| plot.ratios().next().is_some()).collect()
}

pub fn plot(results: &Results, title: &str, rows: &[&Row], measure: Measure) -> Plot {
    let mut series: Vec<_> = results.candidates().map(|(_, label)| label.to_owned()).collect();
    let has_control = measure == Measure::Time;
    series.extend(has_control.then(|| CONTROL.to_owned()));
    let line = |row: &Row| {
        let cells = row.cells[1..].iter().chain(row.control.iter().filter(|_| has_control));
        (row.name.clone(), cells.map(|cell| cell.ratios.get(&measure).copied()).collect())
    };
    Plot {
        title: format!(
            "{title}: {} relative to {}",
            measure.title().to_lowercase(),
            results.configurations[0].label
        ),
        series,
        rows: rows.iter().copied().map(line).collect(),
    }
}

/// The changed functions of one program under one configuration.
pub struct Changes<'a> {
    pub title: String,
    /// The baseline's instructions.
    total: f64,
    pub functions: &'a [Function],
}

pub fn changes(results: &Results) -> Vec<Changes<'_>> {
    let mut changes = Vec::new();
    for row in &results.programs {
        for (column, label) in
            results.candidates().filter(|(column, _)| !row.cells[*column].functions.is_empty())
        {
            changes.push(Changes {
                title: format!("{} under {label}: functions that gained and lost most", row.name),
                total: row.cells[0].values.get(&Measure::Instructions).copied().unwrap_or_default(),
                functions: &row.cells[column].functions,
            });
        }
    }
    changes
}

impl Changes<'_> {
    pub fn table(&self, name_length: usize) -> Table {
        let line = |function: &Function| {
            let change = function.change();
            vec![
                function.name.chars().take(name_length).collect(),
                grouped(function.before),
                grouped(function.after),
                format!("{}{}", if change < 0 { '-' } else { '+' }, grouped(change.unsigned_abs())),
                format!("{:+.3}%", 100.0 * change as f64 / self.total),
            ]
        };
        Table {
            title: self.title.clone(),
            header: ["Function", "Before", "After", "Change", "Of the program"]
                .map(String::from)
                .into(),
            rows: self.functions.iter().map(line).collect(),
            note: String::new(),
        }
    }
}

pub fn remark_text(remark: &Remark) -> String {
    let place = remark.place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default();
    format!("{place}{} [{}, {}]", remark.text, remark.pass, remark.kind.to_lowercase())
}

fn skipped(results: &Results) -> impl Iterator<Item = String> {
    results.skipped.iter().map(|reason| format!("Left out {reason}.\n"))
}

pub fn text(results: &Results) -> String {
    let function_text = |changes: &Changes| {
        let mut text = changes.table(NAME_SHOWN).text();
        for function in changes.functions.iter().filter(|function| !function.remarks.is_empty()) {
            text += &format!("\n  Remarks on {}\n", function.name);
            for remarks in function.remarks.chunk_by(|a, b| a.kind == b.kind) {
                let (shown, hidden) = remarks.split_at(remarks.len().min(REMARKS_SHOWN));
                text.extend(shown.iter().map(|remark| format!("    {}\n", remark_text(remark))));
                text.extend(hidden.first().map(|remark| {
                    let kind = remark.kind.to_lowercase();
                    format!(
                        "    and {} more [{kind}]; --html and --json have them all\n",
                        hidden.len()
                    )
                }));
            }
        }
        text
    };
    let mut parts: Vec<_> = changes(results).iter().map(function_text).collect();
    parts.extend(tables(results).iter().map(Table::text).chain(skipped(results)));
    parts.join("\n")
}

pub fn markdown(results: &Results) -> String {
    let functions = changes(results).into_iter().map(|changes| changes.table(NAME_SHOWN));
    let tables = tables(results).into_iter().chain(functions).map(|table| table.markdown());
    tables.chain(skipped(results)).collect::<Vec<_>>().join("\n")
}
