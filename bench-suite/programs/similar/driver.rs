//! Revises each page of a text, and shows the changes as a patch and word by word.

use similar::{Algorithm, TextDiff};

/// Drops, rewords and moves some of the lines.
fn revise(page: &[&str]) -> String {
    let (mut kept, mut moved) = (String::new(), String::new());
    for line in page {
        match line.len() % 13 {
            0 => {}
            1 | 2 => kept += &line.replacen(". ", ", and so ", 1).replacen("er", "est", 2),
            3 => moved += line,
            _ => kept += line,
        }
    }
    kept + &moved
}

fn main() -> std::io::Result<()> {
    let text = std::fs::read_to_string(std::env::args().nth(1).expect("usage: similar FILE"))?;
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    let mut sum = 0usize;
    let mut absorb = |value| sum = sum.wrapping_mul(31).wrapping_add(value);
    let algorithms = [Algorithm::Myers, Algorithm::Patience, Algorithm::Lcs];
    for (page, algorithm) in lines.chunks(60).zip(algorithms.into_iter().cycle()) {
        let (old, new) = (page.concat(), revise(page));
        let diff = TextDiff::configure().algorithm(algorithm).diff_lines(&old, &new);
        absorb(diff.unified_diff().context_radius(2).header("old", "new").to_string().len());
        // Without a deadline, the result does not depend on the machine's speed.
        for change in diff.ops().iter().flat_map(|op| diff.iter_inline_changes_deadline(op, None)) {
            change.values().iter().filter(|part| part.0).for_each(|part| absorb(part.1.len()));
        }
    }
    println!("{sum:016x}");
    Ok(())
}
