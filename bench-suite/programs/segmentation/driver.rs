//! Counts the words of each sentence, and reverses its graphemes. Some lines get accents first.

use std::collections::BTreeMap;

use unicode_segmentation::UnicodeSegmentation;

fn main() -> std::io::Result<()> {
    let path = std::env::args().nth(1).expect("usage: segmentation FILE");
    let text = std::fs::read_to_string(path)?;
    let (mut sum, mut lengths) = (0usize, BTreeMap::<usize, usize>::new());
    for (index, line) in text.lines().enumerate() {
        let line = match index % 5 {
            0 => line.replace('e', "e\u{301}").replace('u', "ü"),
            _ => line.to_owned(),
        };
        for sentence in line.unicode_sentences() {
            for word in sentence.unicode_words() {
                *lengths.entry(word.graphemes(true).count()).or_default() += 1;
            }
            let reversed: String = sentence.graphemes(true).rev().collect();
            sum = reversed.bytes().fold(sum, |sum, it| sum.wrapping_mul(31).wrapping_add(it.into()));
        }
    }
    println!("{sum:016x} {lengths:?}");
    Ok(())
}
