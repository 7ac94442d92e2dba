use case::*;

fn main() {
    let mut sum = 0u64;
    let mut v = [1u32; 32];
    for i in 0..20000usize {
        v[i & 31] = i as u32;
        sum += digest(&v) as u64;
    }
    println!("{sum}");
}
