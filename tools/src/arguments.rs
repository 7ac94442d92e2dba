//! What a clang command line asks for, its response files included.

use crate::file_name;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

/// Ends a response file that includes itself. Clang reports that.
const DEEPEST_NESTING: usize = 16;
const STOP_BEFORE_LINK: [&str; 8] =
    ["-c", "-S", "-E", "-M", "-MM", "-fsyntax-only", "--precompile", "--analyze"];
/// Options whose value is the next word, where that could pass for an input or an option of clang.
const TAKE_VALUE: &str = "-o -x -target -arch -B -D -I -L -U -MF -MQ -MT -include -isystem \
    -isysroot --sysroot --config -mllvm -Xassembler -Xclang -Xlinker -Xpreprocessor";
/// Parts of target triples whose linkers have no `--load-pass-plugin`.
const NOT_ELF: [&str; 6] = ["apple", "darwin", "mingw", "uefi", "wasm", "windows"];

pub struct Arguments {
    /// With each response file replaced by its words.
    pub words: Vec<OsString>,
}

impl Arguments {
    pub fn read(arguments: &[OsString]) -> Self {
        let mut words = Vec::new();
        arguments.iter().for_each(|word| expand(word, 0, &mut words));
        Self { words }
    }

    /// The driver's own options and inputs.
    fn own(&self) -> impl Iterator<Item = &OsStr> {
        let mut is_value = false;
        self.words.iter().map(OsString::as_os_str).filter(move |word| {
            let is_own = !is_value;
            is_value = is_own && TAKE_VALUE.split_whitespace().any(|option| option == *word);
            is_own
        })
    }

    fn after(&self, option: &str) -> impl Iterator<Item = &OsStr> {
        self.words.windows(2).filter(move |pair| pair[0] == option).map(|pair| &*pair[1])
    }

    fn for_linker(&self) -> impl Iterator<Item = &OsStr> {
        let lists = self.own().filter_map(|word| value_of("-Wl,", word));
        let words = lists.flat_map(|list| list.as_bytes().split(|&byte| byte == b','));
        words.map(OsStr::from_bytes).chain(self.after("-Xlinker"))
    }

    pub fn has(&self, option: &str) -> bool {
        self.own().any(|word| word == option)
    }

    pub fn has_input(&self) -> bool {
        self.own().any(|word| word == "-" || !word.as_bytes().starts_with(b"-"))
    }

    pub fn links_elf(&self) -> bool {
        let targets = self.own().filter_map(|word| value_of("--target=", word));
        let target = targets.chain(self.after("-target")).last().unwrap_or_default();
        !STOP_BEFORE_LINK.iter().any(|option| self.has(option))
            && !NOT_ELF.iter().any(|part| target.to_string_lossy().contains(part))
    }

    pub fn has_lto(&self) -> bool {
        let choice = |word: &OsStr| match word.as_bytes() {
            b"-fno-lto" => Some(false),
            word => (word == b"-flto" || word.starts_with(b"-flto=")).then_some(true),
        };
        self.own().filter_map(choice).last().unwrap_or(false)
    }

    /// The file name of the linker, if one is chosen.
    pub fn linker(&self) -> Option<String> {
        let last = |option| self.own().filter_map(|word| value_of(option, word)).last();
        last("--ld-path=").or(last("-fuse-ld=")).map(file_name)
    }

    pub fn thinlto_cache(&self) -> Option<&Path> {
        let folder =
            |word| value_of("--thinlto-cache-dir=", word).or(value_of("-thinlto-cache-dir=", word));
        self.for_linker().filter_map(folder).last().map(Path::new)
    }

    /// The pass plugins that a compile loads, ours or not.
    pub fn plugins(&self) -> Vec<PathBuf> {
        let paths = self.words.iter().filter_map(|word| value_of("-fpass-plugin=", word));
        paths.map(PathBuf::from).collect()
    }

    pub fn dde_in_compiler(&self) -> Option<PathBuf> {
        self.plugins().into_iter().find(|path| is_dde(path))
    }

    pub fn has_dde_in_linker(&self) -> bool {
        self.for_linker().filter_map(|word| value_of("--load-pass-plugin=", word)).any(is_dde)
    }
}

fn is_dde(path: impl AsRef<Path>) -> bool {
    let name = file_name(&path);
    name.starts_with("libdde")
        || name.starts_with("dde-plugin")
        || crate::variable("DDE_PLUGIN").is_some_and(|chosen| file_name(chosen) == name)
}

pub fn value_of<'a>(option: &str, word: &'a OsStr) -> Option<&'a OsStr> {
    word.as_bytes().strip_prefix(option.as_bytes()).map(OsStr::from_bytes)
}

fn expand(word: &OsStr, depth: usize, words: &mut Vec<OsString>) {
    // A pipe can be read only once, and clang has to be the reader.
    let file = value_of("@", word).filter(|path| Path::new(path).is_file());
    match file.filter(|_| depth < DEEPEST_NESTING).and_then(|path| std::fs::read(path).ok()) {
        Some(text) => split(&text).iter().for_each(|word| expand(word, depth + 1, words)),
        None => words.push(word.into()),
    }
}

/// Splits as clang does. Unlike a shell it has no comments, and a backslash works inside any quotes.
fn split(text: &[u8]) -> Vec<OsString> {
    let mut bytes = text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text).iter().copied();
    let (mut words, mut word, mut quote) = (Vec::new(), Vec::new(), None);
    while let Some(byte) = bytes.next() {
        match (byte, quote) {
            (b'\\', _) => word.push(bytes.next().unwrap_or(byte)),
            (b'"' | b'\'', None) => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            (_, None) if byte.is_ascii_whitespace() => words.push(std::mem::take(&mut word)),
            _ => word.push(byte),
        }
    }
    let words = words.into_iter().chain([word]);
    words.filter(|word| !word.is_empty()).map(OsString::from_vec).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(line: &str) -> Arguments {
        Arguments::read(&split(line.as_bytes()))
    }

    #[test]
    fn response_files_are_split_as_clang_splits_them() {
        let words = split("\u{FEFF}-o 'a b'\r\n\"c\\\"d\" e\\ f #g 'h\\'i'".as_bytes());
        assert_eq!(words, ["-o", "a b", "c\"d", "e f", "#g", "h'i"]);
    }

    #[test]
    fn the_last_word_on_lto_and_on_the_linker_wins() {
        assert!(read("-fno-lto -flto=thin").has_lto());
        assert!(!read("-flto -fno-lto").has_lto() && !read("-flto-jobs=2").has_lto());
        assert_eq!(read("-fuse-ld=gold -fuse-ld=lld").linker().unwrap(), "lld");
        assert_eq!(read("--ld-path=/bin/mold -fuse-ld=lld").linker().unwrap(), "mold");
    }

    #[test]
    fn a_value_is_neither_an_input_nor_an_option() {
        assert!(!read("-target x86_64-linux-gnu -v").has_input());
        assert!(read("-x c -").has_input());
        assert!(read("a.o -Xlinker -S").links_elf() && !read("a.c -S").links_elf());
    }

    #[test]
    fn only_elf_linkers_take_the_plugin() {
        assert!(read("--target=aarch64-linux-gnu a.o").links_elf());
        assert!(!read("-target wasm32-wasi a.o").links_elf());
    }
}
