use case::*;

fn main() {
    let mut sum = 0u64;
    let mut buf: Vec<u8> = (0..240).collect();
    for i in 0..20000usize {
        sum += discard(&mut buf, (i % 256 == 0) as usize) as u64 + buf[0] as u64;
    }
    println!("{sum}");
}
