// before.rs as an ideal pass would leave it.
#[derive(Clone, Copy, Default)]
pub struct Decoder { pub state: u64, pub left: u64, pub count: u64 }
#[inline(never)]
pub fn decode(d: &mut Decoder, v: &[u32], refill: fn(&mut Decoder)) {
    let (home, d) = { let copy = *d; (d, &mut { copy }) };
    for &x in v {
        if d.left == 0 {
            *home = *d;
            refill(home);
            *d = *home;
        }
        d.left -= 1;
        d.state = d.state.rotate_left(7) ^ u64::from(x);
        d.count += d.state & 1;
    }
    *home = *d;
}
