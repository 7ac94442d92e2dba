use case::*;

fn main() {
    let mut sum = 0u64;
    let mut r = Box::new(Rates { unit: 5, tax: 1 });
    let mut items = [2u32; 32];
    for i in 0..20000usize {
        items[6] = i as u32 & 127;
        sum += bill(&mut r, &items, |r| r.tax += 1);
    }
    println!("{sum}");
}
