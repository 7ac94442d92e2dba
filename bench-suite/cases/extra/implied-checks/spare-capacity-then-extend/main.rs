use case::*;

fn main() {
    let mut sum = 0u64;
    let mut v = Vec::with_capacity(512);
    for i in 0..20000usize {
        if !try_pair(&mut v, i as u32, 3) { sum += v[100] as u64; v.clear(); }
    }
    println!("{sum}");
}
