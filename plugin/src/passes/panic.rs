//! A pass that panics, to test that a bug in the plugin ends the compiler cleanly.

use crate::pass::PassInfo;

pub const PASS: PassInfo = PassInfo {
    name: "dde-panic",
    remarks_as: c"dde-panic",
    about: "fails on purpose, to show how an internal error is reported",
    options: &[],
    budget: 0,
    knows_setjmp: false,
    variants: &[],
    run: |_| panic!("on purpose"),
};
