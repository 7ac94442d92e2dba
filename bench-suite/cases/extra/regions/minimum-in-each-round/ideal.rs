// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn spread(v: &[u32], floors: &[u32]) -> u64 {
    let floor = floors.iter().copied().min().unwrap_or(0);
    let mut total = 0u64;
    for &x in v {
        total += u64::from(x ^ floor);
    }
    total
}
