//! Files that version 0.1.0 wrote or read. `released/results.*` are its own output: do not write them anew.

mod common;

use common::{Project, ratio};
use serde_json::Value;

#[test]
fn a_released_result_file_opens_whole() {
    let (project, saved) = (Project::new(), include_str!("released/results.json"));
    project.write("saved.json", saved);
    project.succeeds("report saved.json --json ../again.json --markdown ../again.md");
    assert_eq!(project.read_output("again.md"), include_str!("released/results.md"));
    let mut again: Value = serde_json::from_str(&project.read_output("again.json")).unwrap();
    assert_eq!(again.as_object_mut().unwrap().remove("timing"), Some(Value::Null));
    assert_eq!(again, serde_json::from_str::<Value>(saved).unwrap());
}

#[test]
fn a_released_manifest_still_runs() {
    let project = Project::new();
    project.write("saved.toml", include_str!("released/manifest.toml"));
    let results = project.compare("O0 Os -p saved.toml -m size");
    assert_eq!(results["programs"][0]["name"], "saved");
    assert!(ratio(&results, 1, "size") < 1.0);
}
