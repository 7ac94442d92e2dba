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
//! Clang takes the first for every call, and rustc the second. But the C and C++ libraries are nearly
//! always shared, and Rust crates nearly never. So each gets the way that suits it.
//!
//! Both ways reach the same function, whatever the link turns out to be. Only the GOT is filled when the
//! program is loaded, where the PLT may wait for the first call. That could be seen in a shared
//! library, which may leave a symbol unresolved that it never calls, and in a kernel, which has no GOT.

use super::context::{Context, describe};
use super::info::{Body, Entry, Pass};
use crate::cost::frame::is_call;
use crate::cost::frequency::{Language, language};
use crate::llvm::{Function, Inst, Symbol};
use crate::memory::Hazards;
use crate::view::budget::Budgeted;

pub const ENTRY: Entry = Entry {
    name: "dde-bind",
    about: "takes the needless jump or load out of calls to other files",
    options: &[],
    variants: &[],
    body: Body::Pass(Pass { remarks_as: c"dde-bind", budget: 0, allows_for: Hazards::SETJMP, run }),
};

/// How the symbols of libstdc++ and libc++ start: `std::`, its members, and their `const` ones.
const CXX_LIBRARY: [&[u8]; 3] = [b"_ZSt", b"_ZNSt", b"_ZNKSt"];

fn run(cx: &Context) -> Budgeted<()> {
    let (function, module) = (cx.function, cx.function.module());
    let is_for_linux = || function.is_for_x86_64() && function.target_triple().contains("linux");
    // A call by the GOT is a byte longer, and a link may yet find the callee.
    if !cx.may_grow() || cx.awaits_link || !is_for_linux() {
        return Ok(());
    }
    let may_bind_early = module.is_for_pie() && function.is_hosted();
    for call in function.insts() {
        let Some(symbol) = call.called_symbol().filter(|it| it.is_preemptible()) else { continue };
        if call.is_block_operation() {
            let is_by_plt = !module.binds_runtime_early() && is_call(function, call);
            if may_bind_early && is_by_plt && change(cx, "Bound", call, "jump") {
                module.bind_runtime_early();
            }
        } else if symbol.is_bound_early() {
            if symbol.with_name(language) == Language::Rust && change(cx, "Direct", call, "load") {
                symbol.set_bound_early(false);
            }
        } else if may_bind_early
            && is_in_library(function, symbol)
            && change(cx, "Bound", call, "jump")
        {
            symbol.set_bound_early(true);
        }
    }
    Ok(())
}

fn change(cx: &Context, name: &'static str, call: Inst, step: &str) -> bool {
    cx.change(name, call, || format!("took a {step} out of each {}", describe(call)))
}

fn is_in_library(function: Function, symbol: Symbol) -> bool {
    let is_cxx = |name: &[u8]| CXX_LIBRARY.iter().any(|start| name.starts_with(start));
    !symbol.is_defined() && (function.is_library_function(symbol) || symbol.with_name(is_cxx))
}
