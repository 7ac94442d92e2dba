// Whether a list holds a fixed key is asked again for each element.
#[inline(never)]
pub fn weigh(v: &[u32], special: &[u32], key: u32) -> u64 {
    v.iter().map(|&x| if special.iter().any(|&s| s == key) { u64::from(x) * 2 } else { u64::from(x >> 1) }).sum()
}
