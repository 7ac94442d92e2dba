//! Fixed sets of comparisons, which write their own tables and plots.

pub mod exhaustive;
pub mod gains;

use crate::output::{show, write_file};
use crate::process::joined;
use crate::report::{plot, plot::Plot, table::Table};
use crate::results::Results;
use anyhow::Result;
use std::path::Path;

/// One part of a study, and the comparisons behind it.
#[derive(Default)]
struct Page {
    tables: Vec<Table>,
    plots: Vec<Plot>,
    results: Vec<Results>,
}

impl Page {
    /// Prints the tables, and writes `NAME.md`, `NAME.svg` and the JSON of each comparison.
    fn write(&self, folder: &Path, name: &str) -> Result<()> {
        show(&self.tables.iter().map(|table| table.text() + "\n").collect::<String>())?;
        let mut parts: Vec<_> = self.tables.iter().map(Table::markdown).collect();
        parts.push(format!("![Plot of the ratios above]({name}.svg)\n"));
        if let Some(Results { machine, configurations, .. }) = self.results.first() {
            let arguments =
                joined(std::env::args_os().skip(1).map(|word| word.display().to_string()));
            let compiler = &configurations[0].compiler;
            parts.push(format!("From `dde-bench {arguments}`, with {compiler}, on {machine}.\n"));
        }
        write_file(&folder.join(format!("{name}.md")), &parts.join("\n"))?;
        write_file(&folder.join(format!("{name}.svg")), &plot::svg(&self.plots))?;
        self.results.iter().zip(1..).try_for_each(|(results, number)| {
            write_file(&folder.join(format!("json/{name}-{number}.json")), &results.json()?)
        })
    }
}
