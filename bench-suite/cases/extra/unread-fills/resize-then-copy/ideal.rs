// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn append(v: &mut Vec<u8>, bytes: &[u8]) {
    v.extend_from_slice(bytes);
}
