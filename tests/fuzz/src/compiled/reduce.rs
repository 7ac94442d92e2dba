//! Makes a failing program smaller, by leaving out the parts that it marks as optional.

use anyhow::Result;

use super::build::Builder;
use super::judge::{Batch, Verdict};
use super::source::{OPTIONAL, PREFIX, Program};

/// Tries each part once: outer ones first, and from the end, so that uses go before their definitions.
pub fn reduce(builder: &Builder, program: &Program, pipeline: &str) -> Result<Program> {
    let [_, close] = OPTIONAL;
    let (mut smallest, mut until) = (program.clone(), program.text.len());
    while let Some(last) = smallest.text[..until].rfind(close) {
        let end = last + close.len_utf8();
        let start = start_of_last_part(&smallest.text[..end]);
        let mut candidate = smallest.clone();
        candidate.text.replace_range(start..end, "");
        until = last;
        if !is_needed(&smallest.text, start, end)
            && let Verdict::Wrong(_) = Batch::new(builder, &[&candidate])?.judge(pipeline)?[0]
        {
            (smallest, until) = (candidate, start);
        }
    }
    Ok(smallest)
}

/// Where the optional part starts with which `text` ends.
fn start_of_last_part(text: &str) -> usize {
    let [open, close] = OPTIONAL;
    let mut depth = 0;
    let start = text.char_indices().rev().find(|&(_, letter)| {
        depth += i32::from(letter == close) - i32::from(letter == open);
        depth == 0
    });
    start.map_or(0, |(at, _)| at)
}

/// Whether this part is the first to mention a global name that later code uses.
fn is_needed(text: &str, start: usize, end: usize) -> bool {
    let is_in = |text, name| global_names(text).any(|other| other == name);
    global_names(&text[start..end])
        .any(|name| !is_in(&text[..start], name) && is_in(&text[end..], name))
}

fn global_names(text: &str) -> impl Iterator<Item = &str> {
    let is_end = |letter: char| !letter.is_alphanumeric() && letter != '_';
    text.split(PREFIX).skip(1).filter_map(move |rest| rest.split(is_end).next())
}
