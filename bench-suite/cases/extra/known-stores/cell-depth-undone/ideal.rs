// before.rs as an ideal pass would leave it.
use std::cell::Cell;

#[inline(never)]
pub fn resolve(depth: &Cell<u32>, key: u64, slow: fn(&Cell<u32>) -> u64) -> u64 {
    if key != 0 { return key * 3; }
    let old = depth.replace(depth.get() + 1);
    let r = slow(depth);
    depth.set(old);
    r
}
