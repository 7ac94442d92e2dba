use case::*;

fn main() {
    let mut sum = 0u64;
    let mut current = Settings([0; 14]);
    for i in 0..20000usize {
        if i % 128 == 0 { refresh(&mut current, Some(&Settings([i as u64; 14]))); } else { refresh(&mut current, None); }
        sum += current.0[3];
    }
    println!("{sum}");
}
