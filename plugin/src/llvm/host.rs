//! The plugin's entry point, and the calls that the host's pass builder makes into Rust.

use std::cell::RefCell;
use std::ffi::{CStr, c_char, c_void};
use std::io::Write;
use std::panic::{self, AssertUnwindSafe};

use super::Function;
use super::ffi::{Lower, Str, handle, plain, shim};
use crate::pass::Pass;
use crate::session::Session;

/// A place in LLVM's standard pipelines.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
#[allow(dead_code, reason = "the shim makes these")]
pub enum Point {
    /// In the inliner's loop, after GVN and LICM. A function may come here more than once.
    AfterSimplification,
    /// After all inlining, before loops are vectorised and unrolled.
    BeforeVectorizer,
    /// The optimiser's last step, in a compile and in either kind of LTO link.
    Last,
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

unsafe extern "C" {
    fn dde_register(builder: *mut c_void);
    fn dde_abandon_outputs();
    fn _exit(status: i32) -> !;
}

/// Ends the compiler with one line, and without the stack dump that would blame LLVM.
pub fn fatal(message: &str) -> ! {
    // SAFETY: this takes no arguments and may be called at any time.
    unsafe { dde_abandon_outputs() };
    exit_with(message)
}

fn exit_with(message: &str) -> ! {
    let _ = writeln!(std::io::stderr(), "dde: error: {message}");
    // SAFETY: `_exit` runs no destructor, which other threads of a linker might still need.
    unsafe { _exit(1) }
}

thread_local! {
    static LAST_PANIC: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Runs `work`. A panic ends the compiler with the message that `blame` makes from its text.
fn guarded<T>(work: impl FnOnce() -> T, blame: impl FnOnce(String) -> String) -> T {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| fatal(&blame(LAST_PANIC.take())))
}

fn configuring<T>(work: impl FnOnce() -> Result<T, String>) -> T {
    guarded(work, |panic| format!("internal error: {panic}"))
        .unwrap_or_else(|message| fatal(&message))
}

#[repr(C)]
pub struct PassPluginLibraryInfo {
    api_version: u32,
    name: *const c_char,
    version: *const c_char,
    register: unsafe extern "C" fn(*mut c_void),
    #[cfg(feature = "llvm22")]
    before_code_generation: *const c_void,
}

#[unsafe(no_mangle)]
pub extern "C" fn llvmGetPassPluginInfo() -> PassPluginLibraryInfo {
    // This comes first: another major has another layout for the result.
    let built_for = env!("DDE_LLVM_MAJOR");
    let (major, minor, patch) = inkwell::support::get_llvm_version();
    if major.to_string() != built_for {
        exit_with(&format!(
            "this libdde.so is built for LLVM {built_for}, but its host is LLVM {major}.{minor}.{patch}; \
             `scripts/build {major}` builds for the host"
        ));
    }
    // The hook belongs to this library's copy of std, so rustc as a host keeps its own.
    panic::set_hook(Box::new(|info| LAST_PANIC.set(info.to_string().replace('\n', " "))));

    let version = CStr::from_bytes_with_nul(concat!(env!("CARGO_PKG_VERSION"), "\0").as_bytes());
    PassPluginLibraryInfo {
        api_version: if cfg!(feature = "llvm22") { 2 } else { 1 },
        name: c"dde".as_ptr(),
        version: version.unwrap_or_default().as_ptr(),
        register: dde_register,
        #[cfg(feature = "llvm22")]
        before_code_generation: std::ptr::null(),
    }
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
    pipeline: Pipeline,
) {
    configuring(|| session.extend(point, optimizing, pipeline));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dde_session_has_report(_: &Session, name: Str) -> bool {
    crate::reports::find(&unsafe { name.read() }).is_some()
}

#[unsafe(no_mangle)]
extern "C" fn dde_session_closing_report(session: &Session) -> Str {
    session.closing_report().unwrap_or_default().lower()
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
