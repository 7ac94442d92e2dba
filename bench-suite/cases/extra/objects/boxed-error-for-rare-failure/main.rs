fn main() {
    let mut sum = 0usize;
    for i in 0..5000usize {
        sum = sum.wrapping_add(case::halve(i as u32, 7).map_or_else(|e| e.text.len(), |v| v as usize));
    }
    println!("{sum}");
}
