//! Where code stands in the source, by its debug information. It is for the user to read or to name.

use std::ffi::{c_char, c_uint};
use std::path::{Path, PathBuf};

use inkwell::llvm_sys::core::*;

use super::ffi::c_api;
use super::{Inst, Symbol, Value};

pub struct SourceFile {
    /// As the command line or the `#include` gave it.
    pub name: String,
    folder: String,
}

impl SourceFile {
    /// The value must be an instruction or a function.
    fn of(value: Value) -> Option<Self> {
        let mut sizes = [0, 0];
        let name = c_api!(LLVMGetDebugLocFilename(value, &mut sizes[0]));
        let folder = c_api!(LLVMGetDebugLocDirectory(value, &mut sizes[1]));
        let read = |data: *const c_char, size: c_uint| match size {
            0 => String::new(),
            // SAFETY: LLVM returned `size` bytes at `data`.
            _ => String::from_utf8_lossy(unsafe {
                std::slice::from_raw_parts(data.cast(), size as usize)
            })
            .into(),
        };
        (sizes[0] > 0).then(|| Self { name: read(name, sizes[0]), folder: read(folder, sizes[1]) })
    }

    pub fn path(&self) -> PathBuf {
        Path::new(&self.folder).join(&self.name)
    }
}

impl Symbol {
    pub fn source_file(self) -> Option<SourceFile> {
        SourceFile::of(self.value())
    }
}

impl Inst {
    pub fn source_file(self) -> Option<SourceFile> {
        SourceFile::of(*self)
    }

    /// 0 if it has none.
    pub fn line(self) -> u32 {
        c_api!(LLVMGetDebugLocLine(self))
    }

    pub fn column(self) -> u32 {
        c_api!(LLVMGetDebugLocColumn(self))
    }
}
