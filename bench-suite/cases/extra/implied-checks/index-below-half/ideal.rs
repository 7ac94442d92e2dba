// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn pair(v: &[u32], i: usize) -> u32 {
    if i >= v.len() / 2 { return 0; }
    unsafe { v.get_unchecked(2 * i) ^ v.get_unchecked(2 * i + 1) }
}
