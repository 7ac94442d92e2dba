//! What it is worth to spare a path a heap block or a copy.

/// Instructions that may be copied to spare one path an allocation and a release.
pub const LONGEST_TRACE: usize = 40;
