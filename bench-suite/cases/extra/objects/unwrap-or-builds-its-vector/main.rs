fn main() {
    let mut sum = 0usize;
    for i in 0..5000usize {
        sum = sum.wrapping_add(case::first_port((i % 32 != 0).then_some(&[22, 23]), |ports| ports[0]) as usize);
    }
    println!("{sum}");
}
