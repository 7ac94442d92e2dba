// before.rs as an ideal pass would leave it.
#[derive(Clone, Copy, Default)]
pub struct Window { pub at: usize, pub hash: u32, pub best: u32 }
#[inline(never)]
pub fn advance(w: &mut Window, v: &[u32], slide: fn(&mut Window)) {
    let (home, w) = { let copy = *w; (w, &mut { copy }) };
    for &x in v {
        w.hash = (w.hash << 5) ^ x;
        w.best = w.best.max(w.hash);
        if w.at >= 500 {
            *home = *w;
            slide(home);
            *w = *home;
        }
        w.at += 1 + (x & 1) as usize;
    }
    *home = *w;
}
