//! Work that rustc does on every call, although only two rare arms of the match need it.

use std::hint::black_box;

#[inline(never)]
fn on_insert(hash: u32) -> u32 {
    black_box(hash)
}

#[inline(never)]
fn on_erase(key: u32, hash: u32) -> u32 {
    black_box(key ^ hash)
}

#[inline(never)]
fn dispatch(op: u32, key: u32) -> u32 {
    let hash = (key ^ key >> 16).wrapping_mul(0x45d9f3b);
    let hash = (hash ^ hash >> 13).wrapping_mul(0x2c1b3c6d);
    match op {
        3 => on_insert(hash),
        17 => on_erase(key, hash),
        _ => key.wrapping_add(op),
    }
}

fn main() {
    let step = |sum: u32, i: u32| sum.wrapping_mul(31).wrapping_add(dispatch(i % 64, sum ^ i));
    println!("{}", (0..100_000).fold(0, step));
}
