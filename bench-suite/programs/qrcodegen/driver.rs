//! Encodes each line of a file as a QR code, at each level of error correction in turn.

use qrcodegen::{QrCode, QrCodeEcc::*};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::fs::read_to_string(std::env::args().nth(1).ok_or("usage: qrcodegen FILE")?)?;
    let mut sum = 0u64;
    for (line, level) in text.lines().zip([Low, Medium, Quartile, High].into_iter().cycle()) {
        // Capitals allow the denser alphanumeric mode.
        let line = if line.len() % 3 == 0 { line.to_uppercase() } else { line.into() };
        let code = QrCode::encode_text(&line, level)?;
        for y in 0..code.size() {
            for x in 0..code.size() {
                sum = sum.wrapping_mul(31).wrapping_add(code.get_module(x, y).into());
            }
        }
    }
    println!("{sum:016x}");
    Ok(())
}
