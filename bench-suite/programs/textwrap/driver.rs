//! Lays out each paragraph of a text as a list item, then quotes it and refills it narrower.

use textwrap::{dedent, fill, indent, refill, wrap_columns, Options};

fn main() -> std::io::Result<()> {
    let text = std::fs::read_to_string(std::env::args().nth(1).expect("usage: textwrap FILE"))?;
    let mut sum = 0usize;
    for (index, paragraph) in text.lines().enumerate() {
        let options = Options::new(40 + index % 50).initial_indent("- ").subsequent_indent("  ");
        let item = fill(paragraph, options);
        let mut page = refill(&indent(&dedent(&indent(&item, "    ")), "> "), 32);
        if index % 4 == 0 {
            page.extend(wrap_columns(paragraph, 3, 70, "| ", " | ", " |"));
        }
        sum = sum.wrapping_mul(31).wrapping_add(page.len());
    }
    println!("{sum:016x}");
    Ok(())
}
