//! The plugin's layers import only downward, and each keeps its own secrets.

use std::fs;

use dde_tests::root;
use walkdir::WalkDir;

/// From the top down.
const LAYERS: [&str; 7] = ["driver", "passes", "memory", "cost", "edit", "view", "llvm"];

/// Each source file of the plugin: its path under `src`, and its code without comments.
fn sources() -> Vec<(Vec<String>, String)> {
    let folder = root().join("plugin/src");
    let files = WalkDir::new(&folder).into_iter().map(Result::unwrap);
    let read = |path: &std::path::Path| {
        let parts =
            path.strip_prefix(&folder).unwrap().iter().map(|part| part.to_str().unwrap().into());
        let text = fs::read_to_string(path).unwrap();
        let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        (parts.collect(), code.collect::<Vec<_>>().join("\n"))
    };
    files.filter(|file| file.file_type().is_file()).map(|file| read(file.path())).collect()
}

/// The layers that code names, in a file so many modules below the crate's root.
fn layers_named(code: &str, depth: usize) -> Vec<&'static str> {
    let roots = ["crate::".to_owned(), "super::".repeat(depth)];
    let paths = roots.iter().flat_map(|root| code.split(root.as_str()).skip(1));
    let heads = paths.flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    let words =
        heads.map(|head| head.trim_start().split(|c: char| !c.is_alphanumeric()).next().unwrap());
    words.filter_map(|word| LAYERS.into_iter().find(|&layer| layer == word)).collect()
}

#[test]
fn every_form_of_import_is_seen() {
    let code = "use crate::{cost, edit::x}; crate::llvm::f(); use super::super::driver; use super::memory;";
    assert_eq!(layers_named(code, 2), ["cost", "edit", "llvm", "driver"]);
}

#[test]
fn imports_point_down() {
    let rank = |name: &str| LAYERS.iter().position(|&layer| layer == name);
    for (path, code) in sources().into_iter().filter(|(path, _)| path != &["lib.rs"]) {
        let own = rank(&path[0]).unwrap_or_else(|| panic!("{path:?} is in no layer"));
        let depth = path.len() - usize::from(path.last().unwrap() == "mod.rs");
        for layer in layers_named(&code, depth) {
            assert!(rank(layer).unwrap() >= own, "{path:?} imports {layer}");
        }
    }
}

#[test]
fn only_the_boundary_is_unsafe_and_only_the_model_holds_alias_analysis() {
    for (path, code) in sources().into_iter().filter(|(path, _)| path[0] != "llvm") {
        assert!(!code.contains("unsafe"), "{path:?}");
        assert!(path[0] == "memory" || !code.contains("MemoryAnalyses"), "{path:?}");
    }
}
