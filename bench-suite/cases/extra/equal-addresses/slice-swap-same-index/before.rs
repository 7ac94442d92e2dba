// The two indices mostly are equal, and the swap changes nothing.
#[inline(never)]
pub fn partition(v: &mut [[u64; 8]], pivot: u64) -> usize {
    let mut low = 0;
    for i in 0..v.len() {
        if v[i][0] < pivot {
            v.swap(low, i);
            low += 1;
        }
    }
    low
}
