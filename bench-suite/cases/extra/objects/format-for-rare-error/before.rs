// The text is formatted for an error that seldom comes.
#[inline(never)]
pub fn digit(byte: u8) -> Result<u32, String> {
    (byte as char).to_digit(10).ok_or(format!("{byte} is no digit"))
}
