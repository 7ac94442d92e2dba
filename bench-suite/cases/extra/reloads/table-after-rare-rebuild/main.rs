use case::*;

fn main() {
    let mut sum = 0u64;
    let mut table: Vec<u32> = (0..128).collect();
    let mut keys: Vec<usize> = (1..33).collect();
    for i in 0..20000usize {
        keys[3] = i & 127;
        sum += lookup_all(&mut table, &keys, |t| t[1] += 1);
    }
    println!("{sum}");
}
