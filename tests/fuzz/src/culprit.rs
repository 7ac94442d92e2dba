//! Narrows down a failure on a module that our own generator did not write.
//!
//! A crash goes to `llvm-reduce`. A wrong result cannot, since the reducer would soon bring in
//! undefined behaviour; it is bisected to one change in one function with `only=` and `limit=`.

use std::os::unix::fs::PermissionsExt;

use anyhow::Result;

use crate::campaign::commented;
use crate::ir::Module;
use crate::tools::{Toolchain, output, pipe};

const OPT_SECONDS: u64 = 10;
const REDUCE_SECONDS: u64 = 300;
/// No function of a test program gets more changes than this.
const MOST_CHANGES: u32 = 1 << 16;

/// A small module on which `opt` fails with this pipeline, if it fails on `module`.
pub fn reduce_crash(toolchain: &Toolchain, pipeline: &str, module: &str) -> Result<Option<String>> {
    let Err(complaint) = toolchain.transform(pipeline, module, OPT_SECONDS)? else {
        return Ok(None);
    };
    let scratch = tempfile::tempdir()?;
    let [input, test, reduced] =
        ["input.ll", "test.sh", "reduced.ll"].map(|name| scratch.path().join(name));
    let opt = toolchain.opt(&format!("function({pipeline})"), OPT_SECONDS);
    let words = std::iter::once(opt.get_program()).chain(opt.get_args());
    let words: Vec<String> =
        words.map(|word| format!("'{}'", word.to_string_lossy().replace('\'', r"'\''"))).collect();
    let script = format!("#!/bin/sh\n! {} -verify-each \"$1\" >/dev/null 2>&1\n", words.join(" "));
    std::fs::write(&test, script)?;
    std::fs::set_permissions(&test, std::fs::Permissions::from_mode(0o700))?;
    std::fs::write(&input, module)?;

    let mut reduce = toolchain.tool("llvm-reduce", REDUCE_SECONDS);
    // If the reducer gives up half way, what it has written is still of use.
    let _ = pipe(reduce.arg("--test").arg(test).arg(input).arg("-o").arg(&reduced), "")?;
    let text = std::fs::read_to_string(reduced).unwrap_or_else(|_| module.into());
    Ok(Some(commented(";", &format!("{pipeline} fails: {complaint}")) + &text))
}

/// One pass, given more options.
pub fn with_options(pass: &str, options: &str) -> String {
    match pass.strip_suffix('>') {
        Some(open) => format!("{open};{options}>"),
        None => format!("{pass}<{options}>"),
    }
}

/// The function that `pass` makes wrong, as it is just before the wrong change, with the result
/// of that change in a comment.
pub fn find_change(
    toolchain: &Toolchain,
    pass: &str,
    module: &str,
    is_wrong: impl Fn(&str) -> Result<bool>,
) -> Result<Option<String>> {
    for (index, (name, _)) in Module::index(module).functions.into_iter().enumerate() {
        let limited = |limit: u32| with_options(pass, &format!("only={name};limit={limit}"));
        let result = |limit: u32| toolchain.transform(&limited(limit), module, OPT_SECONDS);
        let goes_wrong = |limit: u32| result(limit)?.map_or(Ok(false), |code| is_wrong(&code));
        if !goes_wrong(MOST_CHANGES)? {
            continue;
        }
        let (mut good, mut bad) = (0, MOST_CHANGES);
        while good + 1 < bad {
            let middle = good.midpoint(bad);
            *(if goes_wrong(middle)? { &mut bad } else { &mut good }) = middle;
        }
        let (Ok(before), Ok(after)) = (result(good)?, result(bad)?) else { break };
        let before = output(
            toolchain.tool("llvm-extract", OPT_SECONDS).args(["-S", "--func", name]),
            &before,
        )?;
        let after = Module::index(&after).functions[index].1;
        let account = format!(
            "{} is right and {} is wrong. It gives:\n{after}\n}}",
            limited(good),
            limited(bad)
        );
        return Ok(Some(commented(";", &account) + &before));
    }
    Ok(None)
}
