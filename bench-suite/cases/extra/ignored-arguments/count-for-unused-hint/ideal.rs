// before.rs as an ideal pass would leave it.
#[inline(never)]
fn cost(text: &[u8], words: usize) -> usize {
    if text.len() < 40 { text.len() } else { text.len() + words * 8 }
}
#[inline(never)]
pub fn estimate(text: &[u8]) -> usize {
    if text.len() < 40 { return text.len(); }
    cost(text, text.iter().filter(|&&c| c == b' ').count())
}
