// before.rs as an ideal pass would leave it.
pub struct Rates { pub unit: u64, pub tax: u64 }

#[inline(never)]
pub fn bill(r: &mut Box<Rates>, items: &[u32], update: fn(&mut Box<Rates>)) -> u64 {
    let mut total = 0;
    let (mut unit, mut tax) = (r.unit, r.tax);
    for &n in items {
        if n == 0 { update(r); (unit, tax) = (r.unit, r.tax); }
        total += n as u64 * (unit + tax);
    }
    total
}
