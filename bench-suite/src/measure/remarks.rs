//! Reads the plugin's remarks from LLVM's optimisation records.

use super::{count::without_unique_suffix, demangled};
use crate::results::Remark;
use anyhow::{Context, Result};
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use yaml_rust2::{Yaml, YamlLoader};

/// The remarks of each function, each once: changes, then what was blocked, then the guesses.
pub fn read(records: &[PathBuf]) -> Result<BTreeMap<String, Vec<Remark>>> {
    let mut remarks: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for path in records {
        let text = String::from_utf8_lossy(&std::fs::read(path)?).into_owned();
        for (function, remark) in parse(&text).with_context(|| format!("in {}", path.display()))? {
            remarks.entry(function).or_default().push(remark);
        }
    }
    for list in remarks.values_mut() {
        let mut seen = HashSet::new();
        list.retain(|remark| seen.insert(remark.clone()));
        list.sort_by_key(|remark| (remark.kind != "Passed", remark.kind != "Missed"));
    }
    Ok(remarks)
}

fn parse(text: &str) -> Result<Vec<(String, Remark)>> {
    let mut remarks = Vec::new();
    // Each document starts with `--- !KIND`, a tag that the YAML loader would drop.
    for document in format!("\n{text}").split("\n--- !").skip(1) {
        let (kind, body) = document.split_once('\n').unwrap_or_default();
        if !body.lines().next().is_some_and(|pass| pass.contains("dde")) {
            continue;
        }
        let Some(fields) = YamlLoader::load_from_str(body)?.into_iter().next() else { continue };
        let arguments = fields["Args"].as_vec().into_iter().flatten();
        let values = arguments.filter_map(|argument| argument.as_hash()?.values().next());
        let place = &fields["DebugLoc"];
        let file = place["File"].as_str().and_then(|file| Path::new(file).file_name());
        let remark = Remark {
            kind: kind.trim().to_owned(),
            pass: scalar(&fields["Pass"]),
            name: scalar(&fields["Name"]),
            place: file.map(|file| format!("{}:{}", file.display(), scalar(&place["Line"]))),
            text: values.map(scalar).collect(),
        };
        remarks.push((demangled(without_unique_suffix(&scalar(&fields["Function"]))), remark));
    }
    Ok(remarks)
}

fn scalar(value: &Yaml) -> String {
    match value {
        Yaml::String(text) | Yaml::Real(text) => text.clone(),
        Yaml::Integer(number) => number.to_string(),
        Yaml::Boolean(truth) => truth.to_string(),
        _ => String::new(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_plugins_remarks_are_read() {
        let records = "--- !Passed\nPass: licm\nName: Hoisted\nFunction: f\n...\n\
            --- !Missed\nPass: dde-pde\nName: Blocked\nDebugLoc: { File: 'src/a b.c', Line: 7, Column: 2 }\n\
            Function: _Z1fi\nArgs:\n  - String: 'kept a '\n  - Inst: load\n    DebugLoc: { File: a.c, Line: 1 }\n...\n";
        let [(function, remark)] = &super::parse(records).unwrap()[..] else {
            panic!("one remark")
        };
        assert_eq!(
            (&**function, &*remark.kind, &*remark.text),
            ("f(int)", "Missed", "kept a load")
        );
        assert_eq!(remark.place.as_deref(), Some("a b.c:7"));
    }
}
