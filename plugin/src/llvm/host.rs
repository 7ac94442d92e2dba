//! The calls between the host's pass builder and Rust.

use std::ffi::c_void;

use super::failure::{fatal, guarded};
use super::ffi::{Lower, Str, handle, plain, shim};
use super::{Function, MemoryAnalyses};

/// The plugin, as one of the host's pass builders sees it. An error ends the compile.
pub trait Driver {
    fn new() -> Result<Self, String>
    where
        Self: Sized;
    /// Adds the pass that `text` names. Gives false if it is not one of ours.
    fn parse(&self, text: &str, pipeline: &Pipeline) -> Result<bool, String>;
    /// Adds what belongs at one point of a standard pipeline.
    fn extend(
        &self,
        point: Point,
        goal: Goal,
        is_before_link: bool,
        pipeline: &Pipeline,
    ) -> Result<(), String>;
    /// Whether the pass of this name is to run as a module pass, where the pipeline has a place for one.
    fn adds_functions(&self, pass: &str) -> bool;
    /// Tells of a module pass near the end of a standard pipeline, by its class, before any pass runs.
    fn note_host_pass(&self, class: &str);
    fn has_report(&self, name: &str) -> bool;
    /// The reports to print after a standard pipeline, with commas between them.
    fn closing_reports(&self) -> &str;
    fn print_report(&self, name: &str, module: &ModuleFacts);
}

pub trait FunctionPass: 'static {
    /// The one keeper of LLVM's analyses of memory.
    type Memory: From<MemoryAnalyses>;

    fn run(&self, function: Function, memory: Self::Memory);
    /// The message for a panic in this pass.
    fn blame(&self, function: Function, panic: &str) -> String;
}

/// The shim holds each behind a thin pointer.
pub(super) type Session = Box<dyn Driver>;
type Pass = Box<dyn Fn(Function)>;

/// A place in LLVM's standard pipelines, in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
#[repr(u8)]
#[allow(dead_code, reason = "the shim makes these")]
pub enum Point {
    /// Before any optimisation, in a compile but not in a link.
    Start,
    /// After most runs of InstCombine.
    Peephole,
    /// In the inliner's loop, before a function is simplified.
    AfterInlining,
    /// In the inliner's loop, after GVN and LICM. A function may come here more than once.
    AfterSimplification,
    /// After all inlining, before loops are vectorised and unrolled.
    BeforeVectorizer,
    /// The optimiser's last step, in a compile and in either kind of LTO link.
    Last,
}

/// What a standard pipeline optimises for.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
#[allow(dead_code, reason = "the shim makes these")]
pub enum Goal {
    /// `-O0`.
    None,
    /// `-Os` and `-Oz`. A link knows that only of its functions.
    Size,
    Speed,
}

handle!(Passes(c_void));

/// A list of function passes under construction. It lasts for one call from the host.
#[repr(transparent)]
pub struct Pipeline(Passes);

/// A pass on its way to the shim, which gives it back to `dde_pass_delete`.
#[repr(transparent)]
struct OwnedPass(*mut c_void);
plain!(OwnedPass);

shim! {
    impl Passes {
        fn add_owned(self, pass: OwnedPass, name: &'static str, alias: &'static str, text: &str) = dde_pipeline_add_pass;
        fn size(self) -> u32 = dde_pipeline_size;
        fn add_or_complain(self, text: &str) -> String = list(dde_pipeline_add_text);
        fn join(self, start: u32, middle: u32) = dde_pipeline_join_stage;
    }
}

impl Pipeline {
    /// `name` is for LLVM's timers and printers, which also take the `alias`, and `text` for a printed pipeline.
    pub fn add_pass(
        &self,
        pass: impl FunctionPass,
        name: &'static str,
        alias: &'static str,
        text: &str,
    ) {
        let pass: Pass = Box::new(move |function| {
            let run = || pass.run(function, MemoryAnalyses(function.0).into());
            guarded(run, |panic| pass.blame(function, &panic));
        });
        self.0.add_owned(OwnedPass(Box::into_raw(Box::new(pass)).cast()), name, alias, text);
    }

    /// Adds passes, ours or LLVM's, written as for `-passes`.
    pub fn add_text(&self, text: &str) -> Result<(), String> {
        let complaint = self.0.add_or_complain(text);
        if complaint.is_empty() { Ok(()) } else { Err(complaint) }
    }

    pub fn len(&self) -> u32 {
        self.0.size()
    }

    /// Has the passes from `middle` on run only on the functions that those from `start` to there change.
    pub fn join_stage(&self, start: u32, middle: u32) {
        assert!(start <= middle && middle <= self.len());
        self.0.join(start, middle);
    }
}

/// What a report may say about the module.
#[repr(C)]
pub struct ModuleFacts {
    name: Str,
    pub functions: u32,
    pub opt_none_functions: u32,
    pub opt_size_functions: u32,
}

impl ModuleFacts {
    pub fn name(&self) -> String {
        // SAFETY: the module outlives the report.
        unsafe { self.name.read() }.into_owned()
    }
}

pub(super) fn configuring<T>(work: impl FnOnce() -> Result<T, String>) -> T {
    guarded(work, |panic| format!("internal error: {panic}"))
        .unwrap_or_else(|message| fatal(&message))
}

// The shim calls these with the pointers that it was given, and with text that outlives the call.

#[unsafe(no_mangle)]
extern "C" fn dde_session_delete(_: Box<Session>) {}

#[unsafe(no_mangle)]
unsafe extern "C" fn dde_session_parse(session: &Session, text: Str, pipeline: Pipeline) -> bool {
    configuring(|| session.parse(&unsafe { text.read() }, &pipeline))
}

#[unsafe(no_mangle)]
extern "C" fn dde_session_extend(
    session: &Session,
    point: Point,
    goal: Goal,
    before_link: bool,
    pipeline: Pipeline,
) {
    configuring(|| session.extend(point, goal, before_link, &pipeline));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dde_session_adds_functions(session: &Session, pass: Str) -> bool {
    session.adds_functions(&unsafe { pass.read() })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dde_session_note_host_pass(session: &Session, class: Str) {
    session.note_host_pass(&unsafe { class.read() });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dde_session_has_report(session: &Session, name: Str) -> bool {
    session.has_report(&unsafe { name.read() })
}

#[unsafe(no_mangle)]
extern "C" fn dde_session_closing_reports(session: &Session) -> Str {
    session.closing_reports().lower()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dde_session_report(session: &Session, name: Str, module: ModuleFacts) {
    configuring(|| {
        session.print_report(&unsafe { name.read() }, &module);
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn dde_pass_run(pass: &Pass, function: Function) {
    pass(function);
}

#[unsafe(no_mangle)]
extern "C" fn dde_pass_delete(_: Box<Pass>) {}
