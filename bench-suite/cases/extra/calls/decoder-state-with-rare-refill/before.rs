// The decoder's fields go through memory in each round, because the rare refill takes the decoder.
#[derive(Clone, Copy, Default)]
pub struct Decoder { pub state: u64, pub left: u64, pub count: u64 }
#[inline(never)]
pub fn decode(d: &mut Decoder, v: &[u32], refill: fn(&mut Decoder)) {
    for &x in v {
        if d.left == 0 {
            refill(d);
        }
        d.left -= 1;
        d.state = d.state.rotate_left(7) ^ u64::from(x);
        d.count += d.state & 1;
    }
}
