// The window's fields go through memory in each round, because the rare slide takes it.
#[derive(Clone, Copy, Default)]
pub struct Window { pub at: usize, pub hash: u32, pub best: u32 }
#[inline(never)]
pub fn advance(w: &mut Window, v: &[u32], slide: fn(&mut Window)) {
    for &x in v {
        w.hash = (w.hash << 5) ^ x;
        w.best = w.best.max(w.hash);
        if w.at >= 500 {
            slide(w);
        }
        w.at += 1 + (x & 1) as usize;
    }
}
