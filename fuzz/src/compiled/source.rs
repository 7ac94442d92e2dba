//! Test programs as text, and the file that holds many of them.

use std::fmt::Write;

pub const PRELUDE: &str = include_str!("prelude.h");
/// These two enclose a part of a program that can go without making it undefined.
pub const OPTIONAL: [char; 2] = ['«', '»'];
/// A program puts this before each of its global names, so that many can share a file.
const PREFIX: char = '@';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    C,
    Cxx,
}

impl Language {
    pub const ALL: [Self; 2] = [Self::C, Self::Cxx];

    pub fn extension(self) -> &'static str {
        match self {
            Self::C => "c",
            Self::Cxx => "cpp",
        }
    }
}

/// Code that defines `@run`, as `prelude.h` describes.
#[derive(Clone, Debug)]
pub struct Program {
    pub name: String,
    pub language: Language,
    pub text: String,
}

impl Program {
    pub fn is_threaded(&self) -> bool {
        self.text.contains("TAKE_TURNS") || self.text.contains("HAND_OVER")
    }
}

/// One file with all these programs, which must be of one language.
pub fn unit(programs: &[&Program]) -> String {
    let (mut text, mut table) = (String::from("#include \"prelude.h\"\n"), String::new());
    for (index, program) in programs.iter().enumerate() {
        let code = program.text.replace(OPTIONAL, "").replace(PREFIX, &format!("p{index}_"));
        let (mapped, threaded) = (code.contains("munmap"), program.is_threaded());
        let (mapped, threaded) = (u8::from(mapped), u8::from(threaded));
        let _ = write!(text, "\n// {}\n{}", program.name, indented(&code));
        let _ = writeln!(table, "  {{\"{index}\", p{index}_run, {mapped}, {threaded}}},");
    }
    format!("{text}\nconst struct program programs[] = {{\n{table}  {{0}},\n}};\n")
}

/// The program in a file that [`unit`] made of it alone.
pub fn only_program(unit: &str, name: &str, language: Language) -> Option<Program> {
    let (_, rest) = unit.split_once("#include \"prelude.h\"\n")?;
    let (code, _) = rest.split_once("const struct program programs[]")?;
    Some(Program { name: name.into(), language, text: code.replace("p0_", &PREFIX.to_string()) })
}

/// The place in its file of the program that defines this symbol, which may be mangled.
pub fn owner(symbol: &str) -> Option<usize> {
    symbol.split_once('p')?.1.split_once('_')?.0.parse().ok()
}

fn indented(code: &str) -> String {
    let (mut text, mut depth) = (String::new(), 0usize);
    for line in code.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let indent = depth.saturating_sub(line.starts_with('}').into());
        let _ = writeln!(text, "{}{line}", "  ".repeat(indent));
        depth = (depth + line.matches('{').count()).saturating_sub(line.matches('}').count());
    }
    text
}
