use case::*;

fn main() {
    let mut sum = 0u64;
    let bytes: Vec<u8> = (0..200).collect();
    let mut v = Vec::with_capacity(256);
    for i in 0..20000usize {
        v.clear();
        append(&mut v, &bytes[..100 + (i & 63)]);
        sum += v[i & 63] as u64;
    }
    println!("{sum}");
}
