// The vector's length, capacity and pointer go through memory in each round, because of the rare
// growth.
#[inline(never)]
pub fn keep_odd(out: &mut Vec<u32>, v: &[u32]) {
    for &x in v {
        if x & 7 != 0 {
            out.push(x);
        }
    }
}
