fn main() {
    let data: Vec<u32> = (1..257u32).map(|i| i.wrapping_mul(2654435761) >> 12).collect();
    let mut sum = 0u64;
    for i in 0..4000usize {
        sum = sum.wrapping_add(case::handle(&data[..90], i as u32 & 31, |a, b| { std::hint::black_box((a, b)); }) as u64);
    }
    println!("{sum}");
}
