//! Timing a project without building it again, binaries that are built already, and downloads.

mod common;

use common::{Project, assert_has, ratio};
use std::collections::BTreeSet;

/// The program logs where two of its functions lie, one of them in a library that it finds by an absolute path.
const MAKE: &str = "echo built >> \"$LOG.builds\"; $CC -shared -fPIC far.c -o libfar.so; \
    $CC -c near.c; $CC near.o sum.c -L. -lfar -Wl,-rpath,\"$PWD\" -o app; rm near.o; strip app";

fn functions(prefix: &str) -> String {
    let bodies: String =
        (0..9).map(|n| format!("int {prefix}{n}(int x) {{ return x * {n} + 1; }}\n")).collect();
    format!("{bodies}long {prefix}(void) {{ return (char *){prefix}0 - (char *){prefix}8; }}\n")
}

#[test]
fn a_project_is_built_once_and_linked_for_each_layout() {
    let project = Project::new();
    project.write("far.c", functions("far"));
    let logger = "#include <stdio.h>\nlong far(void);\n\
        __attribute__((constructor)) static void log(void) { fprintf(stderr, \"%ld %ld\\n\", near(), far()); }";
    project.write("near.c", functions("near") + &logger.replace("log(", "report("));
    let time = |options: &str| {
        let arguments = format!(
            "compare O2 O1 -m time --layouts 3 --repeats 1 {options} --run './app 2>> \"$LOG\"'"
        );
        project
            .command(&arguments)
            .args(["--build", MAKE])
            .env("LOG", project.path("../log"))
            .assert()
            .success();
        project.read_output("log.builds").lines().count()
    };
    assert_eq!(time(""), 2);
    let log = project.read_output("log");
    for column in 0..2 {
        let distances = BTreeSet::from_iter(log.lines().map(|line| line.split(' ').nth(column)));
        assert!(distances.len() > 3, "{log}");
    }
    assert_eq!(time("--rebuild"), 2 + 9);
}

#[test]
fn binaries_that_are_built_already_are_compared() {
    let project = Project::new();
    for (name, flag) in [("slow", "-O0"), ("fast", "-O2"), ("wrong", "-DWRONG")] {
        let mut cc = assert_cmd::Command::new("cc");
        cc.args([flag, "sum.c", "-o", name]).current_dir(project.path("")).assert().success();
    }
    let results = project.compare(
        "binary=slow binary=fast --run '{binary} 90000' -m instructions,size,time --layouts 3",
    );
    assert!(ratio(&results, 1, "instructions") < 0.8);
    assert_has(&project.succeeds("report ../results.json"), "built already has one layout");
    project.fails("compare binary=slow binary=wrong --run {binary}", "output mismatch");
    project.fails(
        "compare binary=slow binary=fast --run ./slow",
        "must name the built program as `{binary}`",
    );
    project
        .fails("compare binary=slow O2 --run {binary}", "each configuration must be `binary=PATH`");
    project
        .fails("compare binary=slow binary=fast+dde --run {binary}", "takes no word but `name=`");
}

#[test]
fn a_command_in_a_manifests_flags_is_run() {
    let project = Project::new();
    project.write("flag", "-DCRASH\n");
    let manifest =
        |flags: &str| project.write("sum.toml", format!("{}flags = {flags}\n", common::MANIFEST));
    for flags in [r#""-w $(cat flag)""#, r#"["-w", "$(echo $(cat flag))"]"#, r#""`cat flag`""#] {
        manifest(flags);
        project.fails("compare O2 O1 -p sum.toml -m size", "SIGABRT");
    }
    manifest(r#""'-DTEXT=$(cat flag)'""#);
    project.succeeds("compare O2 O1 -p sum.toml -m size");
    manifest(r#""$(cat missing)""#);
    project.fails("compare O2 O1 -p sum.toml", "cat: missing");
}

#[test]
fn a_download_that_fails_is_named_and_the_rest_still_run() {
    let project = Project::new();
    let mirror = tempfile::tempdir().unwrap();
    let folder = mirror.path().join("pool/main/b/bzip2");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("bzip2_1.0.8.orig.tar.gz"), "something else").unwrap();
    let mut command = project.command("compare O2 O1 -m size -p spec-xz,spec-bzip2,sum.toml");
    let assert =
        command.env("DDE_MIRROR", format!("file://{}", mirror.path().display())).assert().code(1);
    let [output, errors] = [&assert.get_output().stdout, &assert.get_output().stderr]
        .map(|it| String::from_utf8_lossy(it));
    assert_has(&output, "Your programs");
    assert_has(&errors, "spec-xz: cannot download file://");
    assert_has(&errors, "bzip2_1.0.8.orig.tar.gz does not have the SHA-256");
}
