//! The set `kernels`, and the worst ratio that stands beside a mean.

mod common;

use common::{MANIFEST, Project, assert_has};
use serde_json::Value;

fn names(results: &Value) -> Vec<&str> {
    let programs = results["programs"].as_array().unwrap();
    programs.iter().map(|program| program["name"].as_str().unwrap()).collect()
}

#[test]
fn every_listed_kernel_runs_and_a_family_is_built_once() {
    let project = Project::new();
    let results = project.compare("O2 O1 -p kernels -m size");
    let list = project.succeeds("list");
    let listed = list.lines().skip_while(|line| *line != "Kernels").skip(1);
    let listed: Vec<_> = listed.take_while(|line| !line.is_empty()).map(str::trim).collect();
    assert_eq!(names(&results), listed);

    let families = listed.chunk_by(|a, b| a.split('/').next() == b.split('/').next()).count();
    assert_eq!(project.cached("binaries"), 2 * families);
}

#[test]
fn kernels_are_chosen_by_name_and_every_report_has_the_worst() {
    let project = Project::new();
    let results = project
        .compare("O2 O0 -p top_k,selecting/index_of_max/sorted -m instructions --markdown ../r.md");
    let chosen = names(&results);
    assert_eq!(
        chosen,
        ["selecting/top_k/random", "selecting/top_k/sorted", "selecting/index_of_max/sorted"]
    );

    let ratio = |row: usize| {
        results["programs"][row]["cells"][1]["ratios"]["instructions"]["value"].as_f64().unwrap()
    };
    let highest = (0..chosen.len()).max_by(|&a, &b| ratio(a).total_cmp(&ratio(b))).unwrap();
    let worst = &results["means"][0]["cells"][1]["worst"]["instructions"];
    assert_eq!(worst["program"], chosen[highest]);
    assert_eq!(worst["ratio"]["value"], ratio(highest));

    let text = project.succeeds("report ../results.json --html ../r.html");
    let (markdown, html) = (project.read_output("r.md"), project.read_output("r.html"));
    assert_has(&markdown, &format!("| worst | - | {:.4} |", ratio(highest)));
    for report in [text, markdown, html] {
        assert_has(&report, &format!("The worst in instructions under O0 is {}.", chosen[highest]));
    }
}

#[test]
fn a_kernel_that_computes_something_else_fails_the_comparison() {
    Project::new().fails("compare O2 'O2 -Dfmin=fmax' -p time_warping/random", "output mismatch");
}

#[test]
fn any_timing_of_several_programs_has_a_worst_and_so_has_its_control() {
    let project = Project::new();
    project.write("other.toml", MANIFEST);
    let results = project
        .compare("O2 O1 -p sum.toml,other.toml -m time --layouts 3 --repeats 1 --markdown ../r.md");
    let mean = &results["means"][0];
    for cell in [&mean["cells"][1], &mean["control"]] {
        assert!(names(&results).contains(&cell["worst"]["time"]["program"].as_str().unwrap()));
    }
    assert_has(&project.read_output("r.md"), "The worst in time under O1 is ");
}
