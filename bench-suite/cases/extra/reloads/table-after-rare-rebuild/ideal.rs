// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn lookup_all(table: &mut Vec<u32>, keys: &[usize], rebuild: fn(&mut Vec<u32>)) -> u64 {
    let mut total = 0;
    let mut t = &table[..];
    for &k in keys {
        if k == 0 { rebuild(table); t = &table[..]; }
        total += t[k] as u64;
    }
    total
}
