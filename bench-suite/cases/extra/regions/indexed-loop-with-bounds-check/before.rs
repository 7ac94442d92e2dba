// A loop whose index is in range computes a default that is seldom used.
#[inline(never)]
pub fn spacing(v: &[u32], fixed: Option<u32>) -> u32 {
    let mut widest = 0;
    for i in 1..v.len() {
        widest = widest.max(v[i].abs_diff(v[i - 1]));
    }
    fixed.unwrap_or(widest)
}
