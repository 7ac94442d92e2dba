//! `pde` as the oracle of `ddpde<textbook>`: one run of the second must do what all the rounds of the
//! first do. `docs/passes/pde.md` explains the few kinds of function on which they differ.

use dde_fuzz::check::{Batch, Check, Fault, Properties, Verdict, module_text};
use dde_fuzz::generate;
use dde_fuzz::interpret::input::Input;
use dde_fuzz::tools::{Toolchain, Variant};
use dde_tests::{MAJOR, PLUGIN};

const FUNCTIONS: u64 = 400;
const INPUTS: u64 = 24;
const DEMAND_DRIVEN: &str = "ddpde<textbook>";

/// The share of functions in which `pipeline` leaves some path longer than `rival` does.
fn share_behind(pipeline: &str, rival: &str) -> f64 {
    let toolchain = &Toolchain { plugin: Some(PLUGIN.clone()), llvm: MAJOR.parse().unwrap() };
    let variant = &Variant { pipeline: pipeline.into(), no_longer_path: true };
    let properties = &Properties { no_longer_than: Some(rival.into()), ..Properties::default() };
    let drafts: Vec<_> = (0..FUNCTIONS).map(generate::function).collect();
    let inputs: Vec<Input> = (0..INPUTS).map(Input::new).collect();
    let batch = Batch::new(module_text(&drafts), &inputs).unwrap();
    let verdicts = Check { toolchain, variant, properties }.judge(&batch).unwrap().unwrap();
    let is_behind = |(seed, verdict): &(usize, &Verdict)| match verdict {
        Verdict::Fails(Fault::LongerThanRival, _) => true,
        Verdict::Refines { .. } | Verdict::Unchanged => false,
        other => panic!("{pipeline} at seed {seed}: {other:?}"),
    };
    verdicts.iter().enumerate().filter(is_behind).count() as f64 / FUNCTIONS as f64
}

#[test]
fn one_run_on_demand_matches_the_fixed_point() {
    let share = share_behind(DEMAND_DRIVEN, "pde");
    assert!(share <= 0.03, "{share}");
}

#[test]
fn the_fixed_point_matches_one_run_on_demand() {
    let share = share_behind("pde", DEMAND_DRIVEN);
    assert!(share <= 0.01, "{share}");
}

/// Without this, the others could pass on functions that have no second-order effects.
#[test]
fn one_round_falls_far_short() {
    let share = share_behind("pde<rounds=1>", DEMAND_DRIVEN);
    assert!(share >= 0.5, "{share}");
}
