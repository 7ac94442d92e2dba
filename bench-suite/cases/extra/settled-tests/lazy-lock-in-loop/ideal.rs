// before.rs as an ideal pass would leave it.
use std::sync::LazyLock;
static WEIGHTS: LazyLock<[u32; 256]> = LazyLock::new(|| std::array::from_fn(|i| i as u32 % 7));

#[inline(never)]
pub fn weigh(text: &[u8]) -> u32 {
    if text.is_empty() { return 0; }
    let weights = &*WEIGHTS;
    text.iter().map(|&c| weights[c as usize]).sum()
}
