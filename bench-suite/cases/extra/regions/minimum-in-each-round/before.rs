// The minimum is searched for again for each element.
#[inline(never)]
pub fn spread(v: &[u32], floors: &[u32]) -> u64 {
    let mut total = 0u64;
    for &x in v {
        total += u64::from(x ^ floors.iter().copied().min().unwrap_or(0));
    }
    total
}
