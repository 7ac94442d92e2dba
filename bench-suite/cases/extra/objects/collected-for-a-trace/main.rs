fn trace(values: &[u32]) {
    std::hint::black_box(values);
}

fn main() {
    let mut sum = 0usize;
    for i in 0..5000usize {
        sum = sum.wrapping_add(case::total(&[3; 20][i % 8..], (i % 32 == 0).then_some(trace)));
    }
    println!("{sum}");
}
