//! Comparisons and studies that load the plugin.

mod common;

use common::{PLUGIN, Project, assert_has, built, ratio};
use std::path::Path;

fn with_plugin(arguments: &str) -> String {
    format!("{arguments} -p sum.toml --plugin '{}'", PLUGIN.display())
}

#[test]
fn the_report_shows_a_gain_with_its_function_and_remarks() {
    let project = Project::new();
    let results = project.compare(&with_plugin("O2 O2+passes=ddpde --html ../report.html"));
    assert!(ratio(&results, 1, "instructions") < 1.0);
    let page = project.read_output("report.html");
    assert_has(&page, "Remarks on probe");
    assert_has(&page, "<li>sum.c:");
}

#[test]
fn passes_reach_the_compiler_and_the_linker() {
    let project = Project::new();
    for build in ["O2", "O2+thinlto", "O2+lto"] {
        project.fails(
            &with_plugin(&format!("compare O2 {build}+passes=no-such-pass")),
            "no-such-pass",
        );
    }
    let results = project.compare(&with_plugin("O2+thinlto O2+thinlto+passes=ddpde --remarks"));
    assert!(ratio(&results, 1, "instructions") < 1.0);
}

#[test]
fn an_installed_tool_finds_the_plugin_in_lib() {
    let project = Project::new();
    let (tool, plugin) = (project.path("../bin/dde-bench"), project.path("../lib/dde/libdde.so"));
    for (from, to) in [(Path::new(env!("CARGO_BIN_EXE_dde-bench")), &tool), (&PLUGIN, &plugin)] {
        // A copy made by this process could still be open, in another test's child, when it is run.
        assert_cmd::Command::new("install").arg("-D").args([from, to]).assert().success();
    }
    let mut command = assert_cmd::Command::new(tool);
    command.args(["compare", "-p", "sum.toml", "-m", "size", "--cache", "../cache"]);
    command.current_dir(project.path("")).env_remove("DDE_PLUGIN").assert().success();
    assert_eq!(project.cached("plugins"), 1);
}

#[test]
fn the_study_writes_a_table_and_a_plot_for_each_section() {
    let project = Project::new();
    project.succeeds(&with_plugin("study builds shares auto-init --out ../study"));
    for (section, line) in [
        ("builds", "| PGO | "),
        ("shares", "| no dde-ddpde | "),
        ("shares", "| with dde-combine | "),
        ("auto-init", "| without the plugin | "),
    ] {
        assert_has(&project.read_output(&format!("study/{section}.md")), line);
        assert_has(&project.read_output(&format!("study/{section}.svg")), "<circle");
    }
}

#[test]
fn the_pde_study_has_costs_and_rounds() {
    let project = Project::new();
    project.succeeds(&with_plugin("study-pde --stage sroa --out ../study"));
    let page = project.read_output("study/pde-sroa.md");
    assert_has(&page, "| Program | PDE | PDE\\*2 | PDE\\*3 | PDE\\*Inf | DDPDE |");
    let rounds = page.lines().rfind(|line| line.starts_with("| sum |")).unwrap();
    assert!(rounds.split('|').nth(2).unwrap().trim().parse::<u32>().unwrap() >= 1);
    assert_has(&project.read_output("study/pde-sroa.svg"), "optimisation cost");
}

#[test]
fn a_cargo_build_loads_the_plugin() {
    let project = Project::new();
    let package = "package = { name = 'count', edition = '2021' }\nbin = [{ name = 'count', path = 'count.rs' }]";
    project.write("Cargo.toml", package);
    project.write("count.rs", r#"fn main() { println!("{}", std::env::args().count()); }"#);
    let compare = |passes: &str| {
        let commands = "--build 'cargo build --release' --run target/release/count";
        format!("compare O2 O2+passes={passes} {commands} -m size --plugin '{}'", PLUGIN.display())
    };
    project.succeeds(&compare("ddpde"));
    project.fails(&compare("no-such-pass"), "no-such-pass");
}

#[test]
fn the_default_compiler_fits_the_plugin() {
    let project = Project::new();
    let older = std::env::var("DDE_PLUGIN_19").unwrap_or_else(|_| built("19"));
    for arguments in [format!("--plugin '{older}'"), format!("O2 \"O2+plugin='{older}'\"")] {
        let results = project.compare(&format!("{arguments} -p sum.toml -m size"));
        for configuration in results["configurations"].as_array().unwrap() {
            assert_has(configuration["compiler"].as_str().unwrap(), "clang version 19.");
        }
    }
}

#[test]
fn the_cases_that_were_won_are_still_won() {
    let cache = tempfile::tempdir().unwrap();
    assert_cmd::Command::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("../scripts/cases"))
        .env("DDE_PLUGIN", &*PLUGIN)
        .env("DDE_BENCH", env!("CARGO_BIN_EXE_dde-bench"))
        .env("DDE_BENCH_CACHE", cache.path())
        .assert()
        .success();
}

#[test]
fn a_folder_of_cases_is_judged_in_each_language() {
    let project = Project::new();
    let c = "int f(int n) { volatile int s = 0; for (int i = 0; i < LAST; i++) s += i; return n; }";
    let rust = "#[inline(never)] pub fn f(n: i32) -> i32 { for i in 0..LAST { std::hint::black_box(i); } n }";
    let c_driver = "int f(int); int main(void) { return f(0); }";
    let rust_driver = "fn main() { assert_eq!(case::f(0), 0) }";
    for (ending, code, driver) in
        [("c", c, c_driver), ("cpp", c, c_driver), ("rs", rust, rust_driver)]
    {
        std::fs::create_dir_all(project.path(&format!("mine/{ending}"))).unwrap();
        project.write(&format!("mine/{ending}/before.{ending}"), code.replace("LAST", "9000"));
        project.write(&format!("mine/{ending}/ideal.{ending}"), code.replace("LAST", "0"));
        project.write(&format!("mine/{ending}/main.{ending}"), driver);
    }
    let arguments = format!("O2 O2+dde -p mine --plugin '{}'", PLUGIN.display());
    let results = project.compare(&arguments);
    let cases = results["programs"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(cases.iter().map(|it| &it["name"])),
        ["mine/c", "mine/cpp", "mine/rs"]
    );
    for case in cases {
        let before = case["cells"][0]["values"]["instructions"].as_f64().unwrap();
        assert!(case["ideal"].as_f64().unwrap() + 9000.0 < before);
        assert_ne!(case["cells"][1]["outcome"]["verdict"], "won");
    }

    std::fs::remove_file(project.path("mine/rs/ideal.rs")).unwrap();
    project.fails(&format!("compare {arguments}"), "has no `ideal` file");
    project.fails("compare O2 O3 -p ../cache/counts", "holds no case");
}
