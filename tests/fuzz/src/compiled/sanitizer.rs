//! LLVM's sanitizers as a judge of the plugin's output.
//!
//! The plugin holds back in a function that is built for a sanitizer. So it runs on ordinary code,
//! and the attribute and the instrumentation are added to what it leaves.

use crate::culprit::with_options;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Sanitizer {
    Address,
    Thread,
}

/// For both runtimes: a report ends the program, and costs little.
pub const RUNTIME_OPTIONS: &str = "symbolize=0 halt_on_error=1 atexit_sleep_ms=0 detect_leaks=0 \
    print_legend=0 detect_stack_use_after_return=0";

impl Sanitizer {
    pub fn name(self) -> &'static str {
        match self {
            Self::Address => "address",
            Self::Thread => "thread",
        }
    }

    /// What `opt` needs to instrument every function.
    pub fn opt_arguments(self) -> [&'static str; 3] {
        match self {
            Self::Address => [
                "-passes=forceattrs,asan",
                "-force-attribute=sanitize_address",
                "-asan-use-after-scope",
            ],
            Self::Thread => [
                "-passes=forceattrs,tsan-module,function(tsan)",
                "-force-attribute=sanitize_thread",
                "-tsan-instrument-read-before-write",
            ],
        }
    }

    /// The pipeline to run in place of this one. A speculated load may race, as its value is then
    /// not used, but ThreadSanitizer would report it.
    pub fn pipeline(self, pipeline: &str) -> String {
        let restrained = |pass: &str| match pass.split('<').next() {
            _ if self != Self::Thread => pass.to_owned(),
            Some("dde") => format!("lcm<late;no-speculate>,{}", with_options(pass, "no-lcm")),
            Some("lcm") => with_options(pass, "no-speculate"),
            _ => pass.to_owned(),
        };
        pipeline.split(',').map(restrained).collect::<Vec<_>>().join(",")
    }
}
