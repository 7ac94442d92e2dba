//! Kernels: everyday loops, each on several kinds of data. A family of them is one source file, and
//! so one binary, whose arguments choose the kernel and its data.

use crate::manifest::Run;
use crate::program::{Group, Program, Recipe, Sources};
use anyhow::{Context, Result};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// How many times fewer rounds the small and training workloads have than the full one.
const SMALLER: u32 = 8;

/// One kernel on one kind of data.
pub struct Kernel {
    family: String,
    function: String,
    data: String,
    rounds: u32,
}

pub fn all() -> Result<Vec<Kernel>> {
    type ByName<T> = BTreeMap<String, T>;
    let families: ByName<ByName<ByName<u32>>> =
        toml::from_str(include_str!("../../kernels/rounds.toml"))?;
    let mut kernels = Vec::new();
    for (family, functions) in families {
        for (function, runs) in functions {
            kernels.extend(runs.into_iter().map(|(data, rounds)| Kernel {
                family: family.clone(),
                function: function.clone(),
                data,
                rounds,
            }));
        }
    }
    Ok(kernels)
}

impl Kernel {
    pub fn name(&self) -> String {
        format!("{}/{}/{}", self.family, self.function, self.data)
    }

    /// The program, given the folder that the kernels' files are in.
    pub fn load(&self, here: PathBuf) -> Result<Program> {
        let sources = ["c", "cpp"].map(|ending| PathBuf::from(&self.family).with_extension(ending));
        let source = sources.into_iter().find(|source| here.join(source).is_file());
        let command =
            |rounds, seed| format!("{{binary}} {} {} {rounds} {seed}", self.function, self.data);
        let few = self.rounds.div_ceil(SMALLER);
        Ok(Program {
            name: self.name(),
            group: Group::Kernel,
            built_in: true,
            recipe: Recipe::Clike(Sources {
                files: vec![source.context("a family of kernels has no source")?],
                fixed: vec!["main.c".into()],
                flags: Vec::new(),
                libs: vec!["-lm".into()],
            }),
            root: here.clone(),
            here,
            run: Run::Sized {
                small: command(few, 1),
                full: Some(command(self.rounds, 1)),
                train: Some(command(few, 2)),
            },
            input: None,
            compare: None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn every_kernel_in_the_sources_has_rounds() {
        let declaration = regex_lite::Regex::new(r"(?m)^ON_[A-Z]+\((\w+)").unwrap();
        let mut declared = BTreeSet::new();
        for file in crate::suite::KERNELS.files() {
            let family = file.path().with_extension("").display().to_string();
            let found = declaration.captures_iter(file.contents_utf8().unwrap());
            declared.extend(found.map(|found| (family.clone(), found[1].to_owned())));
        }
        let listed = all().unwrap().into_iter().map(|kernel| (kernel.family, kernel.function));
        assert_eq!(listed.collect::<BTreeSet<_>>(), declared);
        assert!(declared.len() >= 60);
    }
}
