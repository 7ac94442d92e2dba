//! Whole objects: allocations that nothing reads, and needless copies.

pub mod copies;
pub mod heap;
