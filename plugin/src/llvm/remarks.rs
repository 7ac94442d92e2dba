//! LLVM's optimisation remarks.

use std::ffi::CStr;

use super::ffi::{plain, shim};
use super::{Function, Inst};

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum RemarkKind {
    Passed,
    Missed,
    Analysis,
}

plain!(RemarkKind);

shim! {
    impl Function {
        pub fn wants_remarks(self, pass: &CStr) -> bool = dde_wants_remarks;
        pub fn remark(self, kind: RemarkKind, pass: &CStr, name: &str, at: Option<Inst>, text: &str)
            = dde_remark;
    }
}
