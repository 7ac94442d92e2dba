//! Code that is redundant, or redundant on some paths. [`lcm`] is lazy code motion; the others do the same
//! for calls and loops, extensions, branches and a loop's accesses.

pub mod lcm;
pub mod nest;
pub mod reuse;
pub mod thread;
pub mod widen;
