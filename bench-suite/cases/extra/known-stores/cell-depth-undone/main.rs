use case::*;

fn main() {
    let mut sum = 0u64;
    let depth = std::cell::Cell::new(0);
    for i in 0..20000usize {
        sum += resolve(&depth, i as u64 & 255, |d| d.get() as u64);
    }
    println!("{sum}");
}
