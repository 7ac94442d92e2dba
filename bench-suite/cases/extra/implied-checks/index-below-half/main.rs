use case::*;

fn main() {
    let mut sum = 0u64;
    let v: Vec<u32> = (0..128).map(|x| x * x).collect();
    for i in 0..20000usize {
        sum += pair(&v, i & 63) as u64;
    }
    println!("{sum}");
}
