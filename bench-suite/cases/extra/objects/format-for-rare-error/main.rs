fn main() {
    let mut sum = 0usize;
    for i in 0..5000usize {
        sum = sum.wrapping_add(case::digit(b'0' + (i % 11) as u8).map_or_else(|e| e.len(), |v| v as usize));
    }
    println!("{sum}");
}
