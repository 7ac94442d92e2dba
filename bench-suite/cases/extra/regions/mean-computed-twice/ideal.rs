// before.rs as an ideal pass would leave it.
fn total(v: &[u32]) -> u64 {
    v.iter().map(|&x| u64::from(x)).sum()
}
#[inline(never)]
pub fn excess(v: &[u32], limit: u64, note: &mut u64) -> u64 {
    let sum = total(v);
    if sum <= limit {
        return 0;
    }
    *note += 1;
    sum - limit
}
