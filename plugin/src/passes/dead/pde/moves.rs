//! Carries out the plans of one round, all of which were made before the first edit.
//!
//! Two assignments that are delayed at one point have passed each other, so their order there is
//! free, and the plans do not disturb each other. SSA form is the exception: a move renames values.
//! A plan that rests on an old name is left for the next round.

use dde_graph::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::patterns::Pattern;
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::llvm::{Function, Inst, Value};
use crate::passes::dead::sinking::{Plan, Program, Site};

/// Gives the patterns that moved.
pub fn carry_out<'p>(
    program: &mut Program,
    patterns: &'p [Pattern],
    plans: Vec<Option<Plan>>,
) -> Budgeted<Vec<&'p Pattern>> {
    let function = program.function;
    let mut pending = Vec::new();
    let mut below = FxHashMap::default();
    for (pattern, plan) in patterns.iter().zip(plans) {
        let Some(plan) = plan else { continue };
        program.budget.spend(plan.done.len() + plan.insertions.len())?;
        if program.allows(&*pattern.target, &plan)? {
            below.extend(plan.done.iter().filter_map(|&inst| Some((inst, inst.next()?))));
            pending.push((pattern, inputs(function, &plan), plan));
        }
    }

    let mut moved = Vec::new();
    // The members of webs that have moved, and the values whose uses have. Members of a web whose
    // uses have moved may overlap.
    let mut renamed: FxHashSet<Inst> = FxHashSet::default();
    let mut now_live_longer: FxHashSet<Value> = FxHashSet::default();
    for (pattern, old_inputs, plan) in pending {
        let is_outdated = plan.done.iter().any(|inst| inst.is_erased() || renamed.contains(inst))
            || (pattern.web.iter())
                .any(|inst| renamed.contains(inst) || now_live_longer.contains(inst))
            || inputs(function, &plan) != old_inputs;
        if is_outdated {
            continue;
        }
        let sites = plan.insertions.iter().map(|&site| follow(&program.cfg, &below, site));
        let Some(insertions) = sites.collect() else { continue };
        let plan = Plan { done: plan.done, insertions };
        if program.transform(&*pattern.target, &plan).is_none() {
            break;
        }
        moved.push(pattern);
        renamed.extend(pattern.web.iter().chain(&plan.done));
        now_live_longer.extend(old_inputs);
        if pattern.target.moves_a_branch() {
            break;
        }
    }
    Ok(moved)
}

/// The values that the copies will be made from.
fn inputs(function: Function, plan: &Plan) -> Vec<Value> {
    let base = |value: Value| value.ty().is_pointer().then(|| function.base_and_offset(value).0);
    let operands = plan.done.iter().flat_map(|inst| inst.operands());
    operands.flat_map(|operand| [Some(operand), base(operand)]).flatten().collect()
}

/// The same place, now that its statement may have left or its edge been split.
fn follow(cfg: &Cfg, below: &FxHashMap<Inst, Inst>, site: Site) -> Option<Site> {
    match site {
        Site::Before(node, blocker) => {
            let mut insts = std::iter::successors(Some(blocker), |inst| below.get(inst).copied());
            insts.find(|inst| !inst.is_erased()).map(|inst| Site::Before(node, inst))
        }
        Site::OnEdge(from, to) if cfg.has_edge(from, to) => Some(site),
        Site::OnEdge(from, to) => {
            // A node that splits an edge is newer than all the others between its ends.
            let is_between = |middle: &&Node| cfg.preds(**middle) == [from];
            cfg.preds(to).iter().filter(is_between).max().map(|&middle| Site::OnEdge(middle, to))
        }
    }
}
