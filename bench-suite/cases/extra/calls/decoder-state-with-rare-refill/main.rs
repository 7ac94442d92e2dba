fn main() {
    let data: Vec<u32> = (1..257u32).map(|i| i.wrapping_mul(2654435761) >> 12).collect();
    let mut d = case::Decoder::default();
    let mut sum = 0u64;
    for i in 0..4000usize {
        sum = sum.wrapping_add({ case::decode(&mut d, &data[i & 63..][..100], |d| d.left = 200); d.count } as u64);
    }
    println!("{sum}");
}
