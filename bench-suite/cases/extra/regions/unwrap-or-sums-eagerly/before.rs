// unwrap_or takes its default by value, so the fold runs even when the option is set.
#[inline(never)]
pub fn digest(cached: Option<u32>, v: &[u32]) -> u32 {
    cached.unwrap_or(v.iter().fold(7u32, |h, &x| h.wrapping_mul(31) ^ x))
}
