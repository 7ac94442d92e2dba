//! The calls between the host's pass builder and Rust.

use std::ffi::c_void;

use super::Function;
use super::failure::{fatal, guarded};
use super::ffi::{Lower, Str, handle, plain, shim};
use crate::pass::Pass;
use crate::session::Session;

/// A place in LLVM's standard pipelines, in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
#[repr(u8)]
pub enum Point {
    /// In the inliner's loop, after GVN and LICM. A function may come here more than once.
    AfterSimplification,
    /// After all inlining, before loops are vectorised and unrolled.
    BeforeVectorizer,
    /// The optimiser's last step, in a compile and in either kind of LTO link.
    Last,
}

impl Point {
    pub const ALL: [Self; 3] = [Self::AfterSimplification, Self::BeforeVectorizer, Self::Last];
}

handle!(
    /// A list of function passes under construction.
    Pipeline(c_void)
);

/// A pass on its way to the shim, which gives it back to `dde_pass_delete`.
#[repr(transparent)]
struct OwnedPass(*mut c_void);
plain!(OwnedPass);

shim! {
    impl Pipeline {
        fn add_owned(self, pass: OwnedPass, name: &'static str, text: &str) = dde_pipeline_add_pass;
        fn try_text(self, text: &str, complaint: &mut Vec<u8>) -> bool = dde_pipeline_add_text;
        fn try_stage(self, main: &str, cleanup: &str, complaint: &mut Vec<u8>) -> bool = dde_pipeline_add_stage;
    }
}

impl Pipeline {
    pub fn add_pass(self, pass: Pass, text: &str) {
        let name = pass.name();
        self.add_owned(OwnedPass(Box::into_raw(Box::new(pass)).cast()), name, text);
    }

    /// Adds passes, ours or LLVM's, written as for `-passes`.
    pub fn add_text(self, text: &str) -> Result<(), String> {
        parsed(|complaint| self.try_text(text, complaint))
    }

    /// Adds `main`, and `cleanup` for the functions that `main` changes.
    pub fn add_stage(self, main: &str, cleanup: &str) -> Result<(), String> {
        parsed(|complaint| self.try_stage(main, cleanup, complaint))
    }
}

fn parsed(parse: impl FnOnce(&mut Vec<u8>) -> bool) -> Result<(), String> {
    let mut complaint = Vec::new();
    if parse(&mut complaint) {
        Ok(())
    } else {
        Err(String::from_utf8_lossy(&complaint).into_owned())
    }
}

/// What a report may say about the module.
#[repr(C)]
pub struct ModuleFacts {
    name: Str,
    pub functions: u32,
    pub opt_none_functions: u32,
}

impl ModuleFacts {
    pub fn name(&self) -> String {
        // SAFETY: the module outlives the report.
        unsafe { self.name.read() }.into_owned()
    }
}

fn configuring<T>(work: impl FnOnce() -> Result<T, String>) -> T {
    guarded(work, |panic| format!("internal error: {panic}"))
        .unwrap_or_else(|message| fatal(&message))
}

// The shim calls these with the pointers that it was given, and with text that outlives the call.

#[unsafe(no_mangle)]
extern "C" fn dde_session_new() -> Box<Session> {
    configuring(|| Ok(Box::new(Session::from_environment()?)))
}

#[unsafe(no_mangle)]
extern "C" fn dde_session_delete(_: Box<Session>) {}

#[unsafe(no_mangle)]
unsafe extern "C" fn dde_session_parse(session: &Session, text: Str, pipeline: Pipeline) -> bool {
    configuring(|| session.parse(&unsafe { text.read() }, pipeline))
}

#[unsafe(no_mangle)]
extern "C" fn dde_session_extend(
    session: &Session,
    point: Point,
    optimizing: bool,
    before_link: bool,
    pipeline: Pipeline,
) {
    configuring(|| session.extend(point, optimizing, before_link, pipeline));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dde_session_has_report(_: &Session, name: Str) -> bool {
    crate::reports::find(&unsafe { name.read() }).is_some()
}

#[unsafe(no_mangle)]
extern "C" fn dde_session_closing_reports(session: &Session) -> Str {
    session.closing_reports().lower()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dde_session_report(session: &Session, name: Str, module: ModuleFacts) {
    configuring(|| {
        let report = crate::reports::find(&unsafe { name.read() }).ok_or("no such report")?;
        report.print(session, &module);
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn dde_pass_run(pass: &Pass, function: Function) {
    guarded(|| pass.run(function), |panic| pass.blame(function, &panic));
}

#[unsafe(no_mangle)]
extern "C" fn dde_pass_delete(_: Box<Pass>) {}
