//! What can be learnt from the assembly of any target without running it.

use std::collections::{BTreeMap, BTreeSet};

/// Ends of instructions and symbols that switch a mode, guard a stack or trace a call. Inlining and
/// splitting may move them to another function, but may not lose them.
const LANDMARKS: [&str; 6] =
    ["smstart", "stack_chk_fail", "security_check_cookie", "morestack", "mcount", "func_enter"];

fn words(line: &str) -> impl Iterator<Item = &str> {
    let words = line.split(|c: char| !c.is_alphanumeric() && !"_.".contains(c));
    words.map(|word| word.trim_start_matches(".L")).filter(|word| !word.is_empty())
}

/// The words in the code of each generated function.
fn functions(assembly: &str) -> BTreeMap<&str, BTreeSet<&str>> {
    let (mut functions, mut current) = (BTreeMap::<_, BTreeSet<_>>::new(), "");
    for line in assembly.lines() {
        let label = line.split_once(':').map_or("", |(label, _)| label);
        let name = label.trim_start_matches('_');
        if ["work_", "twin_", "callee_", "hook_", "OUTLINED"].iter().any(|it| name.starts_with(it))
        {
            current = words(label).next().unwrap_or(label);
        } else if line.trim_start().starts_with(char::is_alphabetic) && !current.is_empty() {
            functions.entry(current).or_default().extend(words(line));
        }
    }
    functions
}

/// Which landmarks each unit reaches, in its own code or in that of the functions that it names.
pub fn facts(assembly: &str) -> Vec<String> {
    let (functions, mut facts) = (functions(assembly), Vec::new());
    for &root in functions.keys().filter(|name| name.contains("work_") && !name.contains('.')) {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![root]);
        while let Some(word) = pending.pop() {
            if reached.insert(word) {
                pending.extend(functions.get(word).into_iter().flatten());
            }
        }
        let found = LANDMARKS.iter().filter(|&end| reached.iter().any(|word| word.ends_with(end)));
        facts.extend(found.map(|landmark| format!("{root} reaches {landmark}")));
    }
    facts
}
