// Each element is transformed twice, once in each window that holds it.
fn level(x: u32) -> u32 {
    (x.wrapping_mul(x) >> 9) ^ (x >> 2)
}
#[inline(never)]
pub fn first_edge(v: &[u32], limit: u32) -> usize {
    v.windows(2).position(|w| level(w[0]).wrapping_sub(level(w[1])) == limit).unwrap_or(0)
}
