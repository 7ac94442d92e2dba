#[inline(never)]
pub fn digit(byte: u8) -> Result<u32, String> {
    (byte as char).to_digit(10).ok_or_else(|| format!("{byte} is no digit"))
}
