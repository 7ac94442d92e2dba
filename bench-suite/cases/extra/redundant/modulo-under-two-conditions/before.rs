// The slot is computed under one condition, and again under a second.
#[inline(never)]
pub fn probe(table: &[u32], key: u64, read: bool, check: bool) -> u32 {
    let slot = || (key.wrapping_mul(0x9e3779b97f4a7c15).rotate_left(23) % 251) as usize;
    let mut found = 0;
    if read {
        found = table[slot()];
    }
    if check {
        found ^= table[slot() + 1];
    }
    found
}
