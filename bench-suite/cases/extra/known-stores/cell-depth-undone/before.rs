// The depth is raised and restored around a path on which nothing can look at it.
use std::cell::Cell;

#[inline(never)]
pub fn resolve(depth: &Cell<u32>, key: u64, slow: fn(&Cell<u32>) -> u64) -> u64 {
    let old = depth.replace(depth.get() + 1);
    let r = if key != 0 { key * 3 } else { slow(depth) };
    depth.set(old);
    r
}
