//! The lean version of the code that follows an allocation: the same code without the object.
//!
//! A [`walk`] runs that code on symbols. The heap blocks that it makes, and the locals that hold their
//! pointers, exist only in its [`state`]: a write goes there, and a read gets what was written. All else
//! goes into the [`plan`]. The walk steps into a callee that could be inlined. Where paths meet with their
//! objects in the same shape they go on as one, and a loop is walked until that is so.
//!
//! A path *rejoins* the original once its objects are gone. If it comes to need one, it *restarts*: it
//! jumps back to where the lean version began. [`prune`] leaves of the plan what those ends depend on.
//!
//! # Why it is sound
//!
//! - Only a path that has done nothing but compute and read may restart. So an allocation that does
//!   run, and may fail, finds the program as it did. A plain store waits until a read may see it, or the
//!   path has any other effect. From then on the path is *committed*, and every way on must rejoin.
//! - An allocation that is left out counts as having succeeded, and goes with its release.
//! - No pointer to an object of the walk exists outside the walk's state, so nothing else can touch the
//!   object, and its address may be any that differs from all others. What depends on more than that,
//!   or on bytes that were not tracked, is *lost*, and nothing that stays may use it.
//! - The plan branches only on what the original branches on.

mod accesses;
mod body;
mod bytes;
mod calls;
mod guard;
mod locals;
pub mod plan;
mod prune;
pub mod starts;
mod state;
mod values;
mod walk;

pub use self::body::Bodies;
pub use self::guard::Guard;
pub use self::walk::Attempt;
