//! Cases: a wasteful function, its ideal form and a driver, in C, C++ or Rust.

use crate::manifest::{Run, RustLibrary};
use crate::process::text;
use crate::program::{Group, Program, Recipe, Sources};
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};

const ENDINGS: [&str; 3] = ["c", "cpp", "rs"];

/// The case whose files are in the folder, if it holds one.
pub fn load(name: String, here: PathBuf, built_in: bool) -> Option<Program> {
    Some(Program {
        name,
        group: Group::Case,
        built_in,
        recipe: recipe(&here, "before")?,
        root: here.clone(),
        here,
        run: Run::Always("{binary}".into()),
        input: None,
        compare: None,
    })
}

/// The cases in a folder, at any depth. Each is named for its own folder and the one above.
pub fn find(folder: &Path) -> Result<Vec<Program>> {
    let mut cases = Vec::new();
    for entry in walkdir::WalkDir::new(folder.canonicalize()?).sort_by_file_name() {
        let here = entry?.into_path();
        let above = here.ancestors().nth(2).unwrap_or(Path::new("/"));
        let Some(case) = load(text(here.strip_prefix(above)?), here.clone(), false) else {
            continue;
        };
        for form in ["ideal", "main"] {
            let is_alike = ending(&here, form) == ending(&here, "before");
            ensure!(is_alike, "the case {} has no `{form}` file in its language", here.display());
        }
        cases.push(case);
    }
    ensure!(
        !cases.is_empty(),
        "the folder {} holds no case: no before.c, before.cpp or before.rs",
        folder.display()
    );
    Ok(cases)
}

/// A case as a perfect pass would leave it.
pub fn ideal_of(case: &Program) -> Program {
    Program { recipe: recipe(&case.here, "ideal").expect("a case has one"), ..case.clone() }
}

fn ending(folder: &Path, form: &str) -> Option<&'static str> {
    ENDINGS.into_iter().find(|ending| folder.join(form).with_extension(ending).is_file())
}

fn recipe(folder: &Path, form: &str) -> Option<Recipe> {
    let ending = ending(folder, form)?;
    let (file, driver) = (format!("{form}.{ending}"), PathBuf::from(format!("main.{ending}")));
    if ending == "rs" {
        let (name, edition) = ("case".into(), "2021".into());
        let library = RustLibrary { name, source: file, edition, features: Vec::new() };
        return Some(Recipe::Rust { main: driver, libraries: vec![library], flags: Vec::new() });
    }
    Some(Recipe::Clike(Sources {
        files: vec![file.into()],
        fixed: vec![driver],
        flags: Vec::from_iter((ending == "cpp").then(|| "-std=c++20".into())),
        libs: vec!["-Wl,-z,now".into(), "-lm".into()],
    }))
}
