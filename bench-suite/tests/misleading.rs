//! Ways in which a comparison could hang, or show a figure that is not what it seems.

mod common;

use common::{MANIFEST, Project, assert_has, ratio};
use rustix::process::{Pid, Signal, kill_process};
use std::os::unix::process::ExitStatusExt;
use std::time::{Duration, Instant};

const LIBRARY: &str = "$CC -shared -fPIC sum.c -Dmain=work -o libsum.so";

/// The user's own build, in the project's folder.
fn shell(project: &Project, script: &str) {
    let mut command = assert_cmd::Command::new("sh");
    command.args(["-ec", script]).env("CC", "gcc").current_dir(project.path("")).assert().success();
}

fn eventually(what: &str, is_so: impl Fn() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < Duration::from_secs(120), "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

fn has_ended(process: &str) -> bool {
    let status = std::fs::read_to_string(format!("/proc/{}/status", process.trim()));
    status.map_or(true, |status| status.contains("State:\tZ"))
}

#[test]
fn the_users_old_binary_is_never_measured() {
    let project = Project::new();
    shell(&project, "gcc sum.c -o sum; cp sum ../installed");
    let compare = |run: &str| {
        let run = shlex::try_quote(run).unwrap();
        format!("compare O0 O2 -m size --build '$CC sum.c -o sum' --run {run}")
    };
    let path = |name| format!("\"{}\"", project.path(name).display());
    for run in [path("sum"), "{here}/sum".into(), "./sum | {root}/sum >/dev/null".into()] {
        project.fails(&compare(&run), "so write `./sum`");
    }
    for run in [path("../installed"), "cd {here} && ./sum".into()] {
        project.fails(&compare(&run), "never ran the `sum` that was built");
    }
    shell(&project, r#"ln -s "$PWD/sum" link"#);
    project.succeeds(&compare("./link"));
}

#[test]
fn size_covers_the_libraries_that_the_run_loads() {
    let project = Project::new();
    project.write("main.c", "int work(int, char **);\nint main(void) { return work(1, 0); }\n");
    let size = |more: &str, run: &str| {
        let build = format!("{LIBRARY}; $CC main.c -L. -lsum -o app; {more}");
        format!("O2 O2 -m size --build '{build}' --run '{run}'")
    };
    let bytes = |more: &str| {
        let results = project.compare(&size(more, "LD_LIBRARY_PATH=. ./app"));
        results["programs"][0]["cells"][0]["values"]["size"].as_f64().unwrap()
    };
    project.write("more.c", "__asm__(\".text; .space 50000\");\n");
    let plain = bytes("");
    assert!(bytes(&format!("{LIBRARY} more.c")) >= plain + 50000.0);
    assert_eq!(bytes("$CC -shared more.c -o libunused.so"), plain);

    shell(&project, LIBRARY);
    let with_old_library = size("", "LD_LIBRARY_PATH={here} ./app");
    project.fails(&format!("compare {with_old_library}"), "loaded another libsum.so");
}

#[test]
fn a_blocked_run_is_stopped_with_all_that_it_started() {
    let project = Project::new();
    project.write("sum.c", "#include <unistd.h>\nint main(void) { sleep(300); }\n");
    let start = Instant::now();
    project.fails("compare O1 O2 -p sum.toml -m size --timeout 1", "after 1 s without ending");
    let run = "run = '(setsid {binary} & echo $! >> ../started); {binary}'";
    project.write("sum.toml", format!("{MANIFEST}{run}"));
    project.fails("compare O1 O2 -p sum.toml -m size --timeout 1", "after 1 s without ending");
    assert!(start.elapsed() < Duration::from_secs(200));
    eventually("the orphans end", || project.read_output("started").lines().all(has_ended));
}

#[test]
fn a_signal_ends_valgrind_too() {
    let project = Project::new();
    let wait =
        "case $LD_PRELOAD in *valgrind*) echo $$ > ../id; mv ../id ../counting; sleep 300;; esac";
    project.write("sum.toml", format!("{MANIFEST}run = '{{binary}}; {wait}'"));
    let mut tool = project.process("compare O2 O2 -p sum.toml -q").spawn().unwrap();
    eventually("valgrind runs", || project.path("../counting").exists());
    kill_process(Pid::from_child(&tool), Signal::TERM).unwrap();
    assert_eq!(tool.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
    eventually("valgrind ends", || has_ended(&project.read_output("counting")));
}

#[test]
fn a_configured_tree_is_configured_again_in_the_copy() {
    let cmake = "cmake_minimum_required(VERSION 3.16)\nproject(sum C)\nadd_executable(sum sum.c)\n";
    for (configure, build, run) in [
        ("cmake -B out", "cmake --build out", "out/sum"),
        ("cmake .", "make", "./sum"),
        ("meson setup out", "ninja -C out", "out/sum"),
    ] {
        let project = Project::new();
        project.write("CMakeLists.txt", cmake);
        project.write("meson.build", "project('sum', 'c')\nexecutable('sum', 'sum.c')\n");
        shell(&project, configure);
        let both = format!("O0 Os -m size --build '{configure} && {build}' --run {run}");
        assert!(ratio(&project.compare(&both), 1, "size") < 1.0);
        if configure.starts_with("cmake") {
            let alone = format!("compare O0 Os --build '{build}' --run {run}");
            project.fails(&alone, "has to configure the project too");
        }
        assert!(!project.path(run).exists());
    }
}

#[test]
fn flags_in_the_environment_are_part_of_the_cache_key() {
    let (project, compare) =
        (Project::new(), "compare O2 O2 -m size --build 'make sum' --run ./sum");
    project.succeeds(compare);
    project.command(compare).env("CFLAGS", "-DCRASH").assert().code(1);
}

#[test]
fn a_short_run_gets_no_verdict_and_the_file_says_how_it_was_timed() {
    let project = Project::new();
    let results = project.compare("O0 O2 -p sum.toml -m time --layouts 3 --repeats 1 --together");
    assert_eq!(
        results["timing"],
        serde_json::json!({"layouts": 3, "repeats": 1, "together": true})
    );
    let report = project.succeeds("report ../results.json");
    assert_has(&report, "] too short");
    assert_has(&report, "3 layouts, the fastest run of 1 in each, at once on one core");
}

#[test]
fn a_cargo_project_keeps_its_rustflags() {
    let project = Project::new();
    let package =
        "package = { name = 'own', edition = '2021' }\nbin = [{ name = 'own', path = 'own.rs' }]";
    project.write("Cargo.toml", package);
    project.write(
        "own.rs",
        "#[cfg(own)]\nfn main() { println!(\"{}\", (0..99_999u64).sum::<u64>()) }",
    );
    let compare = "O0 O2 -m size --build 'cargo build --release' --run target/release/own";
    for folder in [".cargo", "../.cargo"] {
        std::fs::create_dir(project.path(folder)).unwrap();
        project.write(&format!("{folder}/config.toml"), "build.rustflags = ['--cfg=own']");
        assert!(ratio(&project.compare(compare), 1, "size") < 1.0);
        std::fs::remove_dir_all(project.path(folder)).unwrap();
    }
    let mut from_variable = project.command(&format!("compare {compare}"));
    from_variable.env("RUSTFLAGS", "--cfg=own").assert().success();
    project.fails(&format!("compare {compare}"), "`main` function not found");
}
