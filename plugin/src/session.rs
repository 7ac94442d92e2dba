//! The plugin's state for one pass builder. Each thread of an LTO link has its own.

use std::cell::Cell;
use std::env;
use std::rc::Rc;

use crate::llvm::{Pipeline, Point};
use crate::options::split_name;
use crate::pass::{Pass, Tallies};
use crate::{passes, pipeline, reports};

pub struct Session {
    /// The passes that `DDE_PASSES` names.
    passes: Vec<String>,
    /// The reports to print after a standard pipeline, with commas between them.
    closing_reports: String,
    /// The point that the standard pipeline under construction has come to.
    reached: Cell<Option<Point>>,
    /// Whether the passes now being added end a compile for LTO.
    ends_lto_compile: Cell<bool>,
    pub is_optimizing: Cell<bool>,
    pub tallies: Rc<Tallies>,
}

impl Session {
    pub fn from_environment() -> Result<Self, String> {
        let elements = match env::var("DDE_PASSES") {
            Ok(text) if !text.trim().is_empty() => {
                elements(&text).map_err(|fault| format!("DDE_PASSES: `{text}` has {fault}"))?
            }
            Err(env::VarError::NotUnicode(_)) => return Err("DDE_PASSES is not valid UTF-8".into()),
            _ => vec![pipeline::NAME.into()],
        };
        let (mut closing_reports, passes): (Vec<_>, _) =
            elements.into_iter().partition(|name| reports::find(name).is_some());
        if env::var_os("DDE_SUMMARY").is_some_and(|value| !value.is_empty() && value != "0") {
            closing_reports.retain(|name| name != reports::SUMMARY);
            closing_reports.push(reports::SUMMARY.into());
        }
        Ok(Self {
            passes,
            closing_reports: closing_reports.join(","),
            reached: Cell::new(None),
            ends_lto_compile: Cell::new(false),
            is_optimizing: Cell::new(true),
            tallies: Rc::default(),
        })
    }

    /// Adds the pass that `text` names. Gives false if it is not one of ours.
    pub fn parse(&self, text: &str, pipeline: Pipeline) -> Result<bool, String> {
        let (name, options) = split_name(text);
        if name == pipeline::NAME {
            pipeline::add(options, None, pipeline)?;
        } else if let Some(info) = passes::find(name) {
            let pass = Pass::new(info, options, self.tallies.clone(), self.ends_lto_compile.get())?;
            pipeline.add_pass(pass, text);
        } else if text.split_once('<').is_some_and(|(name, _)| our_names().any(|our| our == name)) {
            return Err(format!("`{text}` does not end in `>`; write options as pass<a;no-b;n=3>"));
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Adds what belongs at one point of a standard pipeline.
    ///
    /// LLVM's pipelines for LTO lack some points. What belongs there is added at the next one.
    pub fn extend(
        &self,
        point: Point,
        is_optimizing: bool,
        is_before_link: bool,
        pipeline: Pipeline,
    ) -> Result<(), String> {
        self.is_optimizing.set(is_optimizing);
        let reached = self.reached.replace(Some(point).filter(|&point| point != Point::Last));
        if !is_optimizing {
            return Ok(());
        }
        let is_due = |&due: &Point| due == point || (due < point && Some(due) > reached);
        // LLVM 19 does not say that a link follows, but a compile for ThinLTO shows it: it simplifies
        // and then ends, without coming to the vectoriser.
        let is_thin_compile = point == Point::Last && reached == Some(Point::AfterSimplification);
        let added = Point::ALL.into_iter().filter(is_due).try_for_each(|due| {
            self.ends_lto_compile.set((is_before_link || is_thin_compile) && due == Point::Last);
            self.add_passes(due, pipeline)
        });
        self.ends_lto_compile.set(false);
        added
    }

    fn add_passes(&self, point: Point, pipeline: Pipeline) -> Result<(), String> {
        for text in &self.passes {
            match split_name(text) {
                (pipeline::NAME, options) => pipeline::add(options, Some(point), pipeline)?,
                _ if point == Point::Last => pipeline.add_text(text).map_err(|complaint| {
                    let ours = Vec::from_iter(our_names()).join(", ");
                    format!("DDE_PASSES: {complaint}; the plugin's passes are {ours}")
                })?,
                _ => {}
            }
        }
        Ok(())
    }

    pub fn closing_reports(&self) -> &str {
        &self.closing_reports
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        if self.closing_reports.contains(reports::SUMMARY) && !self.tallies.borrow().is_empty() {
            reports::print_late_summary(self);
        }
    }
}

fn our_names() -> impl Iterator<Item = &'static str> {
    [pipeline::NAME].into_iter().chain(passes::TABLE.iter().map(|info| info.name))
}

/// Splits a pipeline at the commas that no bracket encloses, or says what is wrong with it.
fn elements(text: &str) -> Result<Vec<String>, &'static str> {
    let mut depth = 0i32;
    let parts = text.split(|c| {
        depth += i32::from(matches!(c, '(' | '<')) - i32::from(matches!(c, ')' | '>'));
        c == ',' && depth == 0
    });
    let elements: Vec<String> =
        parts.map(str::trim).filter(|part| !part.is_empty()).map(str::to_owned).collect();
    match depth {
        0 if elements.is_empty() => Err("no pass in it"),
        0 => Ok(elements),
        _ => Err("a bracket without its partner; write options as pass<a;no-b;n=3>"),
    }
}
