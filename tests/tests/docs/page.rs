//! What a Markdown page has that can be checked.

use std::path::Path;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

#[derive(Default)]
pub struct Page {
    pub script: String,
    /// What the page says that its commands print.
    pub promises: Vec<String>,
    pub links: Vec<String>,
    pub anchors: Vec<String>,
}

impl Page {
    pub fn read(path: &Path) -> std::io::Result<Self> {
        let source = std::fs::read_to_string(path)?;
        let (mut page, mut text, mut language) = (Self::default(), String::new(), String::new());
        for event in Parser::new_ext(&source, Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.into_string());
                }
                Event::Start(Tag::Heading { .. }) => text.clear(),
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                    (text, language) = (String::new(), info.into_string());
                }
                Event::Text(part) | Event::Code(part) => text += &part,
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&text)),
                Event::End(TagEnd::CodeBlock) => page.add(&std::mem::take(&mut language), &text),
                _ => {}
            }
        }
        Ok(page)
    }

    fn add(&mut self, language: &str, block: &str) {
        if let Some((_, name)) = language.split_once(" file=") {
            self.script += &format!("cat >> {name} <<'END OF BLOCK'\n{block}END OF BLOCK\n");
        } else if matches!(language, "sh" | "bash") {
            // `set -e` passes over a failure before `&&`, so such a line is checked by itself.
            for line in block.lines() {
                let is_whole =
                    line.starts_with(char::is_alphabetic) && !line.ends_with(['\\', ';', '|']);
                let is_list = is_whole && line.contains(" && ");
                self.script += &format!("{line}\n{}", if is_list { "test $? = 0\n" } else { "" });
            }
            let comments = block.lines().filter_map(|line| line.strip_prefix("# "));
            self.promises.extend(comments.map(String::from));
        }
    }
}

/// As GitHub makes it.
fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}
