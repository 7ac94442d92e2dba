// The fields go through memory in each round, because a rare callback reads them.
#[derive(Clone, Copy, Default)]
pub struct Sums { pub a: u64, pub b: u64, pub peak: u64, pub seen: u64 }
#[inline(never)]
pub fn absorb(s: &mut Sums, v: &[u32], progress: &mut dyn FnMut(&Sums)) {
    for &x in v {
        s.a = s.a.rotate_left(3) ^ u64::from(x);
        s.b = s.b.wrapping_mul(5).wrapping_add(s.a);
        s.peak = s.peak.max(u64::from(x));
        s.seen += 1;
        if s.seen % 256 == 0 {
            progress(s);
        }
    }
}
