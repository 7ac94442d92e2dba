use case::*;

fn main() {
    let mut sum = 0u64;
    for i in 0..20000usize {
        sum += digit_hash(i as u32 % 1000);
    }
    println!("{sum}");
}
