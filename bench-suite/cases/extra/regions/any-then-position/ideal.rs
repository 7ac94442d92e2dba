// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn first_over(v: &[u32], key: u32) -> usize {
    v.iter().position(|&x| x == key).unwrap_or(999)
}
