//! A pass that panics, to test that a bug in the plugin ends the compiler cleanly.

use crate::memory::Hazards;
use crate::pass::entry::{Body, Entry, Pass};

pub const ENTRY: Entry = Entry {
    name: "dde-panic",
    about: "fails on purpose, to show how an internal error is reported",
    options: &[],
    variants: &[],
    body: Body::Pass(Pass {
        budget: 0,
        allows_for: Hazards::empty(),
        run: |_| panic!("on purpose"),
    }),
};
