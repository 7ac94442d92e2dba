fn main() {
    let data: Vec<u32> = (1..257u32).map(|i| i.wrapping_mul(2654435761) >> 12).collect();
    let mut s = case::Sums::default();
    let mut sum = 0u64;
    for i in 0..4000usize {
        sum = sum.wrapping_add({ case::absorb(&mut s, &data[i & 63..][..100], &mut |s| { std::hint::black_box(s.a); }); s.b } as u64);
    }
    println!("{sum}");
}
