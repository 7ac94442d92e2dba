//! Whole objects: heap blocks that nothing reads, and needless copies.

pub mod copies;
pub mod heap;
