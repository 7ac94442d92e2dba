//! The table of what may stand in a mover's way.

use super::places::{
    ARENA, BLOCK, DYNAMIC_SCOPED, ERRNO, ESCAPED_SCOPED, GLOBAL, INDEXED_BLOCK, LOCAL, Place,
    SCOPED, SIZED_BLOCK,
};
use crate::compiled::source::Language::{self, C, Cxx};

/// What a program may do with the memory at `P`. Each allows more than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    None,
    /// Give it a new value, and with that a new type.
    Write,
    Read,
}

#[derive(Clone, Copy)]
pub struct Obstacle {
    pub name: &'static str,
    pub places: &'static [Place],
    /// It may add to `result`, which keeps a call alive without a store.
    pub code: &'static str,
    /// Functions that the code calls, and whose bodies the plugin can read.
    pub callees: &'static str,
    /// What follows the end of a scoped place.
    pub after_scope: &'static str,
    /// What the memory allows afterwards.
    pub leaves: Access,
    /// Whether the program ends here if `c` is set.
    pub stops: bool,
    /// Whether the code means the same in a function of its own.
    pub can_be_wrapped: bool,
    pub language: Option<Language>,
}

const fn row(name: &'static str, places: &'static [Place], code: &'static str) -> Obstacle {
    Obstacle {
        name,
        places,
        code,
        callees: "",
        after_scope: "",
        leaves: Access::Read,
        stops: false,
        can_be_wrapped: true,
        language: None,
    }
}

const fn release(name: &'static str, places: &'static [Place], code: &'static str) -> Obstacle {
    row(name, places, code).leaving(Access::None)
}

impl Obstacle {
    const fn leaving(self, leaves: Access) -> Self {
        Self { leaves, ..self }
    }

    const fn calling(self, callees: &'static str) -> Self {
        Self { callees, ..self }
    }

    const fn stopping(self) -> Self {
        Self { stops: true, ..self }
    }

    const fn direct(self) -> Self {
        Self { can_be_wrapped: false, ..self }
    }

    const fn only(self, language: Language) -> Self {
        Self { language: Some(language), ..self }
    }
}

/// The parameters that a wrapper may need, each with its type.
pub const NAMES: &[(&str, &str)] = &[
    ("P", "int *"),
    ("Q", "int *"),
    ("f", "float *"),
    ("own", "int *"),
    ("flag", "int *"),
    ("out", "unsigned *"),
    ("b", "int "),
    ("c", "int "),
    ("huge", "size_t "),
];

pub const OBSTACLES: &[Obstacle] = &[
    // Bytes that are read or written.
    row("write", &[BLOCK, GLOBAL, ESCAPED_SCOPED], "Q[0] = 0x4142;"),
    row("partial-write", &[BLOCK], "((char *)Q)[1] = 0;").direct(),
    row("read", &[BLOCK, LOCAL], "out[6] += Q[0];"),
    row("byval-read", &[BLOCK, LOCAL], "out[6] += weigh(*(struct pack *)Q, b);").direct(),
    row("retyping-write", &[BLOCK], "*f = 1.5f;").leaving(Access::Write).only(C),
    row("placement-new", &[BLOCK], "new (f) float(1.5f);").leaving(Access::Write).only(Cxx),
    // The same in a callee, whose summary says which bytes.
    row("write-of-neighbour", &[BLOCK], "P[2] = 0x4142;"),
    row("write-of-global", &[GLOBAL], "shared[0] = 0x4142;"),
    row("write-below-argument", &[BLOCK], "@put(P + 2);")
        .calling("APART void @put(int *at) { at[-2] = 0x4142; }"),
    row("write-at-index", &[BLOCK], "@put(P + 4, b);")
        .calling("APART void @put(int *at, int i) { (at - 4)[i & 1] = 0x4142; }")
        .direct(),
    row("write-through-pointer", &[BLOCK, LOCAL], "lent = P; @put(); lent = 0;")
        .calling("APART void @put(void) { *lent = 0x4142; }")
        .direct(),
    row("naked-write", &[BLOCK], "naked_add(Q, 0x100);"),
    row("write-and-throw", &[BLOCK], "try { @put(P, c); } catch (int) {}")
        .calling("APART void @put(int *at, int c) { if (c) { fetch(at); throw 1; } at[6] = 1; }")
        .only(Cxx),
    row("read-and-throw", &[LOCAL], "try { @get(P, c); } catch (int) {}")
        .calling("APART void @get(int *at, int c) { if (c) { show(*at); throw 1; } }")
        .only(Cxx),
    // errno.
    row("failing-malloc", &[ERRNO], "result |= (size_t)malloc(huge);"),
    row("failing-libm", &[ERRNO], "result += log(-1.0 - b) < 0;"),
    row("errno-write", &[ERRNO], "errno = 33;"),
    // The end of a life, and the start of another in the same place.
    release("free", &[BLOCK, SIZED_BLOCK], "free(P);"),
    release("free-of-alias", &[BLOCK], "free(Q);").direct(),
    release("hidden-free", &[SIZED_BLOCK], "give_up(Q);").direct(),
    release("realloc", &[BLOCK], "kept = realloc(P, 8);"),
    release("munmap", &[SIZED_BLOCK], "munmap(Q, 256 << 10);").direct(),
    release("end-of-arena", &[ARENA], "clear(&arena);").direct(),
    row("end-of-scope", &[SCOPED, ESCAPED_SCOPED], "").direct(),
    Obstacle {
        after_scope: "{ int next[8]; memset(next, 7, 32); look(next, 32); }",
        ..row("reuse-of-slot", &[SCOPED, ESCAPED_SCOPED], "").direct()
    },
    Obstacle {
        after_scope: "{ int next[8 + zero]; memset(next, 7, 32); look(next, 32); }",
        ..row("reuse-of-stack", &[DYNAMIC_SCOPED], "").direct()
    },
    // A second thread.
    row("release-and-acquire", &[GLOBAL, BLOCK], "TAKE_TURNS(flag);"),
    row("release", &[GLOBAL], "HAND_OVER(flag, AT_ONCE, __ATOMIC_RELEASE, __ATOMIC_RELAXED);")
        .leaving(Access::None),
    row("exchange", &[GLOBAL], "TAKE_TURNS_BY_EXCHANGE(flag);"),
    row("fences", &[GLOBAL], "TAKE_TURNS_BY_FENCES(flag);"),
    row("lock", &[GLOBAL], "TAKE_TURNS_BY_LOCK(flag);").direct(),
    row("escape-to-thread", &[LOCAL], "lent = P; TAKE_TURNS(flag); lent = 0;"),
    // Not coming back.
    row("throw", &[BLOCK], "throw_if(c);").stopping().direct().only(Cxx),
    row("visible-throw", &[BLOCK], "if (c) throw 1;").stopping().only(Cxx),
    row("caught-throw", &[LOCAL], "try { throw_if(c); } catch (int) { out[6] += Q[0]; }")
        .direct()
        .only(Cxx),
    row("exit", &[BLOCK], "if (c) exit(0);").stopping(),
    row("longjmp", &[BLOCK], "stop_if(c);").stopping().direct(),
    // Addresses.
    row("address-comparison", &[LOCAL], "{ int inner[8] = {0}; show(pass_on(inner) == own); }"),
    row("escape", &[LOCAL], "lent = P; touch_lent(); lent = 0;"),
    row("next-index", &[INDEXED_BLOCK], "row++; Q += LENGTH;").direct(),
    row("next-address", &[BLOCK], "P += LENGTH; Q += LENGTH;").direct(),
];
