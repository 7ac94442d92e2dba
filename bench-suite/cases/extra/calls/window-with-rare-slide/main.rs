fn main() {
    let data: Vec<u32> = (1..257u32).map(|i| i.wrapping_mul(2654435761) >> 12).collect();
    let mut w = case::Window::default();
    let mut sum = 0u64;
    for i in 0..4000usize {
        sum = sum.wrapping_add({ case::advance(&mut w, &data[i & 63..][..100], |w| w.at = 0); w.hash } as u64);
    }
    println!("{sum}");
}
