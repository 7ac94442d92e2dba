// The cells are read again in every round, since the rare hook might set them.
use std::cell::Cell;
pub struct Format { pub shift: Cell<u32>, pub mask: Cell<u64> }

#[inline(never)]
pub fn extract(f: &Format, words: &[u64], hook: fn(&Format)) -> u64 {
    let mut total = 0;
    for &w in words {
        if w == 0 { hook(f); }
        total += w & (f.mask.get() << f.shift.get());
    }
    total
}
