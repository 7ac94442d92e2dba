use case::*;

fn main() {
    let mut sum = 0u64;
    let c = Context { depth: 2, trail: [7; 16] };
    for i in 0..20000usize {
        sum += descend(&c, i & 255);
    }
    println!("{sum}");
}
