//! How the plugin fails: one line, exit status 1, and no stack dump that would blame LLVM.

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};

unsafe extern "C" {
    safe fn dde_abandon_outputs();
}

/// The text of each panic so far, with its thread.
static PANICS: Mutex<Vec<(ThreadId, String)>> = Mutex::new(Vec::new());

fn panics() -> MutexGuard<'static, Vec<(ThreadId, String)>> {
    PANICS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps each panic's text for [`guarded`], in place of printing it.
pub fn record_panics() {
    // The hook belongs to this library's copy of std, so rustc as a host keeps its own.
    panic::set_hook(Box::new(|info| panics().push((thread::current().id(), info.to_string()))));
}

/// Runs `work`. A panic ends the compiler with the message that `blame` makes from its text.
pub fn guarded<T>(work: impl FnOnce() -> T, blame: impl FnOnce(String) -> String) -> T {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let ours = panics().iter().find(|(id, _)| *id == thread::current().id()).cloned();
        fatal(&blame(ours.map(|(_, text)| text).unwrap_or_default()))
    })
}

/// Ends the compiler, and removes its half-written output files.
pub fn fatal(message: &str) -> ! {
    end(message, || dde_abandon_outputs())
}

/// Ends the compiler without a call into it.
pub fn exit_with(message: &str) -> ! {
    end(message, || ())
}

fn end(message: &str, clean_up: impl FnOnce()) -> ! {
    // The lock is never released, so of a linker's many threads only the first to fail speaks.
    let mut stderr = io::stderr().lock();
    let _ = stderr.write_all(format!("dde: error: {}\n", message.replace('\n', " ")).as_bytes());
    clean_up();
    // SAFETY: `_exit` runs no destructor, which those other threads might still need.
    unsafe { libc::_exit(1) }
}
