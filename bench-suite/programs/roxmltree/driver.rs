//! Parses a catalogue, then indexes its items by tag and reads their text.

use roxmltree::{Document, Node, ParsingOptions};
use std::collections::BTreeMap;

fn describe(item: Node) -> usize {
    let title = item.children().find(|child| child.has_tag_name(("urn:terms", "title")));
    let text = item.descendants().filter(Node::is_text).filter_map(|node| node.text());
    title.and_then(|title| title.text()).map_or(0, str::len)
        + item.attribute(("urn:terms", "date")).map_or(0, str::len)
        + text.map(|text| text.trim().len()).sum::<usize>()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::fs::read_to_string(std::env::args().nth(1).ok_or("usage: roxmltree FILE")?)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(&text, options)?;
    let (mut sum, mut weights) = (0usize, BTreeMap::new());
    for item in document.root_element().children().filter(Node::is_element) {
        sum = sum.wrapping_mul(31).wrapping_add(describe(item));
        for tag in item.children().filter(|child| child.has_tag_name("tag")) {
            let weight: usize = tag.attribute("weight").ok_or("no weight")?.parse()?;
            *weights.entry(tag.attribute("name")).or_insert(0) += weight;
        }
    }
    println!("{sum:016x}, {} tags, at most {:?}", weights.len(), weights.values().max());
    Ok(())
}
