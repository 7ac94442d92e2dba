// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn value(keys: &[u32], values: &[u32], key: u32) -> u32 {
    keys.binary_search(&key).map_or(0, |at| values[at])
}
