// One search asks whether there is a match, and a second where.
#[inline(never)]
pub fn first_over(v: &[u32], key: u32) -> usize {
    if v.iter().any(|&x| x == key) { v.iter().position(|&x| x == key).unwrap() } else { 999 }
}
