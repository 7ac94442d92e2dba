// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn handle(v: &[u32], level: u32, trace: fn(usize, u32)) -> u32 {
    if level > 30 {
        trace(v.iter().filter(|&&x| x & 1 == 1).count(), v.iter().copied().max().unwrap_or(0));
    }
    level + v.len() as u32
}
