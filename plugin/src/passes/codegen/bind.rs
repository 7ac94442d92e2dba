//! `dde-bind`: takes the needless step out of a call to another file.
//!
//! On x86-64 a call that the linker may have to resolve goes one of two ways:
//!
//! ```text
//!                                 callee in the program     callee in a shared library
//!   by the PLT   call f           a direct call             a call, and a jump through the GOT
//!   by the GOT   call [f@GOT]     a load, and a call        a load, and a call
//! ```
//!
//! Clang takes the first for every call, and rustc the second. But the C library is nearly always
//! shared, and Rust crates nearly never. So each gets the way that suits it.
//!
//! Both ways reach the same function, whatever the link turns out to be. Only the GOT is filled when the
//! file is loaded, where the PLT may wait for the first call. Any file may end up in a shared library,
//! which may count on that to load without `libm` or `libstdc++`. So only the functions of `libc`, which
//! every hosted process has, are bound early.

use super::lowering::{is_call, is_inline_math};
use super::ordinary::{is_called_plainly, known_platform};
use crate::analysis::budget::Budgeted;
use crate::cost::frequency::{Language, language};
use crate::llvm::{Architecture, Function, Inst, Intrinsic, Linkage, Opcode, Symbol, Type};
use crate::memory::Hazards;
use crate::pass::context::{Context, describe};
use crate::pass::entry::{Body, Entry, Pass};

pub const ENTRY: Entry = Entry {
    name: "dde-bind",
    about: "takes the needless jump or load out of calls to other files",
    options: &[],
    variants: &[],
    body: Body::Pass(Pass { budget: 0, allows_for: Hazards::MOVES_NOTHING, run }),
};

/// The functions of `libc` that are short, or often called.
#[rustfmt::skip]
const LIBC: &[&str] = &[
    "bcmp", "memchr", "memcmp", "memcpy", "memmove", "memrchr", "memset", "stpcpy", "strcasecmp", "strcat",
    "strchr", "strcmp", "strcoll", "strcpy", "strcspn", "strdup", "strlen", "strncasecmp", "strncat",
    "strncmp", "strncpy", "strndup", "strnlen", "strpbrk", "strrchr", "strspn", "strstr", "strtok",
    "wcslen", "wmemchr", "wmemcmp",
    "aligned_alloc", "calloc", "free", "malloc", "posix_memalign", "realloc",
    "atof", "atoi", "atol", "bsearch", "qsort", "strtod", "strtol", "strtoll", "strtoul", "strtoull",
    "tolower", "toupper",
    "feof", "ferror", "fflush", "fgetc", "fgets", "fprintf", "fputc", "fputs", "fread", "fwrite", "getc",
    "getchar", "printf", "putc", "putchar", "puts", "snprintf", "sprintf", "sscanf", "ungetc", "vfprintf",
    "vsnprintf",
    // What its headers turn `errno`, `isalpha` and fortified calls into.
    "__errno_location", "__ctype_b_loc", "__ctype_tolower_loc", "__ctype_toupper_loc", "__fprintf_chk",
    "__memcpy_chk", "__memmove_chk", "__memset_chk", "__printf_chk", "__snprintf_chk", "__sprintf_chk",
    "__strcpy_chk", "__strncpy_chk", "__vsnprintf_chk",
];

fn run(cx: &Context) -> Budgeted<()> {
    let (function, module) = (cx.function, cx.function.module());
    let is_known = || {
        known_platform(function)
            .is_some_and(|it| it.architecture == Architecture::X86_64 && it.is_linux)
    };
    // A call by the GOT is a byte longer, and a link may yet find the callee.
    if !cx.may_grow() || cx.awaits_link || !is_known() {
        return Ok(());
    }
    // A kernel has no GOT, and neither has a program that is not position-independent.
    let may_bind_early = module.is_for_pie() && function.is_hosted();
    // One switch binds all the calls that the back end adds.
    let adds_only_libc = || cx.of_file(|| !module.insts().any(|it| may_call_libm(function, it)));
    for call in function.insts() {
        let Some(symbol) = call.called_symbol().filter(|it| it.is_preemptible()) else { continue };
        if call.is_block_operation() {
            let is_by_plt = !module.binds_runtime_early() && is_call(function, call);
            if may_bind_early && is_by_plt && adds_only_libc() && change(cx, "Bound", call, "jump")
            {
                module.bind_runtime_early();
            }
        } else if symbol.is_bound_early() {
            // The PLT's first call keeps only the registers of the C convention.
            let is_rust = symbol.with_name(language) == Language::Rust;
            if is_rust && is_called_plainly(symbol) && change(cx, "Direct", call, "load") {
                symbol.set_bound_early(false);
            }
        } else if may_bind_early && is_in_libc(symbol) && change(cx, "Bound", call, "jump") {
            symbol.set_bound_early(true);
        }
    }
    Ok(())
}

fn change(cx: &Context, name: &'static str, call: Inst, step: &str) -> bool {
    cx.change(name, call, || format!("took a {step} out of each {}", describe(call)))
}

fn is_in_libc(symbol: Symbol) -> bool {
    !symbol.is_defined()
        && symbol.linkage() == Linkage::External
        && symbol.with_name(|name| LIBC.iter().any(|known| known.as_bytes() == name))
}

/// Whether the back end may call `libm` for it, as it does for the mathematics that it knows by name.
fn may_call_libm(function: Function, inst: Inst) -> bool {
    let holds_floats = |ty: Type| ty.is_float() || ty.parts().into_iter().any(Type::is_float);
    let Some(symbol) = inst.called_symbol() else { return inst.opcode() == Opcode::FRem };
    inst.arguments().any(|argument| holds_floats(argument.ty()))
        && match inst.intrinsic() {
            Intrinsic::None => function.is_library_function(symbol) && !is_in_libc(symbol),
            _ => !is_inline_math(inst),
        }
}
