//! The platforms whose conventions are known, by their target triples.

use std::ffi::CStr;

use inkwell::llvm_sys::core::LLVMGetTarget;

use super::Function;
use super::ffi::c_api;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Architecture {
    X86_64,
    AArch64,
}

/// A Unix with 64-bit pointers and its architecture's standard calling convention.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Platform {
    pub architecture: Architecture,
    pub is_linux: bool,
}

impl Function {
    pub fn platform(self) -> Option<Platform> {
        Platform::of(&self.target_triple())
    }

    pub fn target_triple(self) -> String {
        let triple = c_api!(LLVMGetTarget(self.module()));
        // SAFETY: LLVM returned a C string that the module owns.
        unsafe { CStr::from_ptr(triple) }.to_string_lossy().into_owned()
    }

    pub fn is_for_x86_64(self) -> bool {
        self.target_triple().starts_with("x86_64")
    }
}

impl Platform {
    fn of(triple: &str) -> Option<Self> {
        let (architecture, rest) = triple.split_once('-')?;
        let architecture = match architecture {
            "x86_64" => Architecture::X86_64,
            "aarch64" | "arm64" => Architecture::AArch64,
            _ => return None,
        };
        let is_version = |c: char| c.is_ascii_digit() || c == '.';
        let words = Vec::from_iter(rest.split('-').map(|word| word.trim_end_matches(is_version)));
        let vendors = usize::from(words[0] != "linux");
        let is_linux = match words[vendors..] {
            ["linux"] | ["linux", "gnu" | "musl" | "android"] => true,
            ["freebsd" | "darwin" | "macos" | "macosx"] => false,
            _ => return None,
        };
        Some(Self { architecture, is_linux })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_listed_triples_are_known() {
        for known in ["x86_64-linux-gnu", "x86_64-redhat-linux", "arm64-apple-macosx14.0.0"] {
            assert!(Platform::of(known).is_some(), "{known}");
        }
        for other in [
            "",
            "x86_64-",
            "x86_64-pc-linux-gnux32",
            "aarch64-linux-gnu_ilp32",
            "arm64e-apple-macos",
        ] {
            assert_eq!(Platform::of(other), None, "{other}");
        }
    }
}
