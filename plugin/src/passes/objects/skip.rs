//! Chooses the lean version that leaves out an object on the paths that do not need it.

use super::estimate::estimate;
use crate::llvm::Inst;
use crate::memory::lean::plan::Plan;
use crate::memory::lean::{Attempt, Bodies, Guard};
use crate::passes::context::Context;
use crate::view::budget::Budgeted;
use crate::view::cfg::Cfg;

/// Walks from one start.
const MOST_ATTEMPTS: usize = 4;

pub struct Choice {
    pub plan: Plan,
    /// The allocating calls that it leaves out.
    pub sites: Vec<Inst>,
    gain: f64,
}

/// The best version from this start, if one pays. What hindered one walk is real in the next.
pub fn choose(cx: &Context, cfg: &Cfg, bodies: &Bodies, start: Inst) -> Budgeted<Option<Choice>> {
    let (mut attempt, mut best) =
        (Attempt { start, real: Vec::new(), guard: None }, None::<Choice>);
    for _ in 0..MOST_ATTEMPTS {
        let outcome = attempt.walk(cx.memory, cfg, bodies, &cx.budget)?;
        let mut guard = None;
        if let Some(plan) = outcome.plan {
            let version = estimate(cx.function, &plan, outcome.sites.len());
            match version.gain() {
                Some(gain) if best.as_ref().is_none_or(|best| gain > best.gain) => {
                    best = Some(Choice { plan, sites: outcome.sites, gain })
                }
                None if attempt.guard.is_none() => guard = Guard::for_plan(cx.memory, &plan, start),
                _ => {}
            }
        }
        if guard.is_some() {
            attempt.guard = guard;
        } else if outcome.hindrances.is_empty() {
            break;
        } else {
            attempt.real.extend(outcome.hindrances);
        }
    }
    Ok(best)
}
