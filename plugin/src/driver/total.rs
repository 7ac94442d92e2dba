//! The total of a whole build, in the file that `DDE_SUMMARY` names. Each compile adds to it.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use rustix::fs::{FlockOperation, flock};

use super::record::Tally;

const HEADING: &str = "dde: the total of a build\n";

pub fn add(path: &Path, tallies: &BTreeMap<&str, Tally>) -> io::Result<()> {
    let mut file =
        File::options().read(true).write(true).create(true).truncate(false).open(path)?;
    // To read a pipe or a terminal would wait for ever.
    if !file.metadata()?.is_file() {
        return Err(io::Error::other("it is not a regular file; DDE_SUMMARY=1 prints a summary"));
    }
    flock(&file, FlockOperation::LockExclusive)?;
    let mut text = String::new();
    file.read_to_string(&mut text)?;
    let row = |line: &str| {
        let (count, label) = line.trim_start().split_once(' ')?;
        Some((label.to_owned(), count.parse().ok()?))
    };
    let rows = if text.is_empty() { Some("") } else { text.strip_prefix(HEADING) };
    let mut counts: BTreeMap<String, u64> =
        rows.and_then(|rows| rows.lines().map(row).collect())
            .ok_or_else(|| io::Error::other("it holds something other than a total"))?;

    let mut add = |label: String, count: u64| *counts.entry(label).or_default() += count;
    let changes: u64 = tallies.values().flat_map(Tally::values).sum();
    add("changes in all".into(), changes);
    add("modules changed".into(), u64::from(changes > 0));
    add("modules seen".into(), 1);
    for (pass, tally) in tallies {
        tally.iter().for_each(|(name, &count)| add(format!("{pass}: {name}"), count));
    }
    let rows = counts.iter().map(|(label, count)| format!("{count:>9} {label}\n"));
    // No count falls, so the new text covers the old.
    file.rewind()?;
    file.write_all((HEADING.to_owned() + &rows.collect::<String>()).as_bytes())
}
