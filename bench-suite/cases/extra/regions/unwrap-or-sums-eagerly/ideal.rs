// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn digest(cached: Option<u32>, v: &[u32]) -> u32 {
    cached.unwrap_or_else(|| v.iter().fold(7u32, |h, &x| h.wrapping_mul(31) ^ x))
}
