//! What can be observed of a built program.

pub mod allocations;
pub mod count;
pub mod remarks;
pub mod run;
pub mod time;
pub mod usage;

use anyhow::{Context, Result};
use object::{Object, ObjectSection, SectionKind};
use std::path::Path;

/// The bytes of machine code in a binary.
pub fn code_size(binary: &Path) -> Result<u64> {
    let bytes = std::fs::read(binary)?;
    let file = object::File::parse(&*bytes).context("the binary is not an ELF file")?;
    Ok(file
        .sections()
        .filter(|section| section.kind() == SectionKind::Text)
        .map(|section| section.size())
        .sum())
}

/// A symbol as its source spells it.
pub fn demangled(symbol: &str) -> String {
    let rust = rustc_demangle::try_demangle(symbol).ok().map(|name| format!("{name:#}"));
    let cxx = || {
        let name = cpp_demangle::Symbol::new(symbol).ok().filter(|_| symbol.starts_with("_Z"))?;
        name.demangle(&Default::default()).ok()
    };
    rust.or_else(cxx).unwrap_or_else(|| symbol.to_owned())
}
