//! Manifests as people save them, and the errors for wrong ones and for wrong commands.

mod common;

use common::{MANIFEST, Project, assert_has};

const COMPARE: &str = "compare O2 O2 -p sum.toml -m size";

#[test]
fn manifests_saved_on_windows_are_read() {
    let project = Project::new();
    let text = "version = 1\r\nname = 'Größe'\r\nsources = ['.\\sum.c']\r\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{FEFF}{text}");
    for bytes in [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked.into_bytes(),
    ] {
        project.write("sum.toml", bytes);
        assert_has(&project.succeeds(COMPARE), "Größe");
    }
    project.write("sum.toml", b"version = 1\nname = 'Gr\xF6\xDFe'");
    project.fails(COMPARE, "line 2 is neither UTF-8 nor UTF-16");
}

#[test]
fn a_wrong_manifest_is_explained() {
    let project = Project::new();
    for (text, message) in [
        ("sources = ['sum.c']", "must begin with `version = 1`"),
        ("version = 2\nfuture = true", "it has version 2"),
        ("version = 1", "either `sources`"),
        ("version = 1\nsource = ['sum.c']", "unknown field `source`"),
        ("version = 1\nsources = 3", "a list of strings"),
        ("version = 1\nsources = ['sun.c']", "matches the source `sun.c`"),
        ("version = 1\nsources = ['scale.h']", "scale.h is not a C"),
        ("version = 1\nbuild = 'make'", "`build` needs `run`"),
    ] {
        project.write("sum.toml", text);
        project.fails(COMPARE, message);
    }
    for (line, message) in [
        ("run = './sum'", "as `{binary}`"),
        ("run = '{binary} \"open'", "a quote is not closed"),
        ("run = { smal = '{binary}' }", "a table of `small`"),
        ("compare = '('", "not a regular expression"),
        ("root = 'elsewhere'", "cannot open `root`"),
        ("flags = '-include absent.h'", "'absent.h' file not found"),
    ] {
        project.write("sum.toml", format!("{MANIFEST}{line}"));
        project.fails(COMPARE, message);
    }
}

#[test]
fn a_wrong_command_line_is_explained() {
    let project = Project::new();
    for (arguments, message) in [
        ("O2 -p sum.toml", "at least one more configuration"),
        ("O2 O3 -p zlob", "`zlob` is neither"),
        ("O2 O3 -p absent.toml", "in the manifest absent.toml"),
        ("O2 'clang-2 -O2' -p sum.toml", "cannot find the compiler `clang-2`"),
        ("O2 gcc+dde -p sum.toml", "need clang"),
        ("O2 O2+plugin=absent.so -p sum.toml", "no plugin at absent.so"),
        ("O2 O3 --build 'echo no rule >&2; false' --run ./sum", "no rule"),
        ("O2 O3 --build true --run ./sum", "never ran $CC"),
        ("O2 O3 --build '$CC -c sum.c' --run ./sum", "the build made no executable"),
        ("O2 O3 --build '$CC sum.c -o sum' --run ./sun", "cannot start `./sun`"),
        ("O2 O3 --build '$CC sum.c -o sum' --run sum", "write `./sum`"),
    ] {
        project.fails(&format!("compare {arguments}"), message);
    }
}
