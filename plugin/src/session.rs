//! The plugin's state for one pass builder. Each thread of an LTO link has its own.

use std::cell::Cell;
use std::env;
use std::rc::Rc;

use crate::llvm::{Pipeline, Point};
use crate::options::split_name;
use crate::pass::{Pass, Tallies};
use crate::{passes, pipeline, reports};

pub struct Session {
    /// The elements of `DDE_PASSES`.
    passes: Vec<String>,
    wants_summary: bool,
    pub is_optimizing: Cell<bool>,
    pub tallies: Rc<Tallies>,
}

impl Session {
    pub fn from_environment() -> Result<Self, String> {
        let passes = match env::var("DDE_PASSES") {
            Ok(text) if !text.trim().is_empty() => elements(&text),
            Err(env::VarError::NotUnicode(_)) => return Err("DDE_PASSES is not valid UTF-8".into()),
            _ => vec![pipeline::NAME.into()],
        };
        let wants_summary =
            env::var_os("DDE_SUMMARY").is_some_and(|value| !value.is_empty() && value != "0");
        Ok(Self { passes, wants_summary, is_optimizing: Cell::new(true), tallies: Rc::default() })
    }

    /// Adds the pass that `text` names. Gives false if it is not one of ours.
    pub fn parse(&self, text: &str, pipeline: Pipeline) -> Result<bool, String> {
        let (name, options) = split_name(text);
        if name == pipeline::NAME {
            pipeline::add(options, None, pipeline)?;
        } else if let Some(info) = passes::find(name) {
            pipeline.add_pass(Pass::new(info, options, self.tallies.clone())?, text);
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Adds what belongs at one point of a standard pipeline.
    pub fn extend(
        &self,
        point: Point,
        is_optimizing: bool,
        pipeline: Pipeline,
    ) -> Result<(), String> {
        self.is_optimizing.set(is_optimizing);
        for text in self.passes.iter().filter(|_| is_optimizing) {
            match split_name(text) {
                (pipeline::NAME, options) => pipeline::add(options, Some(point), pipeline)?,
                _ if point == Point::Last => pipeline.add_text(text).map_err(|complaint| {
                    let ours: Vec<&str> = passes::TABLE.iter().map(|info| info.name).collect();
                    format!(
                        "DDE_PASSES: {complaint}; the plugin's passes are dde, {}",
                        ours.join(", ")
                    )
                })?,
                _ => {}
            }
        }
        Ok(())
    }

    /// The report to print after the last pass of a standard pipeline.
    pub fn closing_report(&self) -> Option<&'static str> {
        self.wants_summary.then_some(reports::SUMMARY)
    }
}

/// Splits a pipeline at the commas that no bracket encloses.
fn elements(text: &str) -> Vec<String> {
    let mut depth = 0i32;
    let parts = text.split(|c| {
        depth += i32::from(matches!(c, '(' | '<')) - i32::from(matches!(c, ')' | '>'));
        c == ',' && depth == 0
    });
    parts.map(str::trim).filter(|part| !part.is_empty()).map(str::to_owned).collect()
}
