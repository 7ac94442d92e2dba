fn main() {
    let data: Vec<u32> = (1..257u32).map(|i| i.wrapping_mul(2654435761) >> 12).collect();
    let mut sum = 0u64;
    for i in 0..4000usize {
        sum = sum.wrapping_add(case::digest((i % 32 != 0).then_some(i as u32), &data[..60]) as u64);
    }
    println!("{sum}");
}
