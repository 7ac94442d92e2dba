//! Narrows a failure down to a function, to the passes that it needs there, and to a change.

use crate::trial::{Change, Setting, Trial};
use anyhow::Result;
use regex_lite::Regex;
use std::collections::BTreeSet;

/// The least number up to `bad` for which it fails, if it fails for that one and not for 0.
fn least(mut bad: usize, fails: impl Fn(usize) -> Result<bool>) -> Result<usize> {
    let mut good = 0;
    while good + 1 < bad {
        let middle = good.midpoint(bad);
        *(if fails(middle)? { &mut bad } else { &mut good }) = middle;
    }
    Ok(bad)
}

/// Gives what it has found, in words. `fails` says whether a build still has the failure.
pub fn narrow(failing: &Trial, fails: impl Fn(&Trial) -> Result<bool>) -> Result<String> {
    // A function's pattern leaves out what differs between builds: suffixes, and rustc's hash.
    let varying = Regex::new(r"17h[0-9a-f]{16}E.*|\.(llvm|slow)\b.*")?;
    let pattern = |change: &Change| varying.replace(&change.function, "*").into_owned();
    let changes = failing.changes()?;
    let functions = Vec::from_iter(BTreeSet::from_iter(changes.iter().map(pattern)));

    let trial = |functions: &[String], left_out: &str, limit| {
        let allowed: String =
            functions.iter().map(|name| format!("fun:{name}=sanitize\n")).collect();
        let (passes, ignored) =
            (failing.variant.passes(limit), format!("fun:*\n{allowed}{left_out}"));
        Trial { setting: Some(Setting { passes, ignored }), ..*failing }
    };
    let still_fails =
        |trial: Trial| fails(&trial).and_then(|fails| trial.discard().map(|()| fails));
    if still_fails(trial(&[], "", None))? {
        return Ok("It fails even if the plugin changes no function.".into());
    }

    if !still_fails(trial(&functions, "", None))? {
        return Ok(
            "An ignore list hides it, so it needs a change to a whole file: try dde<no-dde-bind>."
                .into(),
        );
    }

    let count = least(functions.len(), |count| still_fails(trial(&functions[..count], "", None)))?;
    let (culprit, alone) = (&functions[count - 1], &functions[count - 1..count]);
    let needed = if still_fails(trial(alone, "", None))? { alone } else { &functions[..count] };

    let mut left_out = String::new();
    let own = changes.iter().filter(|change| pattern(change) == *culprit);
    for pass in BTreeSet::from_iter(own.map(|change| &change.pass)) {
        let more = format!("{left_out}[{pass}]\nfun:{culprit}\n");
        if still_fails(trial(needed, &more, None))? {
            left_out = more;
        }
    }

    let limited = |limit| trial(needed, &left_out, Some(limit));
    let most = trial(needed, &left_out, None).changes()?.len();
    let limit = least(most, |limit| still_fails(limited(limit)))?;
    let (bad, mut good) = (limited(limit), limited(limit.saturating_sub(1)).changes()?);
    let mut account = format!("The function is {culprit}, and the change is:\n");
    for change in bad.changes()? {
        match good.iter().position(|known| known.pass == change.pass && known.place == change.place)
        {
            Some(at) => _ = good.swap_remove(at),
            None => account += &format!("  {}: {} [{}]\n", change.place, change.text, change.pass),
        }
    }
    let Setting { passes, ignored } = bad.setting.expect("it has the plugin");
    Ok(format!(
        "{account}To see it, build with DDE_PASSES='{passes}' and this DDE_IGNORELIST:\n{ignored}"
    ))
}
