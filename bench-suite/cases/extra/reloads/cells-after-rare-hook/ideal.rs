// before.rs as an ideal pass would leave it.
use std::cell::Cell;
pub struct Format { pub shift: Cell<u32>, pub mask: Cell<u64> }

#[inline(never)]
pub fn extract(f: &Format, words: &[u64], hook: fn(&Format)) -> u64 {
    let mut total = 0;
    let mut field = f.mask.get() << f.shift.get();
    for &w in words {
        if w == 0 { hook(f); field = f.mask.get() << f.shift.get(); }
        total += w & field;
    }
    total
}
