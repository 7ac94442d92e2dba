use case::*;

fn main() {
    let mut sum = 0u64;
    let mut slots = [None; 4];
    for i in 0..20000usize {
        if i % 64 == 0 { slots[1] = Some(i as u32); }
        sum += collect(&mut slots, |id| id as u64 + 1);
    }
    println!("{sum}");
}
