// Four bytes remain past the position, so none of the four indices is out of bounds.
#[inline(never)]
pub fn header(b: &[u8], pos: usize) -> u32 {
    if pos > b.len() || b.len() - pos < 4 { return 0; }
    let at = |k: usize| b[pos + k] as u32;
    at(0) + at(1) * 3 + at(2) * 5 + at(3) * 7
}
