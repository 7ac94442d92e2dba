//! All that a generated function can name outside itself: globals, callees and metadata.
//!
//! The generator prints these declarations and the interpreter gives them their meaning, so each
//! callee does everything that its attributes allow and nothing else.

/// The size in bytes of every global, and the least that a pointer argument reaches.
pub const OBJECT_SIZE: u64 = 32;

/// The globals, in the order of their objects: two of data, one of pointers, one for atomics.
pub const GLOBALS: [&str; 4] = ["g0", "g1", "slots", "flag"];

/// The parameters of every function under test. `%p` and `%q` may overlap each other or `@g0`,
/// nothing else reaches the memory of `%r`, and `%n` may be null.
pub const PARAMETERS: [&str; 9] = ["a", "b", "c", "s", "t", "p", "q", "r", "n"];

/// A function that the code under test may call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// Reads, writes and keeps all that it can reach; may synchronise, unwind or never return.
    Opaque,
    /// The same, but it always returns.
    Returning,
    /// The same as `Opaque`, but it does not keep its pointer argument.
    Borrow,
    /// Reads all that it can reach and never returns.
    Fail,
    /// An effect that touches no visible memory.
    Log,
    /// The same for a `double`.
    LogDouble,
    /// An effect that touches no visible memory and gives any value.
    Next,
    /// A pure function that is safe to speculate.
    Mix,
    /// A pure function whose behaviour is undefined if its second argument is zero.
    Quotient,
    /// Touches no memory, and never returns if its argument is false.
    Require,
    /// Touches no memory, and unwinds if its argument is false.
    Validate,
    /// Touches no memory and returns its pointer argument.
    Identity,
    /// Reads eight bytes at its argument.
    Digest,
    /// Reads eight bytes at its argument, and all data that the caller was given.
    Peek,
    /// Reads through the pointer that its argument points to.
    PeekThrough,
    /// Writes eight bytes at its argument.
    Fill,
    /// Reads `@g0`, and then writes eight bytes at its argument.
    Initialize,
    /// Reads and writes four bytes at its argument.
    Update,
    Malloc,
    Calloc,
    Free,
    Memset,
    Memcpy,
    Memmove,
    LifetimeStart,
    LifetimeEnd,
    Assume,
    /// Starts a new instance of the one scope of `!alias.scope` and `!noalias`.
    DeclareScope,
    /// An intrinsic that only computes.
    Math(Math),
}

/// The intrinsics that the generator uses or that LLVM's clean-up passes bring in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Math {
    SMin,
    SMax,
    UMin,
    UMax,
    Abs,
    Ctpop,
    Bswap,
    Fshl,
    Fshr,
    UAddSat,
    USubSat,
    Fabs,
    Copysign,
}

impl Callee {
    pub fn named(name: &str) -> Option<Self> {
        if let Some(intrinsic) = name.strip_prefix("llvm.") {
            return Self::intrinsic(intrinsic);
        }
        Some(match name {
            "opaque" => Self::Opaque,
            "returning" => Self::Returning,
            "borrow" => Self::Borrow,
            "fail" => Self::Fail,
            "emit" => Self::Log,
            "emit_double" => Self::LogDouble,
            "next" => Self::Next,
            "mix" => Self::Mix,
            "quotient" => Self::Quotient,
            "require" => Self::Require,
            "validate" => Self::Validate,
            "identity" => Self::Identity,
            "digest" => Self::Digest,
            "peek" => Self::Peek,
            "peek_through" => Self::PeekThrough,
            "fill" => Self::Fill,
            "initialize" => Self::Initialize,
            "update" => Self::Update,
            "malloc" => Self::Malloc,
            "calloc" => Self::Calloc,
            "free" => Self::Free,
            _ => return None,
        })
    }

    fn intrinsic(name: &str) -> Option<Self> {
        let mut parts = name.split('.');
        Some(match (parts.next()?, parts.next()) {
            ("memset", _) => Self::Memset,
            ("memcpy", _) => Self::Memcpy,
            ("memmove", _) => Self::Memmove,
            ("lifetime", Some("start")) => Self::LifetimeStart,
            ("lifetime", Some("end")) => Self::LifetimeEnd,
            ("assume", _) => Self::Assume,
            ("experimental", Some("noalias")) => Self::DeclareScope,
            ("smin", _) => Self::Math(Math::SMin),
            ("smax", _) => Self::Math(Math::SMax),
            ("umin", _) => Self::Math(Math::UMin),
            ("umax", _) => Self::Math(Math::UMax),
            ("abs", _) => Self::Math(Math::Abs),
            ("ctpop", _) => Self::Math(Math::Ctpop),
            ("bswap", _) => Self::Math(Math::Bswap),
            ("fshl", _) => Self::Math(Math::Fshl),
            ("fshr", _) => Self::Math(Math::Fshr),
            ("uadd", Some("sat")) => Self::Math(Math::UAddSat),
            ("usub", Some("sat")) => Self::Math(Math::USubSat),
            ("fabs", _) => Self::Math(Math::Fabs),
            ("copysign", _) => Self::Math(Math::Copysign),
            _ => return None,
        })
    }
}

/// Metadata attachments, by their numbers in the prelude.
pub mod metadata {
    pub const TBAA_INT: &str = ", !tbaa !3";
    pub const TBAA_LONG: &str = ", !tbaa !4";
    pub const NOUNDEF: &str = ", !noundef !5";
    pub const NONNULL: &str = ", !nonnull !5";
    pub const UNPREDICTABLE: &str = ", !unpredictable !5";
    pub const RANGES: [&str; 2] = [", !range !6", ", !range !7"];
    pub const UNLIKELY: &str = ", !prof !8";
    pub const LIKELY: &str = ", !prof !9";
    pub const MUST_PROGRESS: &str = ", !llvm.loop !10";
    pub const SCOPE: &str = "!12";
    pub const IN_SCOPE: &str = ", !alias.scope !12";
    pub const OUT_OF_SCOPE: &str = ", !noalias !12";
}

/// The start of every module, in syntax that both LLVM 19 and LLVM 22 read.
pub const PRELUDE: &str = include_str!("prelude.ll");
