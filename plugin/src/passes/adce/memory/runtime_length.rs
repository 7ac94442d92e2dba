//! A `memset` whose length is known only at run time, and which a loop then overwrites.
//!
//! Such a range is no cell, so the chains cannot speak of it. Instead a walk from the `memset` must
//! come to the exit of a covering loop on every path, before anything may read the object. The loop
//! is usually behind a guard such as `n > 0`; the `memset` then moves to the guard's other side.

use dde_graph::Node;

use super::covers::{self, SCEV_QUERY, Write};
use super::objects::plain_accesses;
use super::observers::Observers;
use super::steps::{Step, Steps, Then, is_fill};
use crate::budget::{Budget, Budgeted};
use crate::cfg::Cfg;
use crate::context::Context;
use crate::llvm::{Inst, Intrinsic, Location, Value};
use crate::{edit, legality};

/// The most work that one `memset` may take.
const MOST_STEPS: u64 = 4000;

enum Verdict {
    Dead,
    /// It is needed only on this edge out of its block.
    NeededOn(Node, Node),
}

/// Returns whether anything changed, which outdates `cfg` and `steps`.
pub fn remove_covered_fills(cx: &Context, cfg: &mut Cfg, steps: &Steps) -> Budgeted<bool> {
    let function = cx.function;
    let mut verdicts = Vec::new();
    for (step, fill) in steps.iter().filter(|&(_, inst)| is_fill(inst)) {
        if fill.intrinsic() == Intrinsic::MemSet && fill.operand(2).as_int().is_none() {
            let verdict = cx.budget.capped(MOST_STEPS, || judge(cfg, steps, &cx.budget, step))?;
            verdicts.extend(verdict.flatten().map(|verdict| (fill, verdict)));
        }
    }
    let mut places: Vec<((Node, Node), Inst)> = Vec::new();
    for (fill, verdict) in &verdicts {
        let text = || match verdict {
            Verdict::Dead => "removed a memset that a loop overwrites".into(),
            Verdict::NeededOn(..) => "left a memset only where no loop overwrites it".into(),
        };
        if !cx.change("Covered", *fill, text) {
            break;
        }
        if let Verdict::NeededOn(from, to) = *verdict {
            let known = places.iter().find(|(edge, _)| *edge == (from, to)).map(|place| place.1);
            let place = known.unwrap_or_else(|| edit::insertion_point_on_edge(cfg, from, to));
            places.push(((from, to), place));
            edit::copy_before(function, &[*fill], place);
        }
        function.erase(*fill);
    }
    Ok(!verdicts.is_empty())
}

fn judge(cfg: &Cfg, steps: &Steps, budget: &Budget, step: Step) -> Budgeted<Option<Verdict>> {
    let (fill, node) = (steps.inst(step), steps.node(step));
    let base = cfg.function.base_and_offset(fill.operand(0)).0;
    let observers = Observers::of_pointer(cfg, steps, budget, base)?;
    // On coming round to the block again, the length may be another.
    let is_needed_at = |at: Step| -> Budgeted<bool> {
        Ok(at == steps.first_in(node)
            || observers.is_exposed_at(at)
            || observers.may_read_at(at)?)
    };
    let next = steps.after(step).expect("a terminator follows");

    let mut writes = Vec::new();
    steps.walk(
        cfg,
        budget,
        vec![next],
        |_, _| true,
        |at| {
            if is_needed_at(at)? {
                return Ok(Then::Stop);
            }
            if steps.node(at) != node && cfg.loop_header(steps.node(at)) != cfg.loop_header(node) {
                writes.push(at);
            }
            Ok(Then::GoOn)
        },
    )?;
    let exits = covering_exits(cfg, steps, budget, fill, &writes)?;
    if exits.is_empty() {
        return Ok(None);
    }

    let is_needed_from = |start: Step| -> Budgeted<bool> {
        let mut is_needed = false;
        steps.walk(
            cfg,
            budget,
            vec![start],
            |from, to| !exits.contains(&(from, to)),
            |at| {
                is_needed = is_needed || is_needed_at(at)?;
                Ok(if is_needed { Then::Stop } else { Then::GoOn })
            },
        )?;
        Ok(is_needed)
    };
    if !is_needed_from(next)? {
        return Ok(Some(Verdict::Dead));
    }
    let &[left, right] = cfg.succs(node) else { return Ok(None) };
    let needy =
        match (is_needed_from(steps.first_in(left))?, is_needed_from(steps.first_in(right))?) {
            (true, false) => left,
            (false, true) => right,
            _ => return Ok(None),
        };
    let may_move = edit::can_insert_on_edge(cfg, node, needy)
        && may_pass_rest_of_block(cfg, steps, budget, next, base)?;
    Ok(may_move.then_some(Verdict::NeededOn(node, needy)))
}

/// The loop exits by which all of the fill has been overwritten.
fn covering_exits(
    cfg: &Cfg,
    steps: &Steps,
    budget: &Budget,
    fill: Inst,
    candidates: &[Step],
) -> Budgeted<Vec<(Node, Node)>> {
    let function = cfg.function;
    let mut writes = Vec::new();
    for &step in candidates {
        if let Some(to) = plain_accesses(function, steps.inst(step)).1
            && let Some(size) = to.size()
        {
            budget.spend(SCEV_QUERY)?;
            let write =
                |offset| Write { place: steps.node(step), toward: None, offset, size: size as i64 };
            writes.extend(function.scev_offset(to.pointer, fill.operand(0)).map(write));
        }
    }
    let node = cfg.node_of(fill).expect("every block is reachable");
    let mut exits = Vec::new();
    for stream in covers::streams(cfg, writes, budget)? {
        // Then the loop and the fill mean the same by each value that they both mention.
        if stream.contains(node) || !cfg.dominates(node, stream.header) {
            continue;
        }
        for span in &stream.spans {
            budget.spend(SCEV_QUERY)?;
            let header = cfg.block(stream.header);
            let length = function.scev_count(fill.operand(2), span.size);
            let zero = function.scev_scale(length, 0, 0);
            if function.scev_is_at_most(span.offset, zero, header)
                && function.scev_is_at_most(length, span.size, header)
            {
                exits.push(span.exit);
            }
        }
    }
    Ok(exits)
}

fn may_pass_rest_of_block(
    cfg: &Cfg,
    steps: &Steps,
    budget: &Budget,
    first: Step,
    base: Value,
) -> Budgeted<bool> {
    for step in std::iter::successors(Some(first), |&step| steps.after(step)) {
        budget.spend(Budget::ALIAS_QUERY)?;
        let inst = steps.inst(step);
        let is_plain = legality::mobility(inst) != legality::Mobility::Pinned;
        let is_independent = !legality::concerns_memory(inst)
            || (is_plain && cfg.function.access_to(inst, Location::whole_object(base)).is_empty());
        if !is_independent {
            return Ok(false);
        }
    }
    Ok(true)
}
