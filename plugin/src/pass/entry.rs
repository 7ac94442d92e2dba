//! One row of the pass table. It drives parsing, help, remarks and the differential tests.

use super::context::Context;
use super::options::{Options, PassOption};
use crate::analysis::budget::Budgeted;
use crate::memory::Hazards;

pub struct Entry {
    /// In pipelines, remarks, timers and the summary. That of a pass starts with `dde`, for `-Rpass=dde`.
    pub name: &'static str,
    pub about: &'static str,
    pub options: &'static [PassOption],
    /// The settings that the differential tests try, each with what it promises.
    pub variants: &'static [(&'static str, Promise)],
    pub body: Body,
}

pub enum Body {
    Pass(Pass),
    /// One that adds functions.
    ModulePass(Pass),
    /// Several passes under one name. They run in order, and share its options and its `limit`.
    Group(&'static [Member]),
}

pub struct Pass {
    /// The default of `budget`: steps of work for each instruction of the function.
    pub budget: u64,
    pub allows_for: Hazards,
    pub run: fn(&Context) -> Budgeted<()>,
}

pub struct Member {
    pub entry: &'static Entry,
    pub is_wanted: fn(&Options) -> bool,
}

/// What a variant promises besides keeping the program's behaviour.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Promise {
    Nothing,
    NoLongerPath,
}

impl Entry {
    /// The passes that it runs with these options, by name.
    pub fn passes(&'static self, options: &Options) -> Vec<(&'static str, &'static Pass)> {
        match &self.body {
            Body::Pass(pass) | Body::ModulePass(pass) => vec![(self.name, pass)],
            Body::Group(members) => {
                let wanted = members.iter().filter(|member| (member.is_wanted)(options));
                wanted.flat_map(|member| member.entry.passes(options)).collect()
            }
        }
    }

    /// The member of this group that has the name.
    pub fn member(&self, name: &str) -> Option<&'static Member> {
        let Body::Group(members) = self.body else { return None };
        members.iter().find(|member| member.entry.name == name)
    }

    /// Whether it changes code, and does not only annotate or print.
    pub fn is_transformation(&self) -> bool {
        !self.variants.is_empty()
    }
}
