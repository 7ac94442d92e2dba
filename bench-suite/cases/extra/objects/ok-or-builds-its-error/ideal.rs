#[inline(never)]
pub fn port(given: Option<u16>) -> Result<u16, String> {
    let port = given.ok_or_else(|| "no port was given".to_string())?;
    Ok(port | 1)
}
