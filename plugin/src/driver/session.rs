//! The plugin's state for one pass builder. Each thread of an LTO link has its own.

use std::cell::{Cell, RefCell};
use std::env;
use std::path::PathBuf;
use std::rc::Rc;

use super::pipeline::{self, Settings};
use super::record::Record;
use super::reports;
use super::run::{Instance, Shared};
use super::stages::{CLEAR_WEIGHTS, Step};
use super::steering::Steering;
use super::total;
use crate::cost::{threshold, tuning};
use crate::llvm::{self, Driver, Goal, ModuleFacts, Pipeline, Point};
use crate::pass::entry::{Body, Entry};
use crate::pass::options::{Options, split_name};
use crate::passes;
use crate::passes::dead::mark;

/// The points at which passes that change code may run, in their order.
const STAGE_POINTS: [Point; 3] = [Point::AfterSimplification, Point::BeforeVectorizer, Point::Last];

/// No pass: it sets thresholds for the whole process.
const SET: &str = "dde-set";
/// All that `DDE_PASSES` says, if nothing is to run.
const OFF: &str = "off";

pub struct Session {
    /// The passes that `DDE_PASSES` names.
    passes: Vec<String>,
    /// The reports to print after a standard pipeline, with commas between them.
    closing_reports: String,
    /// The point that the standard pipeline under construction has come to.
    reached: Cell<Option<Point>>,
    /// Whether the passes now being added end a compile for LTO.
    ends_lto_compile: Cell<bool>,
    goal: Cell<Goal>,
    /// The file that takes the place of the summary.
    total: Option<PathBuf>,
    shared: Rc<Shared>,
}

impl Driver for Session {
    fn new() -> Result<Self, String> {
        let elements = match env::var("DDE_PASSES") {
            Ok(text) if !text.trim().is_empty() => {
                elements(&text).map_err(|fault| format!("DDE_PASSES: `{text}` has {fault}"))?
            }
            Err(env::VarError::NotUnicode(_)) => return Err("DDE_PASSES is not valid UTF-8".into()),
            _ => vec![pipeline::NAME.into()],
        };
        let (mut closing_reports, passes): (Vec<_>, Vec<_>) =
            elements.into_iter().partition(|name| reports::exists(name));
        if env::var_os("DDE_SUMMARY").is_some_and(|value| !means_no(&value.to_string_lossy())) {
            closing_reports.retain(|name| name != reports::SUMMARY);
            closing_reports.push(reports::SUMMARY.into());
        }
        let total =
            env::var_os("DDE_SUMMARY").filter(|value| value.as_encoded_bytes().contains(&b'/'));
        if passes.len() > 1 && passes.iter().any(|name| name == OFF) {
            return Err(format!("DDE_PASSES: `{OFF}` goes with no pass"));
        }
        let shared = Shared {
            record: Record::from_environment()?,
            steering: Steering::from_environment()?,
            host_passes: RefCell::default(),
            is_compile: Cell::new(false),
            steered: Cell::new(None),
        };
        Ok(Self {
            passes,
            closing_reports: closing_reports.join(","),
            reached: Cell::new(None),
            ends_lto_compile: Cell::new(false),
            goal: Cell::new(Goal::Speed),
            total: total.map(PathBuf::from),
            shared: Rc::new(shared),
        })
    }

    fn parse(&self, text: &str, pipeline: &Pipeline) -> Result<bool, String> {
        let (name, options) = split_name(text);
        if name == pipeline::NAME {
            self.add_default(options, None, pipeline)?;
        } else if let Some(entry) = passes::find(name) {
            self.add(entry, Options::parse(name, options, entry.options)?, pipeline);
        } else if name == SET {
            threshold::set(tuning::ALL, options)
                .map_err(|fault| format!("{SET} cannot take {fault}"))?;
        } else if text.split_once('<').is_some_and(|(name, _)| our_names().any(|our| our == name)) {
            return Err(format!("`{text}` does not end in `>`; write options as pass<a;no-b;n=3>"));
        } else {
            return Ok(false);
        }
        self.shared.record.add_setting(text);
        Ok(true)
    }

    fn extend(
        &self,
        point: Point,
        goal: Goal,
        is_before_link: bool,
        pipeline: &Pipeline,
    ) -> Result<(), String> {
        self.goal.set(goal);
        self.shared.is_compile.set(self.shared.is_compile.get() || point == Point::Start);
        self.passes.iter().for_each(|text| self.shared.record.add_setting(text));
        match point {
            _ if goal == Goal::None || self.is_off() => Ok(()),
            // Only a link has no start. Before LLVM 20, a compile for full LTO leaves its guesses in.
            Point::Peephole if self.reached.get().is_none() => {
                self.reached.set(Some(point));
                self.add_steps([CLEAR_WEIGHTS], pipeline);
                Ok(())
            }
            // Marks are set again after the first InstCombine, which rewrites many conditions. Later
            // passes make branches of their own.
            Point::Peephole if self.reached.get() != Some(Point::Start) => Ok(()),
            Point::Start | Point::Peephole => {
                self.reached.set(Some(point));
                self.add_steps([Step(&mark::ENTRY, &[])], pipeline);
                self.add_passes(point, pipeline)
            }
            Point::AfterInlining => {
                self.add_steps([Step(&mark::ENTRY, &[(&mark::INLINED, true)])], pipeline);
                Ok(())
            }
            _ => self.add_stages(point, is_before_link, pipeline),
        }
    }

    fn adds_functions(&self, pass: &str) -> bool {
        passes::find(pass).is_some_and(|entry| matches!(entry.body, Body::ModulePass(_)))
    }

    fn note_host_pass(&self, class: &str) {
        self.shared.host_passes.borrow_mut().push(class.into());
    }

    fn has_report(&self, name: &str) -> bool {
        reports::exists(name)
    }

    fn closing_reports(&self) -> &str {
        &self.closing_reports
    }

    fn print_report(&self, name: &str, module: &ModuleFacts) {
        match name {
            reports::SUMMARY => self.summarise(Some(module)),
            _ => reports::print(name),
        }
    }
}

impl Session {
    fn is_off(&self) -> bool {
        self.passes == [OFF]
    }

    /// There is no module if the pipeline had no place for a summary, as with `opt -passes=dde`.
    fn summarise(&self, module: Option<&ModuleFacts>) {
        let tallies = self.shared.record.tallies.take();
        match &self.total {
            Some(path) => total::add(path, &tallies).unwrap_or_else(|error| {
                llvm::fatal(&format!("DDE_SUMMARY: {}: {error}", path.display()))
            }),
            None => {
                reports::print_summary(&tallies, (!self.is_off()).then(|| self.goal.get()), module)
            }
        }
    }

    fn add(&self, entry: &'static Entry, options: Options, pipeline: &Pipeline) {
        let text = format!("{}{options}", entry.name);
        let instance =
            Instance::new(entry, options, self.shared.clone(), self.ends_lto_compile.get());
        // `-print-after` also knows a paper's pass by the paper's name.
        let short_name =
            entry.name.strip_prefix("dde-").filter(|name| passes::find(name).is_some());
        pipeline.add_pass(instance, entry.name, short_name.unwrap_or(entry.name), &text);
    }

    /// The pass is handed each of the settings that it knows. The step's own come last, and so win.
    fn add_step(&self, Step(entry, switches): Step, settings: &Options, pipeline: &Pipeline) {
        let mut options = settings.known_to(entry.options);
        switches.iter().for_each(|&(option, is_on)| options.switch(option, is_on));
        self.add(entry, options, pipeline);
    }

    fn add_steps(&self, steps: impl IntoIterator<Item = Step>, pipeline: &Pipeline) {
        steps.into_iter().for_each(|step| self.add_step(step, &Options::default(), pipeline));
    }

    fn add_default(
        &self,
        options: &str,
        point: Option<Point>,
        pipeline: &Pipeline,
    ) -> Result<(), String> {
        let settings = Settings::parse(options)?;
        let goal = if point.is_some() { self.goal.get() } else { Goal::Speed };
        for stage in settings.stages(point) {
            let is_control = settings.0.is_on(&pipeline::CONTROL);
            let start = pipeline.len();
            for step in settings.steps(stage, goal).filter(|_| !is_control) {
                self.add_step(step, &settings.0, pipeline);
            }
            let (middle, (ours, llvms)) = (pipeline.len(), stage.clean_up);
            if !llvms.is_empty() && (is_control || middle > start) {
                self.add_steps(ours.iter().copied(), pipeline);
                pipeline.add_text(llvms)?;
                if !is_control {
                    pipeline.join_stage(start, middle);
                }
            }
        }
        Ok(())
    }

    /// LLVM's pipelines for LTO lack some points. What belongs there is added at the next one.
    fn add_stages(
        &self,
        point: Point,
        is_before_link: bool,
        pipeline: &Pipeline,
    ) -> Result<(), String> {
        let reached = self.reached.replace(Some(point).filter(|&point| point != Point::Last));
        let is_due = |&due: &Point| due == point || (due < point && Some(due) > reached);
        // LLVM 19 does not say that a link follows, but a compile for ThinLTO shows it: it simplifies
        // and then ends, without coming to the vectoriser.
        let is_thin_compile = point == Point::Last && reached == Some(Point::AfterSimplification);
        let awaits_link = is_before_link || is_thin_compile;
        // rustc is its own LTO link, and comes here again.
        let is_needless = awaits_link && llvm::host_links_itself();
        let added =
            STAGE_POINTS.into_iter().filter(|it| is_due(it) && !is_needless).try_for_each(|due| {
                self.ends_lto_compile.set(awaits_link && due == Point::Last);
                self.add_passes(due, pipeline)
            });
        self.ends_lto_compile.set(false);
        if point == Point::Last && awaits_link {
            // The link would flatten branches into selects, weights and all. It guesses anew.
            self.add_steps([CLEAR_WEIGHTS], pipeline);
        } else if point == Point::Last {
            self.add_steps([Step(&mark::ENTRY, &[(&mark::CLEAR, true)])], pipeline);
        }
        added
    }

    fn add_passes(&self, point: Point, pipeline: &Pipeline) -> Result<(), String> {
        for text in &self.passes {
            match split_name(text) {
                (pipeline::NAME, options) => self.add_default(options, Some(point), pipeline)?,
                _ if point == Point::Last => pipeline.add_text(text).map_err(|complaint| {
                    let ours = Vec::from_iter(our_names()).join(", ");
                    format!("DDE_PASSES: {complaint}; the plugin's passes are {ours}")
                })?,
                _ => {}
            }
        }
        Ok(())
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        if self.closing_reports.contains(reports::SUMMARY)
            && !self.shared.record.tallies.borrow().is_empty()
        {
            self.summarise(None);
        }
    }
}

fn means_no(value: &str) -> bool {
    ["", "0", "n", "no", "false", "off"].iter().any(|word| value.trim().eq_ignore_ascii_case(word))
}

fn our_names() -> impl Iterator<Item = &'static str> {
    [pipeline::NAME, SET].into_iter().chain(passes::TABLE.iter().map(|entry| entry.name))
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
