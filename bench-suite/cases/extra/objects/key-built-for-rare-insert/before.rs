// The key is put together before the flag says that nothing is recorded.
#[inline(never)]
pub fn record(log: &mut Vec<String>, prefix: &str, name: &str, enabled: bool) -> usize {
    let mut key = prefix.to_string();
    key.push('.');
    key.push_str(name);
    if enabled {
        log.push(key);
    }
    log.len()
}
