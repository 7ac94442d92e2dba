fn main() {
    let scores = vec![5, 3, 9, 1, 7, 2];
    let mut sum = 0usize;
    for i in 0..5000usize {
        sum = sum.wrapping_add(case::rank(&scores, i % 32 == 0, |v| v.reverse()) as usize);
    }
    println!("{sum}");
}
