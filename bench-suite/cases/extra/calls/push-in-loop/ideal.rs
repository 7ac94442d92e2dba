// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn keep_odd(out: &mut Vec<u32>, v: &[u32]) {
    let (mut at, mut len, mut room) = (out.as_mut_ptr(), out.len(), out.capacity());
    for &x in v {
        if x & 7 != 0 {
            if len == room {
                unsafe { out.set_len(len) };
                out.reserve(1);
                (at, room) = (out.as_mut_ptr(), out.capacity());
            }
            unsafe { at.add(len).write(x) };
            len += 1;
        }
    }
    unsafe { out.set_len(len) };
}
