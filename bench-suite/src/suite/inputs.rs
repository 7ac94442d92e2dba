//! Deterministic generators for the programs' input files.

use crate::cache::{Cache, digest};
use crate::manifest::Workload;
use anyhow::Result;
use serde::{Deserialize, Serialize};
use std::fmt::{self, Write};
use std::path::PathBuf;

/// Each kind names the unit of its size.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// Bytes of prose, with dates, addresses and links.
    Text,
    /// Bytes of a catalogue.
    Xml,
    /// Bytes of records, a few of them broken.
    JsonLines,
    /// Lines of absolute, relative and invalid links.
    Urls,
    /// DIMACS formulas.
    Formulas,
    /// Periods of a production plan.
    LinearProgram,
    /// Points in space, in qhull's format.
    Points,
    /// Bytes of a manual, in the markup that Markdown and Djot share.
    Markup,
    /// Lines of formulas over the variables `a` to `f` and `name`, a few of them wrong.
    Expressions,
    /// Lines of a version and a requirement, a few of them invalid.
    Versions,
    /// Frames of 320 by 192 pixels, in YUV4MPEG.
    Video,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Input {
    kind: Kind,
    small: usize,
    full: usize,
    train: usize,
}

impl Input {
    pub fn file(&self, workload: Workload, cache: &Cache) -> Result<PathBuf> {
        let (seed, size) = match workload {
            Workload::Small => (1, self.small),
            Workload::Full => (1, self.full),
            Workload::Train => (2, self.train),
        };
        let generators = digest(include_bytes!("inputs.rs"));
        let (folder, ()) =
            cache.entry("inputs", (generators, self.kind, seed, size), |folder| {
                let (mut out, random) = (String::new(), &mut Random::new(seed));
                let generate = match self.kind {
                    Kind::Text => text,
                    Kind::Xml => xml,
                    Kind::JsonLines => json_lines,
                    Kind::Urls => urls,
                    Kind::Formulas => formulas,
                    Kind::LinearProgram => linear_program,
                    Kind::Points => points,
                    Kind::Markup => markup,
                    Kind::Expressions => expressions,
                    Kind::Versions => versions,
                    Kind::Video => video,
                };
                generate(&mut out, random, size)?;
                Ok(std::fs::write(folder.join("input"), out)?)
            })?;
        Ok(folder.join("input"))
    }
}

/// A generator of our own, since a crate's may change its sequence and with it every figure.
struct Random {
    state: u64,
    vocabulary: Vec<String>,
}

impl Random {
    const VOCABULARY_BITS: usize = 13;

    fn new(seed: u64) -> Self {
        const SYLLABLES: &str = "the a in er an re on at en ti es or te of ed is it al ar st to nt \
                                 ing se ha ou ion le ve co me de hi ri pro ic ne con ter and ex by";
        let syllables: Vec<_> = SYLLABLES.split(' ').collect();
        let mut random = Self { state: seed, vocabulary: Vec::new() };
        for rank in 1..=1usize << Self::VOCABULARY_BITS {
            let length = 1 + rank.ilog2() as usize / 5 + random.below(2);
            let word = (0..length).map(|_| syllables[random.below(syllables.len())]).collect();
            random.vocabulary.push(word);
        }
        random
    }

    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }

    /// A word, with Zipf's frequencies: each octave of ranks is as likely as any other.
    fn word(&mut self) -> String {
        let octave = 1 << self.below(Self::VOCABULARY_BITS);
        let rank = octave + self.below(octave);
        self.vocabulary[rank - 1].clone()
    }

    /// From one to `most` words.
    fn words(&mut self, most: usize, separator: &str) -> String {
        (0..=self.below(most)).map(|_| self.word()).collect::<Vec<_>>().join(separator)
    }

    fn date(&mut self) -> String {
        format!("{}-{:02}-{:02}", 1990 + self.below(40), 1 + self.below(12), 1 + self.below(28))
    }

    fn address(&mut self) -> String {
        [(); 4].map(|()| self.below(256).to_string()).join(".")
    }
}

fn text(out: &mut String, r: &mut Random, bytes: usize) -> fmt::Result {
    while out.len() < bytes {
        let opening = r.words(9, " ");
        write!(out, "{}{} ", opening[..1].to_uppercase(), &opening[1..])?;
        match r.below(16) {
            0 => write!(out, "{}@{}.example ", r.words(2, "."), r.word())?,
            1 => write!(out, "https://{}.example/{}?q={} ", r.word(), r.words(3, "/"), r.word())?,
            2 => write!(out, "{} ", r.date())?,
            3 => write!(out, "{} ", r.address())?,
            4 => write!(out, "({}) ", r.words(5, " "))?,
            5 => write!(out, "\"{}\" ", r.words(6, " "))?,
            6..10 => write!(out, "{}, ", r.words(4, " "))?,
            _ => {}
        }
        write!(out, "{}.{}", r.words(8, " "), if r.below(3) == 0 { '\n' } else { ' ' })?;
    }
    Ok(())
}

fn xml(out: &mut String, r: &mut Random, bytes: usize) -> fmt::Result {
    out.push_str(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <!DOCTYPE catalogue [<!ENTITY house \"Société Générale d'Édition\">\n\
         <!ATTLIST item state (new|used) \"new\">]>\n\
         <catalogue xmlns=\"urn:catalogue\" xmlns:dc=\"urn:terms\">\n",
    );
    while out.len() < bytes {
        writeln!(out, "  <item id=\"i{}\" dc:date=\"{}\">", r.below(1 << 24), r.date())?;
        writeln!(out, "    <dc:title xml:lang='en'>{}</dc:title>", r.words(7, " "))?;
        for _ in 0..r.below(6) {
            match r.below(10) {
                0 => writeln!(out, "    <!-- {} -->", r.words(10, " "))?,
                1 => writeln!(out, "    <code><![CDATA[{}]]></code>", r.words(12, " < "))?,
                2 => writeln!(out, "    <publisher>&house; &#169; {}</publisher>", r.word())?,
                3..6 => writeln!(
                    out,
                    "    <tag name=\"{}\" weight=\"{}\"/>",
                    r.words(2, " &amp; "),
                    r.below(99)
                )?,
                _ => writeln!(
                    out,
                    "    <p>{} <em>{}</em> – {}.</p>",
                    r.words(20, " "),
                    r.word(),
                    r.words(9, " ")
                )?,
            }
        }
        out.push_str("  </item>\n");
    }
    writeln!(out, "</catalogue>")
}

fn json_lines(out: &mut String, r: &mut Random, bytes: usize) -> fmt::Result {
    while out.len() < bytes {
        write!(
            out,
            r#"{{"id": {}, "date": "{}", "open": {}, "#,
            r.below(1 << 24),
            r.date(),
            r.below(2) == 0
        )?;
        write!(
            out,
            r#""note": "{}\n\u00e9 {}", "tags": ["{}"], "#,
            r.words(12, " "),
            r.word(),
            r.words(5, "\", \"")
        )?;
        out.push_str(r#""lines": ["#);
        for _ in 0..r.below(5) {
            write!(
                out,
                r#"{{"{}": {}, "price": {}.{}}}, "#,
                r.word(),
                r.below(9),
                r.below(900),
                r.below(100)
            )?;
        }
        out.push_str(if r.below(50) == 0 { "nul]}\n" } else { "null]}\n" });
    }
    Ok(())
}

fn urls(out: &mut String, r: &mut Random, lines: usize) -> fmt::Result {
    for _ in 0..lines {
        match r.below(32) {
            0 => write!(out, "http://{}:{}/", r.address(), r.below(80_000))?,
            1 => write!(out, "https://[2001:db8::{:x}]/", r.below(80_000))?,
            2 => write!(out, "https://{}ü.example/", r.word())?,
            3 => write!(out, "FTP://{}:{}@{}.Example/a b/./", r.word(), r.word(), r.word())?,
            4..8 => out.push_str("../"),
            8..12 => out.push('/'),
            _ => write!(out, "https://{}.example/", r.words(3, "."))?,
        }
        out.push_str(&r.words(5, "/"));
        match r.below(8) {
            0 => writeln!(out, "?q={}&session={}&a=%2F", r.words(4, "+"), r.below(1 << 30))?,
            1 => writeln!(out, ".html#{}", r.word())?,
            _ => writeln!(out)?,
        }
    }
    Ok(())
}

/// Random 3-SAT and graph colouring in turn, both near the edge of satisfiability.
fn formulas(out: &mut String, r: &mut Random, count: usize) -> fmt::Result {
    const VARIABLES: usize = 130;
    const CLAUSES: usize = VARIABLES * 426 / 100;
    const COLOURS: usize = 4;
    const VERTICES: usize = 58;
    const EDGES: usize = VERTICES * 44 / 10;
    for index in 0..count {
        if index % 2 == 0 {
            writeln!(out, "p cnf {VARIABLES} {CLAUSES}")?;
            for _ in 0..CLAUSES {
                let literals = [(); 3]
                    .map(|()| format!("{}{}", ["", "-"][r.below(2)], 1 + r.below(VARIABLES)));
                writeln!(out, "{} 0", literals.join(" "))?;
            }
            continue;
        }
        writeln!(out, "p cnf {} {}", VERTICES * COLOURS, VERTICES + EDGES * COLOURS)?;
        for vertex in 0..VERTICES {
            (1..=COLOURS).try_for_each(|colour| write!(out, "{} ", vertex * COLOURS + colour))?;
            writeln!(out, "0")?;
        }
        for _ in 0..EDGES {
            let from = r.below(VERTICES);
            let to = (from + 1 + r.below(VERTICES - 1)) % VERTICES;
            for colour in 1..=COLOURS {
                writeln!(out, "-{} -{} 0", from * COLOURS + colour, to * COLOURS + colour)?;
            }
        }
    }
    Ok(())
}

/// Products are made on shared machines, stocked, or bought in, to meet each period's demand.
fn linear_program(out: &mut String, r: &mut Random, periods: usize) -> fmt::Result {
    const PRODUCTS: usize = 16;
    const MACHINES: usize = 6;
    out.push_str("min:");
    for item in 0..periods * PRODUCTS {
        let (make, stock, buy) = (10 + r.below(20), 1 + r.below(3), 60 + r.below(40));
        writeln!(out, " +{make} make{item} +{stock} stock{item} +{buy} buy{item}")?;
    }
    out.push_str(";\n");
    for period in 0..periods {
        let items = period * PRODUCTS..(period + 1) * PRODUCTS;
        for item in items.clone() {
            if let Some(earlier) = item.checked_sub(PRODUCTS) {
                write!(out, "stock{earlier} +")?;
            }
            writeln!(out, "make{item} +buy{item} -stock{item} = {};", 20 + r.below(100))?;
        }
        for machine in 0..MACHINES {
            for item in items.clone().filter(|item| (item + machine) % 3 != 0) {
                write!(out, "+{}.{} make{item} ", 1 + r.below(4), r.below(10))?;
            }
            writeln!(out, "<= {};", 1500 + r.below(1200))?;
        }
    }
    Ok(())
}

fn points(out: &mut String, r: &mut Random, count: usize) -> fmt::Result {
    writeln!(out, "3\n{count}")?;
    (0..count).try_for_each(|_| {
        writeln!(out, "{}", [(); 3].map(|()| format!("0.{:06}", r.below(1_000_000))).join(" "))
    })
}

fn markup(out: &mut String, r: &mut Random, bytes: usize) -> fmt::Result {
    fn line(r: &mut Random) -> String {
        let span = match r.below(12) {
            0 => format!("*{}*", r.words(3, " ")),
            1 => format!("_{}_", r.words(3, " ")),
            2 => format!("`{}()`", r.words(2, "_")),
            3 => format!("[{}](https://{}.example/{})", r.words(3, " "), r.word(), r.word()),
            4 => format!("\"{}\" -- {}'s", r.words(4, " "), r.word()),
            5 => format!("{} < {} & \\*", r.word(), r.below(100)),
            _ => r.word() + ",",
        };
        format!("{} {span} {}.", r.words(6, " "), r.words(6, " "))
    }
    while out.len() < bytes {
        let kind = r.below(14);
        match kind {
            0 => writeln!(out, "{} {}", "#".repeat(1 + r.below(3)), r.words(5, " "))?,
            1 => writeln!(out, "```c\n{}();\n```", r.words(8, "(&x);\n"))?,
            2 => writeln!(out, "| {} | {} |\n|---|--:|", r.word(), r.word())?,
            _ => {}
        }
        for item in 1..=1 + r.below(5) {
            match kind {
                0 | 1 => {}
                2 => writeln!(out, "| {} | {} |", line(r), r.below(1000))?,
                3 | 4 => writeln!(out, "- {}", line(r))?,
                5 => writeln!(out, "{item}. {}\n\n    - {}\n", line(r), line(r))?,
                6 => writeln!(out, "> {}", line(r))?,
                _ => writeln!(out, "{}", line(r))?,
            }
        }
        writeln!(out)?;
    }
    Ok(())
}

fn expressions(out: &mut String, r: &mut Random, lines: usize) -> fmt::Result {
    fn number(r: &mut Random, depth: usize) -> String {
        let kind = r.below(if depth == 0 { 4 } else { 12 });
        let mut operand = || number(r, depth - 1);
        match kind {
            0 => (1 + r.below(99)).to_string(),
            1 => format!("{}.{}", r.below(20), r.below(100)),
            2 | 3 => r.pick(&["a", "b", "c", "d", "e", "f"]).into(),
            4 => format!("max({}, {})", operand(), operand()),
            5 => format!("floor({})", operand()),
            6 => format!("if({} < {}, {}, len(name))", operand(), operand(), operand()),
            7 | 8 => format!("({} - {}) / {}", operand(), operand(), operand()),
            9 => format!("{} * {}", operand(), operand()),
            _ => format!("{} + {}", operand(), operand()),
        }
    }
    (0..lines).try_for_each(|_| match r.below(40) {
        0 => writeln!(out, "({} + {}", number(r, 2), r.word()),
        1..5 => writeln!(out, "str::to_uppercase(name + \" {}\")", r.words(3, " ")),
        5..15 => writeln!(out, "{} >= {} && name != \"{}\"", number(r, 2), number(r, 1), r.word()),
        _ => writeln!(out, "{}", number(r, 3)),
    })
}

fn versions(out: &mut String, r: &mut Random, lines: usize) -> fmt::Result {
    fn version(r: &mut Random) -> String {
        let core = format!("{}.{}.{}", r.below(3), r.below(14), r.below(30));
        match r.below(60) {
            0 => core + ".01",
            1..8 => format!("{core}-{}.{}", r.pick(&["alpha", "beta", "rc"]), r.below(12)),
            8..11 => format!("{core}+{}", r.words(3, ".")),
            _ => core,
        }
    }
    (0..lines).try_for_each(|_| {
        write!(out, "{} ", version(r))?;
        match r.below(8) {
            0 => writeln!(out, ">={}, <{}", version(r), 1 + r.below(3)),
            1 => writeln!(out, "{}.{}", r.below(3), r.pick(&["*", "2", "10.*"])),
            _ => writeln!(out, "{}{}", r.pick(&["", "", "^", "~", "=", ">"]), version(r)),
        }
    })
}

/// Textured squares drift over a background that pans, under a little noise. The samples stay below
/// 128, so that the file is text.
fn video(out: &mut String, r: &mut Random, frames: usize) -> fmt::Result {
    const WIDTH: usize = 320;
    const HEIGHT: usize = 192;
    const SIDE: usize = 48;
    let tiles: Vec<_> = (0..1024).map(|_| r.below(48)).collect();
    let texture = |x: usize, y: usize| tiles[(x / 6 + 37 * (y / 6)) % 1024] + (x + 2 * y) % 96 / 4;
    let squares = [(); 6].map(|()| [r.below(WIDTH), r.below(HEIGHT), r.below(7), r.below(4)]);
    writeln!(out, "YUV4MPEG2 W{WIDTH} H{HEIGHT} F25:1 Ip A1:1 C420jpeg")?;
    for frame in 0..frames {
        let sample = |x: usize, y: usize| {
            let within = |[left, top, dx, dy]: [usize; 4]| {
                let (x, y) = ((x + left + dx * frame) % WIDTH, (y + top + dy * frame) % HEIGHT);
                (x.max(y) < SIDE).then(|| 40 + texture(x + left, y + top))
            };
            squares.into_iter().find_map(within).unwrap_or(16 + texture(x + frame / 2, y))
        };
        out.push_str("FRAME\n");
        for (step, base, contrast) in [(1, 0, 1), (2, 90, 4), (2, 100, 6)] {
            for (y, x) in (0..HEIGHT * WIDTH).map(|at| (at / WIDTH, at % WIDTH)) {
                if x % step == 0 && y % step == 0 {
                    out.push(char::from((base + sample(x, y) / contrast + r.below(4)) as u8));
                }
            }
        }
    }
    Ok(())
}
