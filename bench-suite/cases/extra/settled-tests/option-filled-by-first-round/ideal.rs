// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn rebase(v: &mut [u64], base: &mut Option<u64>, clock: fn() -> u64) {
    if v.is_empty() { return; }
    let b = *base.get_or_insert_with(clock);
    for x in v { *x = x.wrapping_add(b); }
}
