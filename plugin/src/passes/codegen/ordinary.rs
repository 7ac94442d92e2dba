//! Ordinary code: what is known not to mind which function it is in, nor how it is called and laid out.
//!
//! The passes that steer the back end touch nothing else. Each list here names what is allowed.

use crate::llvm::{CallTraits, Function, Inst, Linkage, Platform, Property, Symbol};
use crate::memory::attributes::{Class, strictest};

#[rustfmt::skip]
const MODULE_FLAGS: &[&str] = &[
    // The language and the ABI.
    "direct-access-external-data", "frame-pointer", "MaxTLSAlign", "openmp", "PIC Level", "PIE Level",
    "RtLibUseGOT", "SDK Version", "SemanticInterposition", "uwtable", "wchar_size",
    // Hardening.
    "branch-protection-pauth-lr", "branch-target-enforcement", "cf-protection-branch",
    "cf-protection-return", "guarded-control-stack", "probe-stack", "sign-return-address",
    "sign-return-address-all", "sign-return-address-with-bkey", "stack-probe-size",
    // Debug information, profiles and LTO.
    "CG Profile", "CSProfileSummary", "Debug Info Version", "debug-info-assignment-tracking",
    "Dwarf Version", "DWARF64", "EnableSplitLTOUnit", "LTOPostLink", "ProfileSummary", "ThinLTO",
    "UnifiedLTO", "Virtual Function Elim",
];

/// A target feature whose name is one word adds instructions. The others may change how code is made,
/// as `soft-float`, `reserve-x3` and `retpoline-indirect-calls` do, unless they start so.
#[rustfmt::skip]
const FEATURES: &[&str] = &[
    "amx-", "avx10", "fix-cortex-", "fp-armv8", "outline-atomics", "pan-rwv", "pauth-lr", "rcpc-immo",
    "reserve-x18", "sme-", "spe-eef", "ssve-", "strict-align", "sve-", "sve2-", "tlb-rmi",
];

/// Of [`Symbol::extras`].
const EXTRAS: &[&str] =
    &["comdat any", "dbg", "prof", "section_prefix", "PGOFuncName", "type", "callback"];

/// Intrinsics, by their first words, that work only on their operands and the memory that these name.
#[rustfmt::skip]
const INTRINSICS: &[&str] = &[
    // Integers.
    "abs", "bitreverse", "bswap", "ctlz", "ctpop", "cttz", "fshl", "fshr", "sadd", "scmp", "smax", "smin",
    "smul", "ssub", "uadd", "ucmp", "umax", "umin", "umul", "usub",
    // Floating point.
    "acos", "asin", "atan", "atan2", "canonicalize", "ceil", "copysign", "cos", "cosh", "exp", "exp10",
    "exp2", "fabs", "floor", "fma", "fmuladd", "fptosi", "fptoui", "frexp", "is.fpclass", "ldexp", "llrint",
    "llround", "log", "log10", "log2", "lrint", "lround", "maximum", "maximumnum", "maxnum", "minimum",
    "minimumnum", "minnum", "modf", "nearbyint", "pow", "powi", "rint", "round", "roundeven", "sin",
    "sincos", "sinh", "sqrt", "tan", "tanh", "trunc",
    // Memory and vectors.
    "load.relative", "masked", "memcpy", "memmove", "memset", "prefetch", "ptrmask",
    "threadlocal.address", "vector",
    // Notes and traps.
    "assume", "dbg", "expect", "experimental.noalias.scope.decl", "invariant", "is.constant", "lifetime",
    "objectsize", "trap", "ubsantrap",
    // These need the frame, and [`crate::memory::may_duplicate`] keeps them with it.
    "eh.typeid.for", "stackrestore", "stacksave",
    // These work on a list that some caller has started.
    "va_copy", "va_end",
];
/// The same for the targets' own, by their first letters.
#[rustfmt::skip]
const TARGET_INTRINSICS: &[&str] = &[
    "aarch64.crc32", "aarch64.crypto.", "aarch64.neon.", "x86.aesni.", "x86.avx", "x86.bmi.",
    "x86.pclmulqdq", "x86.sha", "x86.sse", "x86.ssse3.",
];

/// The function's platform, if that, the flags of its module and its target features are all known.
pub fn known_platform(function: Function) -> Option<Platform> {
    let is_known = |feature: &str| {
        feature.strip_prefix('+').is_none_or(|name| {
            !name.contains('-') || FEATURES.iter().any(|start| name.starts_with(start))
        })
    };
    let attributes = function.symbol().attributes();
    let features = attributes.iter().filter(|attribute| attribute.name() == "target-features");
    function.platform().filter(|_| {
        are_among(MODULE_FLAGS, &function.module().flags())
            && features.flat_map(|list| list.value().split(',')).all(is_known)
    })
}

/// Whether nothing is asked of its entry, its exits or its frame.
pub fn has_plain_attributes(symbol: Symbol) -> bool {
    strictest(&symbol.attributes()) == Class::Plain
}

/// Whether it takes just the arguments that its type shows, as a C function does.
pub fn is_called_plainly(symbol: Symbol) -> bool {
    symbol.has_plain_convention()
        && symbol.parameter_attributes().iter().all(is_plain_for_parameter)
}

/// The same for a call.
pub fn is_plain_call(call: Inst) -> bool {
    call.has_plain_convention() && call.argument_attributes().iter().all(is_plain_for_parameter)
}

/// Whether this file emits it, and the linker may put it anywhere.
pub fn is_placed_freely(symbol: Symbol) -> bool {
    symbol.linkage() != Linkage::Other && are_among(EXTRAS, &symbol.extras())
}

/// Whether it does the same in the frame and the code of any function.
pub fn runs_anywhere(inst: Inst) -> bool {
    let Some(callee) = inst.callee() else { return true };
    !inst.call_traits().intersects(CallTraits::INLINE_ASM | CallTraits::MUST_TAIL)
        && strictest(&inst.call_attributes()) <= Class::Framed
        && (!callee.is_named_as_intrinsic()
            || callee.name().strip_prefix("llvm.").is_some_and(is_known_intrinsic))
}

fn is_known_intrinsic(name: &str) -> bool {
    let is_whole = |rest: &str| rest.is_empty() || rest.starts_with('.');
    INTRINSICS.iter().any(|words| name.strip_prefix(words).is_some_and(is_whole))
        || TARGET_INTRINSICS.iter().any(|start| name.starts_with(start))
}

fn are_among(known: &[&str], properties: &[Property]) -> bool {
    properties.iter().all(|property| known.contains(&property.name()))
}

/// Whether it leaves a parameter or a result where its type alone would put it.
#[rustfmt::skip]
fn is_plain_for_parameter(attribute: &Property) -> bool {
    matches!(
        attribute.name(),
        "align" | "allocalign" | "allocptr" | "captures" | "dead_on_return" | "dead_on_unwind"
        | "dereferenceable" | "dereferenceable_or_null" | "immarg" | "initializes" | "noalias"
        | "nocapture" | "noext" | "nofpclass" | "nofree" | "nonnull" | "noundef" | "range" | "readnone"
        | "readonly" | "returned" | "signext" | "sret" | "writable" | "writeonly" | "zeroext"
    ) || attribute.name().starts_with("dde.")
}
