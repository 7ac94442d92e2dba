//! Test programs as text, and the file that holds many of them.

use std::fmt::Write;

pub const PRELUDE: &str = include_str!("prelude.h");
/// These two enclose a part of a program that can go without making it undefined.
pub const OPTIONAL: [char; 2] = ['«', '»'];
/// A program puts this before each of its global names, so that many can share a file.
pub const PREFIX: char = '@';

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Language {
    #[value(skip)]
    C,
    #[value(skip)]
    Cxx,
    /// C++ with the containers of libstdc++
    #[value(name = "libstdc++")]
    Libstdcxx,
    /// C++ with those of libc++
    #[value(name = "libc++")]
    Libcxx,
    /// Rust; the LLVM of rustc must be the plugin's
    Rust,
}

impl Language {
    /// Those whose programs include nothing but `prelude.h`.
    pub const ALL: [Self; 2] = [Self::C, Self::Cxx];
    /// Those whose programs use a standard library.
    pub const WITH_LIBRARY: [Self; 3] = [Self::Libstdcxx, Self::Libcxx, Self::Rust];

    pub fn extension(self) -> &'static str {
        match self {
            Self::C => "c",
            Self::Cxx => "cpp",
            Self::Libstdcxx => "libstdcxx.cpp",
            Self::Libcxx => "libcxx.cpp",
            Self::Rust => "rs",
        }
    }

    pub fn of_file(name: &str) -> Self {
        let mut all = Self::WITH_LIBRARY.into_iter().chain(Self::ALL);
        all.find(|it| name.ends_with(&format!(".{}", it.extension()))).unwrap_or(Self::Cxx)
    }

    /// What stands in a file before its programs, before their table, and after that.
    fn frame(self) -> [&'static str; 3] {
        match self {
            Self::C | Self::Cxx => {
                ["#include \"prelude.h\"\n", "const struct program programs[] = {", "  {0},\n};"]
            }
            Self::Libstdcxx | Self::Libcxx => {
                ["#include \"library.h\"\n", "const Program programs[] = {", "  nullptr,\n};"]
            }
            Self::Rust => [
                "use runtime::*;\n",
                "const PROGRAMS: &[Program] = &[",
                "];\nfn main() { runtime::main(PROGRAMS) }",
            ],
        }
    }
}

/// Code that defines `@run`, as the runtime of its language describes.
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
    let language = programs.first().map_or(Language::C, |program| program.language);
    let [head, table_head, tail] = language.frame();
    let (mut text, mut table) = (String::from(head), String::new());
    for (index, program) in programs.iter().enumerate() {
        let code = program.text.replace(OPTIONAL, "").replace(PREFIX, &format!("p{index}_"));
        let (mapped, threaded) = (code.contains("munmap"), program.is_threaded());
        let (mapped, threaded) = (u8::from(mapped), u8::from(threaded));
        let _ = write!(text, "\n// {}\n{}", program.name, indented(&code));
        let _ = match language {
            Language::C | Language::Cxx => {
                writeln!(table, "  {{\"{index}\", p{index}_run, {mapped}, {threaded}}},")
            }
            _ => writeln!(table, "  p{index}_run,"),
        };
    }
    format!("{text}\n{table_head}\n{table}{tail}\n")
}

/// The program in a file that [`unit`] made of it alone.
pub fn only_program(unit: &str, name: &str, language: Language) -> Option<Program> {
    let [head, table_head, _] = language.frame();
    let (code, _) = unit.split_once(head)?.1.split_once(table_head)?;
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
