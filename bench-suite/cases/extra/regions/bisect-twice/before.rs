// Two binary searches bisect the same slice for the same key.
#[inline(never)]
pub fn value(keys: &[u32], values: &[u32], key: u32) -> u32 {
    if keys.binary_search(&key).is_ok() { values[keys.binary_search(&key).unwrap()] } else { 0 }
}
