//! What a call is for, as far as its callee's name and its arguments tell.

use super::features::{Calls, Language};
use crate::llvm::{Inst, Intrinsic, Value};

/// Bytes of a symbol that are read. In a longer one, the rest names the types of a template.
const NAME_LENGTH: usize = 96;

pub fn of(call: Inst, callee: Value) -> Calls {
    match call.intrinsic() {
        Intrinsic::None => {}
        Intrinsic::MemSet | Intrinsic::MemCpy | Intrinsic::MemMove => return Calls::COPY,
        _ => return Calls::empty(),
    }
    let mut calls = match callee.with_symbol(purpose) {
        Some(purpose) if callee.is_defined_function() => purpose | Calls::DEFINED,
        Some(purpose) => purpose | Calls::DECLARED,
        None => Calls::INDIRECT,
    };
    if call.arguments().any(Value::is_string_literal) && !is_ordering(callee) {
        calls |= Calls::MESSAGE;
    }
    calls
}

/// Whether the callee is `strcmp`, `memcmp` or their like.
pub fn is_ordering(callee: Value) -> bool {
    callee.with_symbol(|name| name.ends_with(b"cmp")) == Some(true)
}

/// Looks for the words that programmers use for a purpose, in any case and inside mangled names.
fn purpose(symbol: &[u8]) -> Calls {
    let mut calls = Calls::empty();
    let mut window = 0u64;
    for &byte in symbol.iter().take(NAME_LENGTH) {
        window = window << 8 | u64::from(byte | 0x20);
        calls |= match &window.to_be_bytes() {
            [.., b'e', b'r', b'r', b'o', b'r']
            | [.., b'f', b'a', b'i', b'l']
            | [.., b'f', b'a', b't', b'a', b'l']
            | [.., b'p', b'a', b'n', b'i', b'c']
            | [.., b'w', b'a', b'r', b'n']
            | [.., b'a', b'b', b'o', b'r', b't']
            | [.., b'a', b's', b's', b'e', b'r', b't']
            | [.., b'e', b'x', b'c', b'e', b'p', b't'] => Calls::FAILURE,
            // Not `nothrow`.
            [.., before, b't', b'h', b'r', b'o', b'w'] if *before != b'o' => Calls::FAILURE,
            [.., b'g', b'r', b'o', b'w']
            | [.., b'r', b'e', b'a', b'l', b'l', b'o', b'c']
            | [.., b'r', b'e', b'h', b'a', b's', b'h']
            | [.., b'e', b'n', b'l', b'a', b'r', b'g', b'e'] => Calls::GROWTH,
            [.., b'm' | b'c', b'a', b'l', b'l', b'o', b'c'] => Calls::ALLOCATION,
            [.., b'f', b'r', b'e', b'e'] | [.., b'd', b'e', b'a', b'l', b'l', b'o', b'c'] => {
                Calls::RELEASE
            }
            _ => continue,
        };
    }
    match symbol {
        [b'_', b'Z', b'n', b'w' | b'a', ..] => calls | Calls::ALLOCATION,
        [b'_', b'Z', b'd', b'l' | b'a', ..] => calls | Calls::RELEASE,
        _ if symbol.ends_with(b"__rust_alloc") => calls | Calls::ALLOCATION,
        _ => calls,
    }
}

pub fn language(symbol: &[u8]) -> Language {
    /// Rust's older mangling is that of C++, with `17h`, a hash and `E` at the end.
    const HASH_LENGTH: usize = 20;
    // LTO appends a suffix.
    let stem = symbol.windows(6).position(|it| it == b".llvm.").map_or(symbol, |at| &symbol[..at]);
    let is_hash = |end: &[u8]| match end {
        [b'1', b'7', b'h', hash @ .., b'E'] => hash.iter().all(u8::is_ascii_hexdigit),
        _ => false,
    };
    match stem {
        [b'_', b'R', ..] => Language::Rust,
        [b'_', b'Z', b'N', ..] if is_hash(&stem[stem.len().saturating_sub(HASH_LENGTH)..]) => {
            Language::Rust
        }
        [b'_', b'Z', ..] | [b'?', ..] => Language::Cxx,
        _ => Language::C,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn purposes_are_found_in_all_three_languages() {
        for (symbol, expected) in [
            ("ReportError", Calls::FAILURE),
            ("__cxa_throw", Calls::FAILURE),
            ("_ZN4core9panicking5panic17h0123456789abcdefE", Calls::FAILURE),
            ("realloc", Calls::GROWTH),
            ("_ZNSt6vectorIiSaIiEE17_M_realloc_insertIJRKiEEEvv", Calls::GROWTH),
            ("_ZN5alloc7raw_vec6RawVec8grow_one17h0123456789abcdefE", Calls::GROWTH),
            ("_ZnwmRKSt9nothrow_t", Calls::ALLOCATION),
            ("xmalloc", Calls::ALLOCATION),
            ("_ZdlPvm", Calls::RELEASE),
            ("_ZN5alloc6string6String4push17h0123456789abcdefE", Calls::empty()),
            ("", Calls::empty()),
        ] {
            assert_eq!(purpose(symbol.as_bytes()), expected, "{symbol}");
        }
    }

    #[test]
    fn the_mangling_tells_the_language() {
        assert_eq!(language(b"main"), Language::C);
        assert_eq!(language(b"_Z1fv"), Language::Cxx);
        assert_eq!(language(b"_ZN1a1f17h0123456789abcdefE.llvm.42"), Language::Rust);
        assert_eq!(language(b"_RNvCs123_1a1f"), Language::Rust);
    }
}
