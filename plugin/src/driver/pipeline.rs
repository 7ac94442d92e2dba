//! `dde`: the options of the default pipeline, and the stages that they leave in it.

use super::stages::{EXTRAS, FILE_WIDE, STAGES, Stage, Step, WEIGHTS};
use crate::llvm::{Goal, Point};
use crate::pass::entry::Entry;
use crate::pass::options::{OPTSIZE, Options, PassOption};
use crate::passes::codegen::{layout, weights};
use crate::passes::dead::{adce, constants, selects};
use crate::passes::redundant::{lcm, thread};
use crate::passes::{self, groups};

pub const NAME: &str = "dde";

const ALL: PassOption = PassOption::off(
    "all",
    "add all the passes that can be added, `guess`, `outcomes`, `checks` and `covers`",
);
pub const CONTROL: PassOption =
    PassOption::off("control", "run only LLVM's clean-up passes, on every function");

fn default_passes() -> impl Iterator<Item = &'static str> {
    STAGES.iter().flat_map(|stage| stage.steps).map(|step| step.0.name)
}

fn is_among(entries: &[&Entry], name: &str) -> bool {
    entries.iter().any(|entry| entry.name == name)
}

/// Whether `dde<no-NAME>` leaves this pass or group out.
pub fn can_leave_out(entry: &Entry) -> bool {
    default_passes().any(|pass| pass == entry.name || entry.member(pass).is_some())
}

/// The options of `dde` itself.
pub fn options() -> Vec<PassOption> {
    let switch = |entry: &&Entry| match is_among(&EXTRAS, entry.name) {
        true => PassOption::off(entry.name, "add this pass"),
        false => PassOption::on(entry.name, "leave this out"),
    };
    let others = [
        ALL,
        groups::SELECTS,
        groups::GUARDS,
        groups::CONSTANTS,
        groups::WIDEN,
        selects::NEW_BRANCHES,
        selects::GUESS,
        constants::OUTCOMES,
        thread::CHECKS,
        adce::COVERS,
        WEIGHTS,
        weights::MODEL,
        CONTROL,
        PassOption::on(
            "cost",
            "change wherever it is legal, in the passes that have this option; for tests",
        ),
    ];
    passes::TABLE.iter().filter(|entry| can_leave_out(entry)).map(switch).chain(others).collect()
}

/// What the user has made of the pipeline.
pub struct Settings(pub Options);

impl Settings {
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut this = Self(Options::parse(NAME, text, &options())?);
        if this.0.is_on(&ALL) {
            for option in [&selects::GUESS, &constants::OUTCOMES, &thread::CHECKS, &adce::COVERS] {
                this.0.switch_unless_given(option, true);
            }
        }
        if this.0.asks_for(&PassOption::on(groups::LCM.name, "")) {
            this.0.switch_unless_given(&PassOption::off(lcm::ENTRY.name, ""), true);
        }
        this.0.switch_unless_given(&OPTSIZE, false);
        let is_asked_for = |pass| this.0.asks_for(&PassOption::on(pass, ""));
        match default_passes().find(|&pass| is_asked_for(pass) && !this.wants(pass)) {
            Some(pass) => {
                Err(format!("{NAME} cannot take `{pass}` with an option that leaves that pass out"))
            }
            None => Ok(this),
        }
    }

    /// Whether they leave in the pass, and each group that it belongs to.
    fn wants(&self, pass: &str) -> bool {
        passes::TABLE.iter().all(|entry| {
            let is_usual = self.0.is_on(&ALL) || !is_among(&EXTRAS, entry.name);
            let switch = if is_usual { PassOption::on } else { PassOption::off };
            let is_on = self.0.is_on(&switch(entry.name, ""));
            match entry.member(pass) {
                Some(member) => is_on && (member.is_wanted)(&self.0),
                None => is_on || entry.name != pass,
            }
        })
    }

    /// The stages that belong at `point`, or else all that work on the IR.
    pub fn stages(&self, point: Option<Point>) -> impl Iterator<Item = &'static Stage> {
        let needs_back_end = |stage: &Stage| stage.steps[0].0.name == layout::ENTRY.name;
        STAGES.iter().filter(move |stage| {
            (stage.is_wanted)(&self.0)
                && point.map_or(!needs_back_end(stage), |it| it == stage.point)
        })
    }

    pub fn steps(&self, stage: &Stage, goal: Goal) -> impl Iterator<Item = Step> {
        let suits_goal = move |name| goal == Goal::Speed || !is_among(&FILE_WIDE, name);
        stage
            .steps
            .iter()
            .copied()
            .filter(move |step| self.wants(step.0.name) && suits_goal(step.0.name))
    }
}
