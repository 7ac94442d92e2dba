use case::*;

fn main() {
    let mut sum = 0u64;
    let f = Format { shift: 1.into(), mask: 15.into() };
    let mut words = [77u64; 32];
    for i in 0..20000usize {
        words[3] = i as u64 & 127;
        sum += extract(&f, &words, |f| f.shift.set(f.shift.get() ^ 2));
    }
    println!("{sum}");
}
