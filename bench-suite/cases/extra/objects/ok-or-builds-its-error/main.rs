fn main() {
    let mut sum = 0usize;
    for i in 0..5000usize {
        sum = sum.wrapping_add(case::port((i % 32 != 0).then_some(i as u16)).map_or_else(|e| e.len(), usize::from));
    }
    println!("{sum}");
}
