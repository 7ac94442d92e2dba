//! Views of a function that every layer above shares, and the bound on the work spent on them.

pub mod budget;
pub mod cfg;
pub mod facts;
pub mod liveness;
pub mod loops;
pub mod walk;
