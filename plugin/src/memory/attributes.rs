//! The attributes that are known, and what each allows. Any other allows nothing.

use crate::llvm::Property;

/// What the driver puts on a function that the user keeps from all passes.
pub const EXCLUDED: &str = "dde.excluded";

/// What a function gets once it has lost a write that may have given memory a new type. In a caller,
/// type tags would no longer tell the truth.
pub const RETYPED: &str = "dde.retyped";

/// What an attribute of a function or a call allows, from the most to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// It holds as well for a part of the function, or in a caller that LLVM finds compatible.
    Plain,
    /// It is about the function's entry, exits, frame or symbol. Code may move only within it.
    Framed,
    /// No pass may touch the function, for this reason, worded to follow "it".
    Untouchable(&'static str),
}

/// The class of the attribute that allows least.
pub fn strictest(attributes: &[Property]) -> Class {
    let class_of = |attribute: &Property| match class(attribute.name()) {
        Class::Framed if attribute.is_off() => Class::Plain,
        class => class,
    };
    attributes.iter().map(class_of).max().unwrap_or(Class::Plain)
}

#[rustfmt::skip]
fn class(name: &str) -> Class {
    let starts_with_any = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
    match name {
        // Facts about the code.
        "alloc-family" | "alloc-variant-zeroed" | "allockind" | "allocsize" | "builtin" | "memory"
        | "modular-format" | "mustprogress" | "nobuiltin" | "nocallback" | "nocreateundeforpoison"
        | "nodivergencesource" | "nofree" | "norecurse" | "noreturn" | "nosync" | "nounwind"
        | "null_pointer_is_valid" | "speculatable" | "vscale_range" | "willreturn"
        // Hints, and words to profilers and to sanitizers that do not run.
        | "cold" | "disable_sanitizer_instrumentation" | "hot" | "inlinehint" | "minsize" | "noinline"
        | "no-inline-line-tables" | "noprofile" | "nosanitize_bounds" | "nosanitize_coverage"
        | "optsize" | "profile-sample-accurate" | "sample-profile-suffix-elision-policy"
        | "skipprofile" | "use-sample-profile" | "vector-function-abi-variant"
        // Floating point.
        | "approx-func-fp-math" | "denormal-fp-math" | "denormal-fp-math-f32" | "less-precise-fpmad"
        | "no-infs-fp-math" | "no-nans-fp-math" | "no-signed-zeros-fp-math" | "no-trapping-math"
        | "reciprocal-estimates" | "unsafe-fp-math"
        // The machine.
        | "fmv-features" | "frame-pointer" | "min-legal-vector-width" | "no-jump-tables"
        | "nonlazybind" | "noredzone" | "prefer-vector-width" | "target-cpu" | "target-features"
        | "tune-cpu" | "uwtable"
        // Hardening that each frame gets by what it holds.
        | "branch-protection-pauth-lr" | "branch-target-enforcement" | "guarded-control-stack"
        | "probe-stack" | "sign-return-address" | "sign-return-address-key" | "ssp" | "sspstrong"
        | "stack-probe-size" | "stack-protector-buffer-size" => Class::Plain,

        // The frame, and the registers.
        "alignstack" | "backchain" | "disable-tail-calls" | "interrupt" | "no-realign-stack"
        | "no-stack-arg-probe" | "no_callee_saved_registers" | "no_caller_saved_registers"
        | "noimplicitfloat" | "packed-stack" | "preallocated" | "returns_twice" | "split-stack"
        | "stackrealign" | "use-soft-float" | "warn-stack-size"
        // Hardening at the entry or the exits.
        | "aarch64-jump-table-hardening" | "fn_ret_thunk_extern" | "nocf_check" | "safestack"
        | "shadowcallstack" | "speculative_load_hardening" | "sspreq" | "zero-call-used-regs"
        // Tracing and patching.
        | "allow_direct_access_in_hot_patch_function" | "fentry-call" | "function-instrument"
        | "hybrid_patchable" | "loader-replaceable" | "marked_for_windows_hot_patching"
        | "mnop-mcount" | "mrecord-mcount"
        // The symbol, and its calls.
        | "alwaysinline" | "cfi-canonical-jump-table" | "convergent" | "coro_elide_safe"
        | "coro_only_destroy_when_complete" | "dontcall-error" | "dontcall-warn" | "jumptable"
        | "noduplicate" | "nomerge" | "optdebug" | "thunk" | "trap-func-name"
        | "uniform-work-group-size"
        // These check accesses, calls and allocations, which are then pinned.
        | "sanitize_address" | "sanitize_alloc_token" | "sanitize_hwaddress" | "sanitize_memtag"
        | "sanitize_realtime" | "sanitize_realtime_blocking" | "sanitize_thread"
        | "sanitize_type" => Class::Framed,

        EXCLUDED => Class::Untouchable("is excluded by the ignore list or by an annotation"),
        RETYPED => Class::Framed,
        "optnone" => Class::Untouchable("is optnone"),
        "naked" => Class::Untouchable("is naked"),
        // The thread, and with it every thread-local address, may change at a suspend point.
        "presplitcoroutine" => Class::Untouchable("is a coroutine that is not yet split"),
        "strictfp" => Class::Untouchable("observes the floating-point environment"),
        // These follow even arithmetic, by rules that depend on how that is written.
        "sanitize_memory" => Class::Untouchable("is built for MemorySanitizer"),
        "sanitize_numerical_stability" => Class::Untouchable("is built for NumericalSanitizer"),
        "optforfuzzing" => Class::Untouchable("is built for a fuzzer"),

        _ if starts_with_any(&["dde.", "no-builtin"]) => Class::Plain,
        _ if starts_with_any(&[
            "_ZGV", "amdgpu-", "instrument-function-", "patchable-function", "ptrauth-", "wasm-", "xray-",
        ]) => Class::Framed,
        _ => Class::Untouchable("has an unknown attribute"),
    }
}
