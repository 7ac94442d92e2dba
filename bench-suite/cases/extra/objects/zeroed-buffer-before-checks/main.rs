fn main() {
    let mut sum = 0usize;
    for i in 0..5000usize {
        sum = sum.wrapping_add(case::receive(64 + i % 9, i % 16 == 0, i % 3 != 0, |b| b.len()).unwrap_or_else(usize::from));
    }
    println!("{sum}");
}
