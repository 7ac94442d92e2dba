// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn try_pair(v: &mut Vec<u32>, a: u32, b: u32) -> bool {
    if v.capacity() - v.len() < 2 { return false; }
    unsafe {
        let n = v.len();
        v.as_mut_ptr().add(n).write(a);
        v.as_mut_ptr().add(n + 1).write(b);
        v.set_len(n + 2);
    }
    true
}
