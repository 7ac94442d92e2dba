// The spaces are counted for a hint that the callee uses only for long text.
#[inline(never)]
fn cost(text: &[u8], words: usize) -> usize {
    if text.len() < 40 { text.len() } else { text.len() + words * 8 }
}
#[inline(never)]
pub fn estimate(text: &[u8]) -> usize {
    cost(text, text.iter().filter(|&&c| c == b' ').count())
}
