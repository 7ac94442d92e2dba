// Every round asks whether the OnceLock is initialised.
use std::sync::OnceLock;
static KEY: OnceLock<u32> = OnceLock::new();

fn key() -> u32 { *KEY.get_or_init(|| std::hint::black_box(77)) }
#[inline(never)]
pub fn digest(v: &[u32]) -> u32 {
    v.iter().fold(0u32, |h, x| h.rotate_left(5) ^ x.wrapping_add(key()))
}
