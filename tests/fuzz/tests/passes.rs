//! A quick, seeded share of each campaign, and the promises that every pass makes. The pass table
//! drives them all.

use assert_cmd::Command;
use dde_fuzz::check::module_text;
use dde_fuzz::culprit::{find_change, reduce_crash, with_options};
use dde_fuzz::generate;
use dde_fuzz::ir::Module;
use dde_fuzz::mutate::List;
use dde_fuzz::scale::Shape;
use dde_fuzz::tools::{Toolchain, output};
use dde_tests::{MAJOR, PLUGIN, root};

const SECONDS: u64 = 300;

fn campaign(arguments: &str) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dde-fuzz"));
    command.current_dir(root()).args(arguments.split(' ')).args(["--llvm", &MAJOR, "--plugin"]);
    command.arg(&*PLUGIN).assert().success();
}

fn toolchain() -> Toolchain {
    Toolchain { plugin: Some(PLUGIN.clone()), llvm: MAJOR.parse().unwrap() }
}

fn pipelines() -> impl Iterator<Item = String> {
    let all = toolchain().variants(&[]).unwrap().into_iter().map(|variant| variant.pipeline);
    // A generated function calls nothing that has a body.
    all.filter(|pipeline| !pipeline.starts_with("dde-inline"))
}

fn transform(pipeline: &str, module: &str) -> String {
    let outcome = toolchain().transform(pipeline, module, SECONDS).unwrap();
    toolchain()
        .rejoin(outcome, SECONDS)
        .unwrap()
        .unwrap_or_else(|complaint| panic!("{pipeline}: {complaint}"))
}

/// Generated functions, as `opt` prints them.
fn sample() -> String {
    transform("verify", &module_text(&(0..300).map(generate::function).collect::<Vec<_>>()))
}

/// The names of the functions whose code differs.
fn changed(before: &str, after: &str) -> Vec<String> {
    let (before, after) = (Module::index(before), Module::index(after));
    // The parser drops the metadata that means nothing to the interpreter.
    let code = |module: &Module, index: usize| {
        (module.function(index).ok(), module.functions[index].1.matches("!unpredictable").count())
    };
    let differs = |&index: &usize| code(&before, index) != code(&after, index);
    (0..before.functions.len())
        .filter(differs)
        .map(|index| before.functions[index].0.into())
        .collect()
}

#[test]
fn generated_functions_keep_their_behaviour() {
    campaign("ir -n 1000");
}

#[test]
fn passes_are_deterministic_truthful_about_analyses_and_blind_to_debug_information() {
    campaign("ir --seed 1500 -n 100 --deterministic --analyses --debug-invariant");
}

/// The default pipeline is left out, since `instcombine` in its clean-up fails this check.
#[test]
fn no_debug_record_is_left_wrong() {
    let own = pipelines()
        .filter(|pipeline| !["dde", "dde<all>"].contains(&&**pipeline))
        .map(|pipeline| format!(" -p {pipeline}"));
    campaign(&format!("ir --seed 1600 -n 150 --debug-values{}", own.collect::<String>()));
}

#[test]
fn csmith_programs_keep_their_checksums() {
    campaign("csmith -n 10");
}

#[test]
fn llvm_stress_crashes_nothing() {
    campaign("stress -n 50");
}

#[test]
fn limit_and_only_narrow_every_pass() {
    let sample = sample();
    for pipeline in pipelines() {
        let with = |options: &str| {
            changed(&sample, &transform(&with_options(&pipeline, options), &sample))
        };
        let all = changed(&sample, &transform(&pipeline, &sample));
        assert!(all.len() >= 2, "the generator gives {pipeline} too little to do");
        let chosen = &all[all.len() - 2..];
        assert_eq!(with(&format!("only={}", chosen.join(":"))), chosen, "{pipeline}");
        assert!(with("limit=0").is_empty(), "{pipeline}");
        let first = with("limit=1");
        // In the default pipeline each pass has a limit of its own.
        assert!(
            first.contains(&all[0])
                && (first.len() == 1 || ["dde", "dde<all>"].contains(&&*pipeline)),
            "{pipeline}: {first:?}"
        );
    }
}

/// Bisecting and the work budget both stop a pass half way, and what it leaves must be right.
#[test]
fn a_pass_may_stop_anywhere() {
    let stopped = pipelines().map(|pipeline| {
        let limits = ["budget=1", "limit=7"].map(|options| with_options(&pipeline, options));
        format!(" -p {}", limits.join(","))
    });
    campaign(&format!("ir --seed 2000 -n 200{}", stopped.collect::<String>()));
}

#[test]
fn a_pass_without_budget_says_so() {
    let module = sample();
    for pipeline in pipelines() {
        let mut opt = toolchain().opt(&with_options(&pipeline, "budget=0"), SECONDS);
        let printed = output(opt.args(["-pass-remarks-output=-"]), &module).unwrap();
        assert!(printed.contains("OverBudget"), "{pipeline}");
    }
}

/// The stack is far smaller than a recursion over these functions would need.
#[test]
fn no_pass_recurses_on_the_depth_of_its_input() {
    const STACK_BYTES: u32 = 256 << 10;
    let module = Shape::Diamonds.module(1_500);
    for pipeline in pipelines() {
        let opt = toolchain().opt(&pipeline, SECONDS);
        let mut small_stack = std::process::Command::new(opt.get_program());
        small_stack
            .arg(format!("--stack={STACK_BYTES}"))
            .args(opt.get_args())
            .arg("-disable-output");
        output(&mut small_stack, &module)
            .unwrap_or_else(|complaint| panic!("{pipeline}: {complaint}"));
    }
}

#[test]
fn bisecting_finds_the_first_change_to_a_function() {
    let (sample, pipeline) = (sample(), pipelines().next().unwrap());
    let victim = changed(&sample, &transform(&pipeline, &sample)).pop().unwrap();
    let is_wrong = |code: &str| Ok(changed(&sample, code).contains(&victim));
    let found = find_change(&toolchain(), &pipeline, &sample, is_wrong).unwrap().unwrap();
    assert!(found.contains(&format!("only={victim};limit=1> is wrong")), "{found}");
}

#[test]
fn a_crash_is_reduced() {
    let module = "define i32 @f(i32 %x) {\n  %y = mul i32 %x, %x\n  ret i32 %y\n}\n";
    let reduced = reduce_crash(&toolchain(), "dde-panic", module).unwrap().unwrap();
    assert!(reduced.contains("define") && !reduced.contains("mul"), "{reduced}");
}

#[test]
fn every_mutant_still_applies() {
    const LEAST_MUTANTS: usize = 10;
    for path in List::all(root()).unwrap() {
        assert!(
            List::read(&path, root()).unwrap().mutants.len() >= LEAST_MUTANTS,
            "{}",
            path.display()
        );
    }
}
