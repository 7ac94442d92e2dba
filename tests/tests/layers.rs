//! The plugin's layers import only downward, and each keeps its own secrets.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use dde_tests::root;
use walkdir::WalkDir;

/// From the top down.
const LAYERS: [&str; 8] =
    ["driver", "passes", "pass", "memory", "cost", "edit", "analysis", "llvm"];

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
        assert!(!code.replace("\"unsafe-", "").contains("unsafe"), "{path:?}");
        assert!(path[0] == "memory" || !code.contains("MemoryAnalyses"), "{path:?}");
    }
}

type Module = Vec<String>;

/// The paths that a `use` tree names.
fn paths_in(tree: &str) -> Vec<Module> {
    let words = |text: &str| -> Module {
        let first_words = text.split("::").filter_map(|part| part.split_whitespace().next());
        first_words.map(str::to_owned).collect()
    };
    let Some((head, list)) = tree.split_once('{') else { return vec![words(tree)] };
    let mut depth = 0;
    let members = list[..list.rfind('}').unwrap()].split(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ',' && depth == 0
    });
    let tails = members.filter(|it| !it.trim().is_empty()).flat_map(paths_in);
    tails.map(|tail| [words(head), tail].concat()).collect()
}

/// What a file imports, from the crate's root, and whether it only hands that on.
fn imports(module: &Module, code: &str) -> Vec<(Module, bool)> {
    let statement = regex_lite::Regex::new(r"(?m)^(pub\S* )?use ([^;]+);").unwrap();
    let absolute = |path: Module| {
        let ups = path.iter().take_while(|word| *word == "super").count();
        let start = if path[0] == "crate" { &[] } else { &module[..module.len() - ups] };
        let rest = path.iter().filter(|word| !["crate", "super", "self"].contains(&word.as_str()));
        start.iter().chain(rest).cloned().collect()
    };
    let found = statement.captures_iter(code).flat_map(|it| {
        paths_in(&it[2]).into_iter().map(move |path| (absolute(path), it.get(1).is_some()))
    });
    found.collect()
}

#[test]
fn no_two_files_import_each_other() {
    let module_of = |path: Module| -> Module {
        let words = path.iter().map(|part| part.trim_end_matches(".rs").to_owned());
        words.filter(|word| word != "mod" && word != "lib").collect()
    };
    let files: BTreeMap<Module, Vec<(Module, bool)>> = (sources().into_iter())
        .map(|(path, code)| (module_of(path.clone()), imports(&module_of(path), &code)))
        .collect();
    // The file that defines a name, past those that hand it on.
    let home = |path: &Module| {
        let mut path = path.clone();
        loop {
            let length = (0..=path.len()).rfind(|&it| files.contains_key(&path[..it])).unwrap();
            let handed_on = files[&path[..length]].iter().filter(|(_, is_public)| *is_public);
            match handed_on.map(|it| &it.0).find(|it| it.last() == path.get(length) && **it != path)
            {
                Some(source) => path = source.clone(),
                None => return path[..length].to_vec(),
            }
        }
    };
    let edges: BTreeSet<(Module, Module)> = (files.iter())
        .flat_map(|(file, all)| all.iter().filter(|it| !it.1).map(|it| (file.clone(), home(&it.0))))
        .collect();
    let mutual = edges.iter().filter(|(a, b)| a < b && edges.contains(&(b.clone(), a.clone())));
    let pairs: Vec<String> = mutual.map(|(a, b)| a.join("/") + " and " + &b.join("/")).collect();
    assert!(pairs.is_empty(), "these import each other:\n{}", pairs.join("\n"));
}
