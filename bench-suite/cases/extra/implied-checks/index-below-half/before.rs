// An index below half the length puts both of its pair within the slice.
#[inline(never)]
pub fn pair(v: &[u32], i: usize) -> u32 {
    if i >= v.len() / 2 { return 0; }
    v[2 * i] ^ v[2 * i + 1]
}
