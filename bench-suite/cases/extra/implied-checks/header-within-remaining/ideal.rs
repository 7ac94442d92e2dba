// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn header(b: &[u8], pos: usize) -> u32 {
    if pos > b.len() || b.len() - pos < 4 { return 0; }
    let at = |k: usize| unsafe { *b.get_unchecked(pos + k) as u32 };
    at(0) + at(1) * 3 + at(2) * 5 + at(3) * 7
}
