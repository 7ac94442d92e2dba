use case::*;

fn main() {
    let mut sum = 0u64;
    let mut log = Log { on: false, text: String::new() };
    for i in 0..20000usize {
        log.on = i % 4096 == 0;
        sum += area(&mut log, i as u64, 3) + log.text.len() as u64;
    }
    println!("{sum}");
}
