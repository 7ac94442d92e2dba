//! `waste` and `tune`.

mod common;

use common::{PLUGIN, Project, assert_has};

fn with_plugin(arguments: &str) -> String {
    format!("{arguments} --plugin '{}'", PLUGIN.display())
}

#[test]
fn waste_names_the_line_the_obstacle_and_the_remedy() {
    let project = Project::new();
    project.write("main.c", include_str!("wasteful/main.c"));
    project.write("other.c", include_str!("wasteful/other.c"));
    let command = "waste --build '$CC main.c other.c -o app' --run ./app --html ../waste.html";
    let said = project.succeeds(&with_plugin(command));
    for part in [
        "times in fill\n\n    main.c:9, ",
        "The load at `t->size` runs in each round",
        "the store at main.c:10 may write it",
        "`restrict` parameter",
        "main.c:23, 999 times",
        "declare `weight` with `__attribute__((pure))`",
        "the path to main.c:25 is guessed to be hot",
    ] {
        assert_has(&said, part);
    }
    assert!(!said.contains("in moving"), "{said}");
    let page = project.read_output("waste.html");
    assert!(page.contains("&#60;script&#62;alert") && !page.contains("<script"));
}

#[test]
fn waste_reads_rust() {
    let project = Project::new();
    let code = "#[inline(never)] fn fill(size: *const usize, out: *mut usize) {\n\
        let mut i = 0;\n\
        while i < unsafe { *size } { unsafe { *out.add(i) = *out.add(i / 2) + 1 }; i += 1 } }\n\
        fn main() { let mut out = vec![0; 900]; fill(std::hint::black_box(&900), std::hint::black_box(out.as_mut_ptr())); println!(\"{}\", out[899]) }";
    project.write("main.rs", code);
    project.write("main.toml", "version = 1\nsources = ['main.rs']");
    assert_has(
        &project.succeeds(&with_plugin("waste -p main.toml")),
        "times in program::fill\n\n    main.rs:3, ",
    );
}

/// `dde-copies` is outside the default, and saves a large part of this.
const FILLS: &str = "#include <stdio.h>\n#include <string.h>\n\
    __attribute__((noinline)) void clear(char *restrict bytes, unsigned long n, int again) {\n\
    memset(bytes, 0, n + 8); if (again) memset(bytes, 0, n); }\n\
    int main(int argc, char **argv) { static char bytes[999];\n\
    for (int i = 0; i < 9000 * argc; i++) clear(bytes, 800 + i % 99, argc); printf(\"%d\\n\", bytes[5]); }";

#[test]
fn tune_finds_a_pass_confirms_it_and_stores_a_profile() {
    let project = Project::new();
    project.write("fills.c", FILLS);
    let command =
        "tune --build '$CC fills.c -o app' --run ./app --other-run './app more' -m instructions";
    let said =
        project.succeeds(&with_plugin(&format!("{command} --steps 26 --profile ../app.profdata")));
    assert_has(&said, "\nDDE_PASSES='dde<dde-copies>'\n");
    assert_has(&said, "The same on the other workload: instructions 0.");
    assert_has(&said, "-fprofile-use=");
    assert!(project.path("../app.profdata").metadata().unwrap().len() > 0);

    let said =
        project.succeeds(&with_plugin(&format!("{command} --steps 4 --control --no-profile")));
    assert_has(&said, "keep the default.\n\nDDE_PASSES=dde\n");
}

#[test]
fn tune_refuses_to_time_a_run_that_is_too_short() {
    let project = Project::new();
    project.fails(&with_plugin("tune -p sum.toml --layouts 3"), "too short to time");
}
