// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn hop(v: &[u32], steps: u32) -> u32 {
    let (mut read, mut total) = (0, 0u32);
    for _ in 0..steps {
        total = total.wrapping_add(v[read] ^ (v[read] >> 3));
        read += v[read] as usize & 3;
    }
    total
}
