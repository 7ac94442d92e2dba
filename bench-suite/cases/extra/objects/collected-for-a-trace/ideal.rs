#[inline(never)]
pub fn total(values: &[u32], trace: Option<fn(&[u32])>) -> usize {
    if let Some(trace) = trace {
        let squares: Vec<u32> = values.iter().map(|v| v.wrapping_mul(*v)).collect();
        trace(&squares);
    }
    values.len()
}
