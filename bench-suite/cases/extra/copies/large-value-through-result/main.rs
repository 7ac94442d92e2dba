fn main() {
    let mut sum = 0usize;
    for i in 0..5000usize {
        sum = sum.wrapping_add(case::block(i as u64, i).map_or(0, |b| b.words[3] as usize));
    }
    println!("{sum}");
}
