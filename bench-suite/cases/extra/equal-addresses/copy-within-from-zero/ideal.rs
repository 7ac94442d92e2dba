// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn discard(buf: &mut [u8], start: usize) -> usize {
    if start == 0 { return buf.len(); }
    buf.copy_within(start.., 0);
    buf.len() - start
}
