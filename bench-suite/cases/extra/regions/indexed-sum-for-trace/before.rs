// The count is needed only for a trace that is seldom on.
#[inline(never)]
pub fn handle(v: &[u32], level: u32, trace: fn(usize, u32)) -> u32 {
    let odd = v.iter().filter(|&&x| x & 1 == 1).count();
    let top = v.iter().copied().max().unwrap_or(0);
    if level > 30 {
        trace(odd, top);
    }
    level + v.len() as u32
}
