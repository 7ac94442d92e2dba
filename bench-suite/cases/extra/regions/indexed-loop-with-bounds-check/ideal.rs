// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn spacing(v: &[u32], fixed: Option<u32>) -> u32 {
    if let Some(fixed) = fixed {
        return fixed;
    }
    let mut widest = 0;
    for i in 1..v.len() {
        widest = widest.max(v[i].abs_diff(v[i - 1]));
    }
    widest
}
