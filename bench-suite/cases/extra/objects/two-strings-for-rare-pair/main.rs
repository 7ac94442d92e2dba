fn main() {
    let mut sum = 0usize;
    for i in 0..5000usize {
        sum = sum.wrapping_add(case::entry("colour", "dark green", 6 + i % 32).map_or(1, |pair| pair.1.len()));
    }
    println!("{sum}");
}
