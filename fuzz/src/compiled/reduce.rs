//! Makes a failing program smaller, by leaving out the parts that it marks as optional.

use anyhow::Result;

use super::build::Builder;
use super::judge::{Batch, Verdict};
use super::source::{OPTIONAL, Program};

/// Tries each part once, outer ones first.
pub fn reduce(builder: &Builder, program: &Program, pipeline: &str) -> Result<Program> {
    let [open, _] = OPTIONAL;
    let (mut smallest, mut from) = (program.clone(), 0);
    while let Some(start) = smallest.text[from..].find(open).map(|offset| from + offset) {
        let mut candidate = smallest.clone();
        candidate.text.replace_range(start..start + part_length(&smallest.text[start..]), "");
        let verdicts = Batch::new(builder, &[&candidate])?.judge(pipeline)?;
        if let Verdict::Wrong(_) = verdicts[0] {
            smallest = candidate;
        } else {
            from = start + open.len_utf8();
        }
    }
    Ok(smallest)
}

/// The length of the optional part with which `text` starts.
fn part_length(text: &str) -> usize {
    let [open, close] = OPTIONAL;
    let mut depth = 0;
    let end = text.char_indices().find(|&(_, letter)| {
        depth += i32::from(letter == open) - i32::from(letter == close);
        depth == 0
    });
    end.map_or(text.len(), |(at, _)| at + close.len_utf8())
}
