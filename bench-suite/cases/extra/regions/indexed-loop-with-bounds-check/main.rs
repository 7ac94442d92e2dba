fn main() {
    let data: Vec<u32> = (1..257u32).map(|i| i.wrapping_mul(2654435761) >> 12).collect();
    let mut sum = 0u64;
    for i in 0..4000usize {
        sum = sum.wrapping_add(case::spacing(&data[..80], (i % 32 != 0).then_some(4)) as u64);
    }
    println!("{sum}");
}
