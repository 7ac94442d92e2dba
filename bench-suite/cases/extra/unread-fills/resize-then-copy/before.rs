// resize writes zeroes that copy_from_slice overwrites at once.
#[inline(never)]
pub fn append(v: &mut Vec<u8>, bytes: &[u8]) {
    let old = v.len();
    v.resize(old + bytes.len(), 0);
    v[old..].copy_from_slice(bytes);
}
