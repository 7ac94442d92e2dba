//! A quick, seeded share of the campaigns on machine code, and tests of how they judge.

mod common;

use std::path::Path;

use common::{dde_fuzz, percent_changed};
use dde_fuzz::secrets;

/// Runs a campaign that must fail, and returns what it printed.
fn complaints(arguments: &str, out: &Path) -> String {
    let run = dde_fuzz(arguments).arg("--out").arg(out).assert().code(1);
    String::from_utf8_lossy(&run.get_output().stdout).into_owned()
}

#[test]
fn no_secret_reaches_a_new_branch() {
    assert!(percent_changed("secrets -n 500") >= 20);
}

#[test]
fn every_target_and_way_to_link_keeps_its_facts() {
    assert!(percent_changed("targets -n 40") >= 10);
}

#[test]
fn a_branch_on_a_secret_is_saved_and_found_again() {
    let (out, eager) = (tempfile::tempdir().unwrap(), "-p dde<new-branches>");
    let printed = complaints(&format!("secrets -n 100 --no-reduce {eager}"), out.path());
    assert!(printed.contains("depends on a secret"), "{printed}");
    let saved = printed.lines().nth(1).unwrap();
    dde_fuzz(&format!("secrets {eager}")).arg(saved).assert().code(1);
    dde_fuzz("secrets -p verify").arg(saved).assert().success();
}

#[test]
fn a_lost_fact_is_reported() {
    // It puts values in memory, and so makes calls of some jumps.
    let out = tempfile::tempdir().unwrap();
    let printed =
        complaints("targets --seed 67 -n 1 --no-reduce -p mergereturn,reg2mem", out.path());
    assert!(printed.contains("no longer true"), "{printed}");
}

#[test]
fn a_seed_gives_one_function() {
    let text = secrets::function;
    assert!((0..100).all(|seed| text(seed) == text(seed) && text(seed) != text(seed + 1)));
}
