//! The settings that the search goes through: each is the default, and a few steps away from it.

use crate::pass_table::PassTable;
use std::fmt;

/// Options of `dde` besides the passes. `new-branches` is not among them, since it breaks constant time.
const OPTIONS: [&str; 4] = ["guess", "weights=early", "weights=own", "no-model"];
/// The thresholds that bear on most code, which are tried before the others.
const FIRST: [&str; 8] = [
    "inlining.room",
    "layout.tight-share",
    "weights.least",
    "weights.boldness",
    "shared.size",
    "branches.misprediction",
    "frame.largest-guessed-function",
    "threading.longest-path",
];
/// Higher odds than these may add a branch on a secret.
const NEVER_RAISED: &str = "weights.most";

#[derive(Clone)]
pub enum Step {
    Option(String),
    Threshold(String, f64),
    /// For the control: it changes nothing.
    Idle,
}

#[derive(Clone, Default)]
pub struct Setting(pub Vec<Step>);

/// All steps, the likeliest to matter first.
pub fn steps(table: &PassTable) -> Vec<Step> {
    // The passes that steer the back end come last in the table, and move a time most.
    let left_out = table.usual.iter().rev().map(|pass| format!("no-{pass}"));
    let options =
        OPTIONS.map(String::from).into_iter().chain(left_out).chain(table.extras.iter().cloned());
    let mut thresholds = Vec::from_iter(table.thresholds.iter().filter(|(_, value)| *value > 0.0));
    thresholds.sort_by_key(|(name, _)| {
        FIRST.iter().position(|first| first == name).unwrap_or(FIRST.len())
    });
    let scaled = thresholds.into_iter().flat_map(|(name, value)| {
        let factors =
            [2.0, 0.5].into_iter().filter(|&it| it < 1.0 || !name.starts_with(NEVER_RAISED));
        factors.map(move |factor| Step::Threshold(name.clone(), value * factor))
    });
    options.map(Step::Option).chain(scaled).collect()
}

impl Setting {
    /// Of two words on one thing the plugin heeds the last, so a later step replaces an earlier.
    pub fn with(&self, step: &Step) -> Self {
        Self(self.0.iter().chain([step]).cloned().collect())
    }
}

/// As the value of `DDE_PASSES`.
impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (mut options, mut thresholds) = (Vec::new(), Vec::new());
        for step in &self.0 {
            match step {
                Step::Option(word) => options.push(word.clone()),
                Step::Threshold(name, value) => thresholds.push(format!("{name}={value}")),
                Step::Idle => {}
            }
        }
        if !thresholds.is_empty() {
            write!(f, "dde-set<{}>,", thresholds.join(";"))?;
        }
        if options.is_empty() { write!(f, "dde") } else { write!(f, "dde<{}>", options.join(";")) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_step_raises_the_odds_that_guard_secrets() {
        let thresholds = vec![("weights.most".into(), 98.0), ("inlining.room".into(), 100.0)];
        let table = PassTable {
            usual: vec!["dde-lcm".into()],
            extras: vec!["dde-nest".into()],
            thresholds,
        };
        let all = Setting(steps(&table)[OPTIONS.len()..].into()).to_string();
        assert_eq!(
            all,
            "dde-set<inlining.room=200;inlining.room=50;weights.most=49>,dde<no-dde-lcm;dde-nest>"
        );
    }
}
