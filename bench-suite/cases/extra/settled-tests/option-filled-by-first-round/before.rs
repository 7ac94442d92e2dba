// After the first round the option is Some, yet every round tests it.
#[inline(never)]
pub fn rebase(v: &mut [u64], base: &mut Option<u64>, clock: fn() -> u64) {
    for x in v { *x = x.wrapping_add(*base.get_or_insert_with(clock)); }
}
