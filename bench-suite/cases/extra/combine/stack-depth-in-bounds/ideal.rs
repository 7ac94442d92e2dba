// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn nesting(v: &[u32], weights: &[u32; 16]) -> u32 {
    let (mut depth, mut total) = (0usize, 0u32);
    for &x in v {
        if x & 3 == 0 {
            depth = 0;
        } else if depth < 7 {
            depth += 1;
        }
        total = total.wrapping_add(unsafe { *weights.get_unchecked(depth) });
    }
    total
}
