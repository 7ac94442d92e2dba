// The fallback is built although there is usually a value.
#[inline(never)]
pub fn first_port(given: Option<&[u16]>, pick: fn(&[u16]) -> u16) -> u16 {
    let fallback = vec![80, 443, 8080];
    match given {
        Some(ports) => pick(ports),
        None => pick(&fallback),
    }
}
