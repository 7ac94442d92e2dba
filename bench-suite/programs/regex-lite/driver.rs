//! Extracts, splits and rewrites the lines of a text with regular expressions.

use regex_lite::Regex;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::fs::read_to_string(std::env::args().nth(1).ok_or("usage: regex-lite FILE")?)?;
    let mut sum = 0usize;
    let mut absorb = |value| sum = sum.wrapping_mul(31).wrapping_add(value);
    let lines: Vec<_> = text.lines().collect();
    for page in lines.chunks(20) {
        let mail = Regex::new(r"([\w.]+)@(\w+)\.example")?;
        let date = Regex::new(r"\b(\d{4})-(\d\d)-(\d\d)\b")?;
        let stop = Regex::new(r"[.,]\s+")?;
        let topic = Regex::new(r"(?i)^(?:the|con|pro)\w*|https?://\S+|\([^)]*?ing\)")?;
        for line in page {
            mail.captures_iter(line).for_each(|found| absorb(found[1].len()));
            absorb(date.replace_all(line, "$3.$2.$1 AD").len());
            absorb(stop.split(line).count());
            absorb(topic.is_match(line).into());
        }
    }
    println!("{sum:016x}");
    Ok(())
}
