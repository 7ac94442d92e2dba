fn main() {
    let mut sum = 0usize;
    for i in 0..5000usize {
        sum = sum.wrapping_add(case::run(i, i / 3, |o| o.limits[4] + o.level) as usize);
    }
    println!("{sum}");
}
