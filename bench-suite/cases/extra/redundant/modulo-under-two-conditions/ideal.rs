// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn probe(table: &[u32], key: u64, read: bool, check: bool) -> u32 {
    let at = (key.wrapping_mul(0x9e3779b97f4a7c15).rotate_left(23) % 251) as usize;
    let slot = || at;
    let mut found = 0;
    if read {
        found = table[slot()];
    }
    if check {
        found ^= table[slot() + 1];
    }
    found
}
