//! A quick, seeded share of the campaigns on C, C++ and Rust, and tests of how they judge.

mod common;

use std::path::Path;

use common::{dde_fuzz, percent_changed};
use dde_fuzz::{compiled, matrix, programs};
use dde_tests::MAJOR;

/// These move whatever they may, where the default pipeline also asks whether it pays.
const EAGER: &str = "lcm<no-cost;late>,ddpde<textbook>,dde-adce";
/// Wrong on purpose: it turns every `invoke` into a call, so that no exception is caught.
const WRONG: &str = "lower-invoke";

fn saved_failure(folder: &Path) -> std::path::PathBuf {
    let mut paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.find(|path| path.file_name().unwrap().to_string_lossy().starts_with(WRONG)).unwrap()
}

#[test]
fn cells_of_the_matrix_keep_their_behaviour() {
    assert!(percent_changed(&format!("matrix -n 750 -p dde<all> -p {EAGER}")) >= 20);
}

#[test]
fn generated_programs_keep_their_behaviour() {
    assert!(percent_changed(&format!("programs -n 140 -p dde<all> -p {EAGER}")) >= 50);
}

#[test]
fn generated_helpers_keep_their_behaviour_when_inlined() {
    assert!(
        percent_changed(
            "programs -n 140 -p dde-inline<no-cost;new-branches> -p dde-inline<no-cost;new-branches>,dde"
        ) >= 2
    );
}

#[test]
fn programs_with_containers_keep_their_behaviour() {
    assert!(percent_changed("programs --language libstdc++ -n 80 -p dde<all>") >= 20);
}

#[test]
fn rust_programs_keep_their_behaviour() {
    if compiled::rustc_suits(MAJOR.parse().unwrap()).unwrap() {
        assert!(percent_changed("programs --language rust -n 120 -p dde<all>") >= 5);
    }
}

#[test]
fn no_access_is_moved_out_of_a_lifetime() {
    dde_fuzz("matrix --seed 750 -n 250 --sanitize address").assert().success();
    dde_fuzz("programs --seed 250 -n 36 --sanitize address").assert().success();
}

#[test]
fn no_access_is_moved_into_a_race() {
    dde_fuzz("matrix --seed 1000 -n 500 --sanitize thread").assert().success();
    dde_fuzz("programs --seed 310 -n 70 --sanitize thread").assert().success();
}

#[test]
fn a_wrong_program_is_reduced_saved_and_found_again() {
    let catches = |seed: &u64| {
        let text = programs::program(*seed).text;
        text.contains("try {") && !text.contains("if (c")
    };
    let seed = (0..).find(catches).unwrap();
    let out = tempfile::tempdir().unwrap();
    let mut campaign = dde_fuzz(&format!("programs --seed {seed} -n 1 -p {WRONG}"));
    campaign.arg("--out").arg(out.path()).assert().code(1);
    let saved = saved_failure(out.path());
    let statements = |text: &str| text.matches(';').count();
    let reduced = std::fs::read_to_string(&saved).unwrap();
    assert!(statements(&reduced) < statements(&programs::program(seed).text), "{reduced}");
    dde_fuzz(&format!("replay -p {WRONG}")).arg(&saved).assert().code(1);
    dde_fuzz("replay -p verify").arg(&saved).assert().success();
}

#[test]
fn a_failure_of_the_compiler_is_traced_to_a_cell() {
    let out = tempfile::tempdir().unwrap();
    let run = dde_fuzz("matrix -n 2 -p dde-panic").arg("--out").arg(out.path()).assert().code(1);
    assert!(String::from_utf8_lossy(&run.get_output().stdout).contains("the compiler fails"));
}

#[test]
fn a_mistake_is_not_reported_as_a_wrong_program() {
    for mistake in ["matrix --matching nonesuch", "programs -p nonesuch", "replay Cargo.toml"] {
        dde_fuzz(mistake).assert().code(2);
    }
}

#[test]
fn a_seed_gives_one_program() {
    let text = |seed| programs::program(seed).text;
    assert!((0..100).all(|seed| text(seed) == text(seed) && text(seed) != text(seed + 2)));
}

#[test]
fn a_name_gives_one_cell() {
    let mut names: Vec<_> = matrix::cells(&[]).unwrap().into_iter().map(|cell| cell.name).collect();
    names.sort();
    assert!(names.windows(2).all(|pair| pair[0] != pair[1]));
}
