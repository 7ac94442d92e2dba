//! Comparisons that need no plugin: checks, measures, the cache and the reports.

mod common;

use common::{MANIFEST, Project, assert_has, ratio};

#[test]
fn counts_favour_optimised_code_and_name_the_functions() {
    let results = Project::new().compare("-O0 -O2 'gcc -O2 -g' -p sum.toml --functions");
    assert_eq!(results["version"], 1);
    assert!(ratio(&results, 1, "instructions") < 0.6 && ratio(&results, 2, "instructions") < 0.6);
    assert!(ratio(&results, 1, "compile-time") > 0.0 && ratio(&results, 1, "size") > 0.0);
    assert_eq!(results["programs"][0]["cells"][1]["functions"][0]["name"], "probe");
}

#[test]
fn a_wrong_build_fails_the_run_before_any_count() {
    let project = Project::new();
    project.fails("compare O2 'O2 -DWRONG' -p sum.toml", "sum under O2 -DWRONG: output mismatch");
    project.fails("compare O2 'O2 -DCRASH' -p sum.toml", "SIGABRT");
    project.fails("compare O2 'O2 -DHANG' -p sum.toml --timeout 1", "stopped after 1 s");
    assert_eq!(project.cached("counts"), 0);
}

#[test]
fn unstable_output_is_told_from_a_mismatch_and_can_be_filtered() {
    let (project, command) = (Project::new(), "compare O1 O0 -p sum.toml -m size");
    project.write("sum.toml", format!("{MANIFEST}flags = '-DPID'"));
    project.fails(command, "changes from run to run");
    project.write("sum.toml", format!("{MANIFEST}flags = '-DPID'\ncompare = '^sum'"));
    project.succeeds(command);
    project.fails("compare O1 'O1 -DWRONG' -p sum.toml", "output mismatch");
    project.write("sum.toml", format!("{MANIFEST}compare = '^total'"));
    project.fails(command, "no line of the output matches");
}

#[test]
fn the_cache_follows_contents() {
    let (project, arguments) = (Project::new(), "O2 'O2 -DUNUSED' -p sum.toml");
    let first = project.compare(arguments);
    assert_eq!(ratio(&first, 1, "instructions"), 1.0);
    assert_eq!((project.cached("objects"), project.cached("counts")), (2, 1));
    assert_eq!(project.compare(arguments), first);
    project.write("scale.h", "#define SCALE 3\n");
    project.compare(arguments);
    assert_eq!((project.cached("objects"), project.cached("counts")), (4, 2));
}

#[test]
fn concurrent_runs_share_one_cache() {
    let project = Project::new();
    let run = || project.succeeds("compare O1 O2 -p sum.toml -m size,compile-time");
    let outputs = std::thread::scope(|scope| {
        [(); 3].map(|()| scope.spawn(run)).map(|run| run.join().unwrap())
    });
    assert!(outputs.iter().all(|output| *output == outputs[0]));
}

#[test]
fn timing_varies_the_layout_and_has_a_control() {
    let project = Project::new();
    let results = project.compare("O2 'O2 -DUNUSED' O2+thinlto -p sum.toml -m time --layouts 3");
    let program = &results["programs"][0];
    for cell in [&program["cells"][1], &program["cells"][2], &program["control"]] {
        assert_eq!(cell["samples"].as_array().unwrap().len(), 3);
        let interval = &cell["ratios"]["time"]["interval"];
        assert!(interval[0].as_f64() <= interval[1].as_f64() && interval[0].is_f64());
    }
    assert_eq!(program["cells"][1]["ratios"]["time"]["within_noise"], true);
    assert_eq!(project.cached("binaries"), 3 + 4 * 3);
}

#[test]
fn pgo_and_lto_change_the_binary() {
    let project = Project::new();
    let results = project.compare("O2 O2+pgo O2+lto -p sum.toml -m size");
    assert_eq!(project.cached("profiles"), 1);
    assert!(ratio(&results, 1, "size") != 1.0 && ratio(&results, 2, "size") != 1.0);
}

#[test]
fn a_build_command_gets_the_configuration_whatever_its_makefile_says() {
    let project = Project::new();
    project.write("Makefile", "CC = gcc\nCFLAGS = -O1 -g\nsum: sum.o\n");
    project.write("count", "50000");
    // Objects left by the user's own build must not be measured.
    assert_cmd::Command::new("make").current_dir(project.path("")).assert().success();
    let results = project.compare("O0 O2 --build make --run './sum $(cat count)'");
    assert!(ratio(&results, 1, "instructions") < 0.8);
    project.fails("compare O2 'O2 -DWRONG' --build make --run ./sum", "output mismatch");
}

#[test]
fn a_rust_program_is_built_by_rustc_or_left_out() {
    let project = Project::new();
    project.write("count.rs", r#"fn main() { println!("{}", (0..99_999u64).sum::<u64>()); }"#);
    project.write("count.toml", "version = 1\nsources = 'count.rs'");
    assert!(ratio(&project.compare("O0 O2 -p count.toml"), 1, "instructions") < 0.5);
    let output = project.succeeds("compare O2 'O2 -fwrapv' -p count.toml,sum.toml -m size");
    assert_has(&output, "Left out count: rustc has no `-fwrapv`");
}

#[test]
fn the_built_in_suite_needs_no_checkout() {
    let project = Project::new();
    let listing = project.succeeds("list");
    assert_eq!(
        listing.lines().filter(|line| line.starts_with("  ")).count(),
        14 + 12 + 22 + 10 + 24 + 213
    );
    let results = project.compare("O2 O0 -p load-past-unrelated-store");
    assert_eq!(results["programs"][0]["cells"][1]["outcome"]["verdict"], "slower");
    project.succeeds("export-ir ../ir -p zlib --stage sroa");
    assert!(std::fs::read(project.path("../ir/sroa/zlib.bc")).unwrap().starts_with(b"BC"));
}

#[test]
fn reports_keep_names_as_text() {
    let project = Project::new();
    project.write("sum.toml", format!("{MANIFEST}name = '<img src=x>|&'"));
    project.compare("O1 'O2 name=<script>' -p sum.toml -m size");
    project.succeeds("report ../results.json --html ../r.html --svg ../r.svg --markdown ../r.md");
    for page in ["r.html", "r.svg"].map(|name| project.read_output(name)) {
        assert!(!page.contains("<img") && !page.contains("<script"));
        assert_has(&page, "&#60;img src=x&#62;|&#38;");
        assert_has(&page, "<circle");
    }
    assert_has(&project.read_output("r.md"), r"| \<img src=x\>\|\& |");
    project.write("newer.json", r#"{"version": 2}"#);
    project.fails("report newer.json", "its version is 2");
}

#[test]
fn the_cxx_driver_is_found_however_the_compiler_is_installed() {
    let project = Project::new();
    project.write("main.cpp", "#include <iostream>\nint main() { std::cout << 1; }\n");
    project.write("main.toml", "version = 1\nsources = [\"main.cpp\"]\n");
    let folder = project.path("g++-tools");
    std::fs::create_dir(&folder).unwrap();
    for name in ["clang-22", "gcc", "g++"] {
        std::os::unix::fs::symlink(format!("/usr/bin/{name}"), folder.join(name)).unwrap();
    }
    project
        .succeeds("compare './g++-tools/clang-22 -O1' './g++-tools/g++ -O1' -p main.toml -m size");
    std::fs::remove_file(folder.join("g++")).unwrap();
    project.fails("compare O1 './g++-tools/gcc -O1' -p main.toml", "cannot find the C++ compiler");
}

#[test]
fn a_cached_build_is_timed_as_a_new_file() {
    let project = Project::new();
    let run = "run = '{binary}; echo {binary} >> ../timed'";
    project.write("sum.toml", format!("{MANIFEST}{run}"));
    let timed = || {
        project.compare("O2 O1 -p sum.toml -m time --layouts 3 --repeats 1");
        project.read_output("timed").lines().last().unwrap().to_owned()
    };
    let (first, second) = (timed(), timed());
    assert_ne!(first, second);
    assert!(!std::path::Path::new(&second).exists());
}

#[test]
fn builds_that_are_timed_together_share_one_core() {
    let project = Project::new();
    let run = "run = '{binary}; grep Cpus_allowed_list /proc/self/status >> ../cores'";
    project.write("sum.toml", format!("{MANIFEST}{run}"));
    let results = project.compare("O2 O1 -p sum.toml -m time --layouts 3 --repeats 1 --together");
    assert_eq!(results["programs"][0]["control"]["samples"].as_array().unwrap().len(), 3);

    let log = project.read_output("cores");
    let cores: Vec<_> = log.lines().map(|line| line.split('\t').nth(1).unwrap()).collect();
    for round in cores[cores.len() - 9..].chunks(3) {
        assert!(round[0].parse::<u32>().is_ok() && round == [round[0]; 3], "{log}");
    }
}

#[test]
fn allocations_are_counted() {
    let project = Project::new();
    let body =
        "for (int i = 0; i < BLOCKS; i++) { void *volatile block = malloc(8); free(block); }";
    project.write("sum.c", format!("#include <stdlib.h>\nint main(void) {{ {body} }}"));
    let results = project.compare("'O2 -DBLOCKS=40' 'O2 -DBLOCKS=10' -p sum.toml -m allocations");
    assert_eq!(results["programs"][0]["cells"][0]["values"]["allocations"], 40.0);
    assert_eq!(ratio(&results, 1, "allocations"), 0.25);
}
