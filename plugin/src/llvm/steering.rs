//! What users say of single functions, in a list or in the source, and what an object says of its making.

use std::ffi::{CString, c_void};

use super::ffi::{List, Lower, Out, Str, handle, shim};
use super::{Module, Symbol};

handle!(Cases(c_void));

#[derive(Clone, Copy)]
#[repr(C)]
struct Annotation {
    of: Symbol,
    text: Str,
}

unsafe extern "C" {
    fn dde_case_list_new(text: Str, complaint: Out<u8>) -> Option<Cases>;
}

shim! {
    impl Cases {
        fn line(self, section: &str, prefix: &str, query: &str, category: &str) -> u32 = dde_case_list_line;
        fn delete(self) = dde_case_list_delete;
    }

    impl Module {
        fn raw_annotations(self) -> Vec<Annotation> = list(dde_module_annotations);
        /// The file that is being compiled, as the command line names it.
        pub fn source(self) -> String = list(dde_module_source);
        /// Adds a line to the object's `.comment`, unless the compiler leaves its own name out.
        pub fn add_ident(self, text: &str) = dde_module_add_ident;
    }
}

/// A list in the sanitizers' format: LLVM's `SpecialCaseList`.
pub struct CaseList {
    cases: Cases,
    _text: CString,
}

impl CaseList {
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = CString::new(text).map_err(|_| "it has a zero byte: save it as UTF-8")?;
        let mut complaint = Vec::new();
        // SAFETY: the text ends in a zero, and is kept with the list.
        let cases = unsafe { dde_case_list_new(text.as_bytes().lower(), (&mut complaint).lower()) };
        cases.map(|cases| Self { cases, _text: text }).ok_or(String::from_items(complaint))
    }

    /// Whether it lists the thing that goes by these names. As in the sanitizers, a later line that ends
    /// in `=sanitize` takes a match back.
    pub fn has(&self, section: &str, prefix: &str, names: &[String]) -> bool {
        let last =
            |category| names.iter().map(|it| self.cases.line(section, prefix, it, category)).max();
        last("") > last("sanitize")
    }
}

impl Drop for CaseList {
    fn drop(&mut self) {
        self.cases.delete();
    }
}

impl Module {
    /// The text of each `__attribute__((annotate))` on a function.
    pub fn annotations(self) -> Vec<(Symbol, String)> {
        // SAFETY: the text is a constant of the module.
        let read = |it: &Annotation| (it.of, unsafe { it.text.read() }.into_owned());
        self.raw_annotations().iter().map(read).collect()
    }
}
