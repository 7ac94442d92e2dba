//! A table of text, and its rendering for terminals and Markdown.

#[derive(Default)]
pub struct Table {
    pub title: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// A sentence on how to read it.
    pub note: String,
}

impl Table {
    /// Names on the left, numbers on the right.
    pub fn text(&self) -> String {
        let lines: Vec<_> = std::iter::once(&self.header).chain(&self.rows).collect();
        let width = |column: usize| {
            lines.iter().filter_map(|line| line.get(column)).map(|cell| cell.chars().count()).max()
        };
        let widths: Vec<_> = (0..self.header.len()).filter_map(width).collect();
        let mut text = format!("{}\n", self.title);
        for line in lines {
            let pad = |(column, (cell, &width)): (usize, (&String, &usize))| match column {
                0 => format!("  {cell:<width$}"),
                _ => format!("   {cell:>width$}"),
            };
            text += line.iter().zip(&widths).enumerate().map(pad).collect::<String>().trim_end();
            text.push('\n');
        }
        text.extend(self.note.lines().map(|line| format!("  {line}\n")));
        text
    }

    pub fn markdown(&self) -> String {
        let line = |cells: &Vec<String>| {
            format!(
                "| {} |\n",
                cells.iter().map(|cell| markdown_text(cell)).collect::<Vec<_>>().join(" | ")
            )
        };
        let rule = format!("|---|{}\n", "--:|".repeat(self.header.len() - 1));
        let rows: String = self.rows.iter().map(line).collect();
        let table = format!(
            "**{}**\n\n{}{rule}{rows}\n{}",
            markdown_text(&self.title),
            line(&self.header),
            markdown_text(&self.note)
        );
        format!("{}\n", table.trim_end())
    }
}

fn markdown_text(text: &str) -> String {
    let escape = |c: char| if r"\|*<>`&".contains(c) { format!(r"\{c}") } else { c.to_string() };
    text.chars().map(escape).collect()
}

/// A number with commas between its thousands.
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
