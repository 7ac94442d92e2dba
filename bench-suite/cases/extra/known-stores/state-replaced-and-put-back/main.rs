use case::*;

fn main() {
    let mut sum = 0u64;
    let mut s = State::Waiting(100, 1);
    for i in 0..20000usize {
        if poll(&mut s, i as u64, |id| id as u64) { sum += i as u64; s = State::Waiting(i as u64 + 300, 2); }
    }
    println!("{sum}");
}
