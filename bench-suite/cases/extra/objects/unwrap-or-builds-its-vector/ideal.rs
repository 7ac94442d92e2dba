#[inline(never)]
pub fn first_port(given: Option<&[u16]>, pick: fn(&[u16]) -> u16) -> u16 {
    match given {
        Some(ports) => pick(ports),
        None => pick(&vec![80, 443, 8080]),
    }
}
