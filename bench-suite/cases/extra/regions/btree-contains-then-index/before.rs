// contains_key and indexing walk the same tree for the same key.
use std::collections::BTreeMap;
#[inline(never)]
pub fn price(prices: &BTreeMap<u32, u64>, item: u32) -> u64 {
    if prices.contains_key(&item) { prices[&item] } else { 0 }
}
