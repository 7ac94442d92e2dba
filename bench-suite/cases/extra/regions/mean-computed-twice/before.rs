// The sum is taken for a test, and again for the result.
fn total(v: &[u32]) -> u64 {
    v.iter().map(|&x| u64::from(x)).sum()
}
#[inline(never)]
pub fn excess(v: &[u32], limit: u64, note: &mut u64) -> u64 {
    if total(v) <= limit {
        return 0;
    }
    *note += 1;
    total(v) - limit
}
