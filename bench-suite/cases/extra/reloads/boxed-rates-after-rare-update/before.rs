// The box and its fields are reloaded after each join with the rare update.
pub struct Rates { pub unit: u64, pub tax: u64 }

#[inline(never)]
pub fn bill(r: &mut Box<Rates>, items: &[u32], update: fn(&mut Box<Rates>)) -> u64 {
    let mut total = 0;
    for &n in items {
        if n == 0 { update(r); }
        total += n as u64 * (r.unit + r.tax);
    }
    total
}
