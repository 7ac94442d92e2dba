// Two indices advance alike, so the second bounds check repeats the first.
#[inline(never)]
pub fn hop(v: &[u32], steps: u32) -> u32 {
    let (mut read, mut peek, mut total) = (0, 0, 0u32);
    for _ in 0..steps {
        total = total.wrapping_add(v[read] ^ (v[peek] >> 3));
        peek += v[peek] as usize & 3;
        read += v[read] as usize & 3;
    }
    total
}
