#[inline(never)]
pub fn entry(key: &str, value: &str, shortest: usize) -> Option<(String, String)> {
    if key.len() < shortest {
        return None;
    }
    let pair = (key.to_owned(), value.to_owned());
    Some(pair)
}
