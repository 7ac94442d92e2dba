//! The differential tests of the dde plugin. `docs/testing.md` is its manual.
//!
//! Data goes one way: [`generate`] writes functions, `opt` transforms them ([`tools`]), [`ir`]
//! reads both versions, [`interpret`] runs them, [`refine`] compares the runs, and [`shrink`]
//! reduces what [`check`] finds wrong. [`matrix`] and [`programs`] write C, C++ and Rust, which
//! [`compiled`] builds and runs. Nothing here links to LLVM or to the plugin.

pub mod campaign;
pub mod check;
pub mod compiled;
pub mod csmith;
pub mod culprit;
pub mod externals;
pub mod generate;
pub mod generated;
pub mod grammar;
pub mod interpret;
pub mod ir;
pub mod matrix;
pub mod mutate;
pub mod programs;
pub mod refine;
pub mod scale;
pub mod secrets;
pub mod shrink;
pub mod stress;
pub mod targets;
pub mod tools;
pub mod verdicts;
