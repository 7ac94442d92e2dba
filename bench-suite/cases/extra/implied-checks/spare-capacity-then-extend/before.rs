// The spare capacity was checked, yet both pushes compare length and capacity.
#[inline(never)]
pub fn try_pair(v: &mut Vec<u32>, a: u32, b: u32) -> bool {
    if v.capacity() - v.len() < 2 { return false; }
    v.push(a);
    v.push(b);
    true
}
