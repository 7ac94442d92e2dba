use case::*;

fn main() {
    let mut sum = 0u64;
    let text = b"the quick brown fox jumps over the lazy dog again";
    for i in 0..20000usize {
        sum += estimate(&text[..if i % 128 == 0 { 45 } else { 10 + (i & 15) }]) as u64;
    }
    println!("{sum}");
}
