use case::*;

fn main() {
    let mut sum = 0u64;
    let mut v: Vec<[u64; 8]> = (0..12).map(|k| [k; 8]).collect();
    for i in 0..20000usize {
        sum += partition(&mut v, 10 + (i as u64 & 1)) as u64;
    }
    println!("{sum}");
}
