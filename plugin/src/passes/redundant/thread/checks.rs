//! Checks: comparisons that guard a call, as for a bound or for room in a vector. An earlier one often implies
//! them by way of arithmetic, and where that one dominates them, no copy is needed.

use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::analysis::facts::Facts;
use crate::edit;
use crate::llvm::{Block, Inst, Intrinsic, Opcode, Value};
use crate::pass::context::Context;

/// How many dominators of a check are asked what they know.
const MOST_DOMINATORS: usize = 12;
/// What it takes from the budget to solve the inequalities for one check.
const STEPS_PER_CHECK: usize = 200;

pub fn is_check(block: Block) -> bool {
    let branch = block.terminator();
    let test =
        branch.condition().filter(|_| branch.opcode() == Opcode::Br).and_then(Value::as_inst);
    let is_call = |inst: Inst| inst.callee().is_some() && inst.intrinsic() == Intrinsic::None;
    let calls = |block: Block| block.insts().any(is_call);
    // A vector makes sure that it can grow before it does.
    let leads_to_call = |side: Block| calls(side) || side.successors().take(2).any(calls);
    test.is_some_and(|it| it.opcode() == Opcode::ICmp && !it.operand(1).is_constant())
        && block.successors().any(leads_to_call)
}

pub fn side_of_check(facts: &Facts, branch: Inst, budget: &Budget) -> Budgeted<Option<usize>> {
    budget.spend(STEPS_PER_CHECK)?;
    Ok(facts.side_implied(branch))
}

pub fn remove_implied(cx: &Context, cfg: &mut Cfg) -> Budgeted<()> {
    let function = cx.function;
    let checks = Vec::from_iter(cfg.nodes().map(|node| cfg.block(node)).filter(|&it| is_check(it)));
    for block in checks {
        let Some(node) = cfg.node(block) else { continue };
        let dominators = cfg.dominators(node).take(MOST_DOMINATORS);
        let facts = super::facts_on_entering(cfg, dominators, &cx.budget)?;
        if let Some(side) = side_of_check(&facts, block.terminator(), &cx.budget)?
            && cx.change("Implied", block.terminator(), || {
                "removed a check that earlier ones imply".into()
            })
        {
            let taken = super::decide(function, block, side);
            edit::erase_cut_off(cfg);
            // The next check may be on what the call would have changed.
            edit::remove_trivial_phis(function, &Vec::from_iter(taken.phis()));
            cfg.renew(&cx.budget)?;
        }
    }
    Ok(())
}
