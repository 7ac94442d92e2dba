// Every round tests the state of the LazyLock.
use std::sync::LazyLock;
static WEIGHTS: LazyLock<[u32; 256]> = LazyLock::new(|| std::array::from_fn(|i| i as u32 % 7));

#[inline(never)]
pub fn weigh(text: &[u8]) -> u32 {
    text.iter().map(|&c| WEIGHTS[c as usize]).sum()
}
