// The start mostly is zero, so copy_within moves the bytes onto themselves.
#[inline(never)]
pub fn discard(buf: &mut [u8], start: usize) -> usize {
    buf.copy_within(start.., 0);
    buf.len() - start
}
