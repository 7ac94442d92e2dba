// before.rs as an ideal pass would leave it.
#[derive(Clone)]
pub struct Context { pub depth: u64, pub trail: [u64; 16] }

#[inline(never)]
fn weight(c: &Context, k: usize) -> u64 {
    if k == 0 { c.trail[c.depth as usize & 15] } else { c.depth * k as u64 }
}
#[inline(never)]
pub fn descend(c: &Context, k: usize) -> u64 {
    if k != 0 { return (c.depth + 1) * k as u64; }
    let mut inner = c.clone();
    inner.depth += 1;
    weight(&inner, k)
}
