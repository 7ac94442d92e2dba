// before.rs as an ideal pass would leave it.
use std::collections::BTreeMap;
#[inline(never)]
pub fn price(prices: &BTreeMap<u32, u64>, item: u32) -> u64 {
    prices.get(&item).copied().unwrap_or(0)
}
