use case::*;

fn main() {
    let mut sum = 0u64;
    let mut v = [0u64; 32];
    let mut base = None;
    for i in 0..20000usize {
        rebase(&mut v, &mut base, || 9);
        sum += v[i & 31];
    }
    println!("{sum}");
}
