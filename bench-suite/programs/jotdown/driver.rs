//! Renders a manual as HTML, and points its links at a mirror on the way.

use jotdown::{Container::Link, Event, Parser};

fn main() -> std::io::Result<()> {
    let text = std::fs::read_to_string(std::env::args().nth(1).expect("usage: jotdown FILE"))?;
    let events = Parser::new(&text).map(|event| match event {
        Event::Start(Link(target, kind), attributes) => {
            Event::Start(Link(target.replace(".example", ".test").into(), kind), attributes)
        }
        other => other,
    });
    let html = jotdown::html::render_to_string(events);
    let sum = html.lines().fold(0usize, |sum, line| sum.wrapping_mul(31).wrapping_add(line.len()));
    println!("{sum:016x}");
    Ok(())
}
