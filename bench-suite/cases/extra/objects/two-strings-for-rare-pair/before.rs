// Key and value are both copied before the filter rejects them.
#[inline(never)]
pub fn entry(key: &str, value: &str, shortest: usize) -> Option<(String, String)> {
    let pair = (key.to_owned(), value.to_owned());
    if key.len() < shortest {
        return None;
    }
    Some(pair)
}
