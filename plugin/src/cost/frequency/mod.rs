//! Which way does a branch go? An estimate for code that has no profile.
//!
//! A [`Survey`] reads the features of each conditional branch. From them [`rules`] gives the odds
//! by the published heuristics, and [`model`] corrects those by what it has learnt. All of it is
//! integer arithmetic, so every machine gives the same answer.

mod calls;
mod condition;
mod features;
pub mod model;
mod odds;
pub mod rules;
mod survey;
mod tree;
mod trees;

pub use self::calls::language;
pub use self::features::Language;
pub use self::odds::Odds;
pub use self::survey::{Branch, Survey};
