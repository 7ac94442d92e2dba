use case::*;

fn main() {
    let mut sum = 0u64;
    for i in 0..20000usize {
        sum += weigh(&b"the quick brown fox jumps over the dog"[i & 7..]) as u64;
    }
    println!("{sum}");
}
