// The table's pointer and length are reloaded after each join with the rare rebuild.
#[inline(never)]
pub fn lookup_all(table: &mut Vec<u32>, keys: &[usize], rebuild: fn(&mut Vec<u32>)) -> u64 {
    let mut total = 0;
    for &k in keys {
        if k == 0 { rebuild(table); }
        total += table[k] as u64;
    }
    total
}
