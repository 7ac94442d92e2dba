fn main() {
    let mut log = Vec::new();
    let mut sum = 0usize;
    for i in 0..5000usize {
        sum = sum.wrapping_add(case::record(&mut log, "network", "timeouts", i % 32 == 0));
    }
    println!("{sum}");
}
