// The squares are collected for a trace that is usually off.
#[inline(never)]
pub fn total(values: &[u32], trace: Option<fn(&[u32])>) -> usize {
    let squares: Vec<u32> = values.iter().map(|v| v.wrapping_mul(*v)).collect();
    if let Some(trace) = trace {
        trace(&squares);
    }
    values.len()
}
