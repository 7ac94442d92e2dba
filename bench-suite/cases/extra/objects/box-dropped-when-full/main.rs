fn main() {
    let mut slot = None;
    let mut sum = 0usize;
    for i in 0..5000usize {
        sum = sum.wrapping_add(usize::from(case::offer(&mut slot, i as u64, i % 3 == 0)));
    }
    println!("{sum}");
}
