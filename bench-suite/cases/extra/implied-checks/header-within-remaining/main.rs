use case::*;

fn main() {
    let mut sum = 0u64;
    let b: Vec<u8> = (0..200).collect();
    for i in 0..20000usize {
        sum += header(&b, i & 127) as u64;
    }
    println!("{sum}");
}
