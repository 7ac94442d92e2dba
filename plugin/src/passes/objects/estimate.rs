//! How often the parts of a lean version run, and so what it saves and wastes.

use cranelift_entity::SecondaryMap;

use crate::cost;
use crate::cost::objects::{REPEATED_ROUND, Version};
use crate::llvm::{Function, Opcode};
use crate::memory::lean::plan::{Definition, End, Part, Plan, Term};

/// How often the odds are carried round a loop. LLVM guesses that one runs 32 times.
const ROUNDS: usize = 96;

pub fn estimate(function: Function, plan: &Plan, sites: usize) -> Version {
    let parts = plan.reached(|_| false);
    let edges: Vec<_> = parts.iter().map(|&part| (part, odds(function, plan, part))).collect();
    let closes_loop = |part: Part| plan.parts[part].end.targets().iter().any(|&to| to <= part);
    let rounds = if parts.iter().copied().any(closes_loop) { ROUNDS } else { 1 };
    let [mut runs, mut arriving, mut restarts] = [(); 3].map(|()| SecondaryMap::<Part, f64>::new());
    arriving[Plan::ENTRY] = 1.0;
    for (part, odds) in (0..rounds).flat_map(|_| &edges) {
        let share = std::mem::take(&mut arriving[*part]);
        runs[*part] += share;
        odds.iter().for_each(|&(to, odds)| arriving[to] += share * odds);
    }
    for (part, odds) in (0..rounds).flat_map(|_| edges.iter().rev()) {
        restarts[*part] = match plan.parts[*part].end {
            End::Restart => 1.0,
            _ => odds.iter().map(|&(to, odds)| restarts[to] * odds).sum(),
        };
    }
    let mut version = Version { releases: 0.0, waste: 0.0, size: 0, sites };
    for &part in &parts {
        let code = &plan.parts[part];
        let is_fork = matches!(code.end, End::Fork { .. });
        let price = code.steps.iter().map(|&step| price(function, plan, step)).sum::<f64>()
            + f64::from(is_fork)
            + if closes_loop(part) { REPEATED_ROUND } else { 0.0 };
        version.size += code.steps.len() + usize::from(is_fork);
        version.releases += runs[part] * (1.0 - restarts[part]) * f64::from(code.releases);
        version.waste += runs[part] * restarts[part] * price;
    }
    version
}

fn price(function: Function, plan: &Plan, step: Term) -> f64 {
    match &plan.terms[step] {
        Definition::Like(replica) if replica.inst.opcode() == Opcode::Call => {
            cost::of(function, replica.inst)
        }
        _ => 1.0,
    }
}

/// The probability of each edge. A callee's branches count as even, and a dead end as never taken.
fn odds(function: Function, plan: &Plan, part: Part) -> Vec<(Part, f64)> {
    let end = &plan.parts[part].end;
    let weight = |(index, &to): (u32, &Part)| match *end {
        _ if plan.parts[to].is_dead_end => (to, 0.0),
        End::Fork { inst, term: Some(term), .. } if matches!(&plan.terms[term], Definition::Like(it) if it.site == inst) => {
            (to, function.successor_probability(inst.block(), index))
        }
        _ => (to, 1.0),
    };
    let mut odds: Vec<_> = (0..).zip(end.targets()).map(weight).collect();
    let total = odds.iter().map(|it| it.1).sum::<f64>().max(f64::MIN_POSITIVE);
    odds.iter_mut().for_each(|it| it.1 /= total);
    odds
}
