// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn weigh(v: &[u32], special: &[u32], key: u32) -> u64 {
    let is_special = special.iter().any(|&s| s == key);
    v.iter().map(|&x| if is_special { u64::from(x) * 2 } else { u64::from(x >> 1) }).sum()
}
