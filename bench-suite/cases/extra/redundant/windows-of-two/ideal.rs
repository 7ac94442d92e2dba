// before.rs as an ideal pass would leave it.
fn level(x: u32) -> u32 {
    (x.wrapping_mul(x) >> 9) ^ (x >> 2)
}
#[inline(never)]
pub fn first_edge(v: &[u32], limit: u32) -> usize {
    let [first, rest @ ..] = v else { return 0 };
    let mut last = level(*first);
    let is_edge = |&x| std::mem::replace(&mut last, level(x)).wrapping_sub(level(x)) == limit;
    rest.iter().position(is_edge).unwrap_or(0)
}
