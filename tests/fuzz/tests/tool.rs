//! The tool on LLVM's own passes, whose behaviour is known.

use assert_cmd::Command;
use dde_fuzz::check::module_text;
use dde_fuzz::generate;
use dde_fuzz::scale::Shape;
use dde_fuzz::tools::{Toolchain, output};
use dde_tests::MAJOR;

fn dde_fuzz(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dde-fuzz"));
    command.env_remove("DDE_PLUGIN").args(arguments.split(' ')).args(["--llvm", &MAJOR]);
    command
}

#[test]
fn passes_that_are_right_raise_no_alarm() {
    dde_fuzz("ir -n 500 -p gvn -p dse -p sink -p sroa -p adce -p loop-mssa(licm)")
        .assert()
        .success();
}

#[test]
fn a_failure_is_reduced_saved_and_found_again() {
    let out = tempfile::tempdir().unwrap();
    // It puts values in memory, which makes paths longer.
    dde_fuzz("ir -n 3 -p reg2mem --no-longer-path").arg("--out").arg(out.path()).assert().code(1);
    let saved = out.path().read_dir().unwrap().next().unwrap().unwrap().path();
    let text = std::fs::read_to_string(&saved).unwrap();
    let function = text.rsplit("\ndefine").next().unwrap();
    assert!(text.starts_with("; LongerPath of reg2mem") && function.lines().count() < 15, "{text}");
    dde_fuzz("check -p reg2mem --no-longer-path").arg(&saved).assert().code(1);
    dde_fuzz("check -p reg2mem").arg(&saved).assert().success();
}

#[test]
fn a_crash_is_traced_to_one_function() {
    let out = tempfile::tempdir().unwrap();
    let run = dde_fuzz("ir -n 8 -p trigger-verifier-error --no-reduce")
        .arg("--out")
        .arg(out.path())
        .assert()
        .code(1);
    assert!(
        String::from_utf8_lossy(&run.get_output().stdout)
            .contains("Crash of trigger-verifier-error at seed 0")
    );
}

#[test]
fn a_mistake_is_not_reported_as_a_failure_of_a_pass() {
    for (arguments, complaint) in
        [("ir -p nonesuch", "nonesuch"), ("ir", "--plugin"), ("ir --plugin none.so", "none.so")]
    {
        let run = dde_fuzz(arguments).assert().code(2);
        assert!(String::from_utf8_lossy(&run.get_output().stderr).contains(complaint));
    }
}

#[test]
fn a_seed_gives_one_function() {
    let text = |seed| module_text([&generate::function(seed)]);
    assert!((0..100).all(|seed| text(seed) == text(seed) && text(seed) != text(seed + 1)));
}

#[test]
fn every_shape_is_valid() {
    let toolchain = Toolchain { plugin: None, llvm: MAJOR.parse().unwrap() };
    for shape in <Shape as clap::ValueEnum>::value_variants() {
        output(&mut toolchain.opt("verify", 10), &shape.module(3)).unwrap();
    }
}
