//! Makes a glossary of a text's phrases, then finds and replaces them with each kind of automaton.

use aho_corasick::{AhoCorasick, AhoCorasickKind::*, MatchKind::*};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::fs::read_to_string(std::env::args().nth(1).ok_or("usage: aho-corasick FILE")?)?;
    let glossary: Vec<_> =
        text.split(' ').filter(|word| word.len() > 5).step_by(9).take(1500).collect();
    let links: Vec<_> = glossary.iter().map(|word| format!("[{word}]")).collect();
    for (kind, semantics) in
        [(NoncontiguousNFA, LeftmostFirst), (ContiguousNFA, Standard), (DFA, LeftmostLongest)]
    {
        let searcher = AhoCorasick::builder()
            .kind(Some(kind))
            .match_kind(semantics)
            .ascii_case_insensitive(kind == ContiguousNFA)
            .build(&glossary)?;
        let mut sum = searcher.replace_all(&text, &links).len();
        sum += text.lines().filter(|line| searcher.is_match(line)).count();
        if semantics == Standard {
            sum += searcher.find_overlapping_iter(&text).map(|found| found.len()).sum::<usize>();
        }
        println!("{kind:?} {sum:x}");
    }
    Ok(())
}
