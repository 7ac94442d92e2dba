//! Dead store elimination for a fill or `calloc` that a loop, or a copy of variable length, then overwrites.
//!
//! What a loop writes is no cell, so the chains cannot speak of it. Instead a walk from the fill must
//! come, on every path and before anything may read the object, to the exit of a loop that has written
//! all of its bytes, or to such a copy. Where a guard skips the loop, a `memset` moves to that side of the guard.

use std::collections::BTreeMap;

use dde_graph::Node;

use super::steps::{Step, Steps, Then};
use super::trim;
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::edit;
use crate::llvm::{Evolution, Inst, Intrinsic, Location, Scev};
use crate::memory::visibility::Observers;
use crate::pass::context::{Context, describe};

/// The most work that one fill may take.
const MOST_STEPS: u64 = 4000;
/// A query to scalar evolution costs about as much as this many steps.
const SCEV_QUERY: usize = 32;

/// Bytes: a constant below this, added to the length of a fill, does not wrap round.
const NEAR: i64 = 1 << 24;

type Edge = (Node, Node);

/// Returns whether anything may have changed, which outdates `cfg` and `steps`.
pub fn remove_covered_fills(cx: &Context, cfg: &mut Cfg, steps: &Steps) -> Budgeted<bool> {
    let mut covered: Vec<(Inst, Option<Edge>)> = Vec::new();
    let mut variable = steps.fills.iter().filter(|&&it| is_variable(steps.inst(it)));
    let may_be_covered =
        cfg.has_cycle() || cx.options.is_on(&super::COVERS) && variable.nth(1).is_some();
    for &step in steps.origins.iter().chain(&steps.fills).filter(|_| may_be_covered) {
        let inst = steps.inst(step);
        let Some(location) =
            cx.memory.location_written(inst).or_else(|| cx.memory.location_cleared(inst))
        else {
            continue;
        };
        let needed_on = cx.budget.capped(MOST_STEPS + cfg.len() as u64, || {
            let base = cx.function.base_and_offset(location.pointer).0;
            let observers = Observers::of(cx.memory, cfg, &cx.budget, base)?;
            Fill { cx, cfg, steps, step, location, observers }.needed_on()
        })?;
        covered.extend(needed_on.flatten().map(|edge| (inst, edge)));
    }

    for &(inst, needed_on) in &covered {
        let text = || match needed_on {
            None => format!("removed a {} that is overwritten", describe(inst)),
            Some(_) => "left a memset only where no loop overwrites it".into(),
        };
        // The edge is gone if another fill has had it split.
        let is_possible = needed_on.is_none_or(|(from, to)| cfg.has_edge(from, to));
        if !inst.is_block_operation() {
            trim::leave_uncleared(cx, inst);
        } else if is_possible && cx.change("Covered", inst, text) {
            if let Some((from, to)) = needed_on {
                let before = edit::insertion_point_on_edge(cfg, from, to);
                edit::copy_before(cx.function, &[inst], before);
            }
            cx.function.erase(inst);
        }
    }
    Ok(!covered.is_empty())
}

fn is_variable(inst: Inst) -> bool {
    inst.is_block_operation() && !inst.operand(2).is_constant()
}

struct Fill<'a> {
    cx: &'a Context<'a>,
    cfg: &'a Cfg,
    steps: &'a Steps,
    step: Step,
    location: Location,
    observers: Observers<'a>,
}

/// Bytes, counted from the start of the fill, that are written whenever `node` has run.
struct Write<'e> {
    node: Node,
    offset: Scev<'e>,
    size: i64,
}

impl Fill<'_> {
    /// `None` if it must stay, and else the one edge out of its block that still needs it, if any.
    fn needed_on(&self) -> Budgeted<Option<Option<Edge>>> {
        let (cfg, inst, home) = (self.cfg, self.steps.inst(self.step), self.steps.node(self.step));
        let next = self.steps.after(self.step).expect("a terminator follows");
        let mut passed = Vec::new();
        self.is_needed_from(next, &[], |step| {
            passed.push(step);
            Then::GoOn
        })?;
        let mut closed = self.covering_exits(&passed)?;
        if closed.is_empty() {
            let is_wanted = self.cx.options.is_on(&super::COVERS);
            return Ok((is_wanted && self.is_covered_by_copy(next, &passed)?).then_some(None));
        }
        closed.extend(cfg.null_check(inst).map(|(_, failure)| (home, failure)));
        if !self.is_needed_from(next, &closed, |_| Then::GoOn)? {
            return Ok(Some(None));
        }

        let &[left, right] = cfg.succs(home) else { return Ok(None) };
        let is_needed_in =
            |node| self.is_needed_from(self.steps.first_in(node), &closed, |_| Then::GoOn);
        let to = match (is_needed_in(left)?, is_needed_in(right)?) {
            (true, false) => left,
            (false, true) => right,
            _ => return Ok(None),
        };
        let may_move = inst.intrinsic() == Intrinsic::MemSet
            && edit::can_insert_on_edge(cfg, home, to)
            && (self.cx.may_grow() || !cfg.is_critical(home, to))
            && self.cx.memory.effect_of(inst.following()).is_none();
        Ok(may_move.then_some(Some((home, to))))
    }

    /// Whether a path that avoids the `closed` edges may see the bytes. `passed` gets the steps on
    /// the way, and says whether to go on.
    fn is_needed_from(
        &self,
        start: Step,
        closed: &[Edge],
        mut passed: impl FnMut(Step) -> Then,
    ) -> Budgeted<bool> {
        let Self { cx, cfg, steps, observers, .. } = self;
        let object = cx.function.base_and_offset(self.location.pointer).0;
        let mut is_needed = false;
        steps.walk(
            cfg,
            &cx.budget,
            vec![start],
            |from, to| !closed.contains(&(from, to)),
            |step| {
                let (inst, node) = (steps.inst(step), steps.node(step));
                // On coming round again, the address and the length may be others.
                let comes_round = step == steps.first_in(node)
                    && (node == steps.node(self.step) || observers.is_rebound_in(node));
                if !comes_round && cx.memory.object_emptied(inst) == Some(object) {
                    return Ok(Then::Stop);
                }
                if comes_round
                    || observers.is_exposed_at(node, inst)
                    || observers.may_read_at(node, inst)?
                {
                    is_needed = true;
                    return Ok(Then::Stop);
                }
                Ok(passed(step))
            },
        )?;
        Ok(is_needed)
    }

    /// Whether one of these steps overwrites the fill on every path. No cycle may lie between, since the two
    /// would then mean different things by one value.
    fn is_covered_by_copy(&self, next: Step, passed: &[Step]) -> Budgeted<bool> {
        let Self { cx, cfg, steps, .. } = self;
        let (fill, evolution) = (steps.inst(self.step), Evolution::of(cx.function));
        let covers = |copy: Inst| {
            let start = evolution
                .offset(self.location.pointer, cx.memory.plain_accesses(copy).1?.pointer)?;
            let end = start.plus(start.count(fill.operand(2)));
            let spare = start.count(copy.operand(2)).plus(end.scaled(-1, 0));
            Some([start.as_int()?, spare.as_int()?].iter().all(|it| (0..NEAR).contains(it)))
        };
        for &copy in passed.iter().filter(|&&it| is_variable(fill) && is_variable(steps.inst(it))) {
            cx.budget.spend(SCEV_QUERY)?;
            if covers(steps.inst(copy)) == Some(true) {
                let mut meets_cycle = false;
                let is_needed = self.is_needed_from(next, &[], |step| {
                    let node = steps.node(step);
                    meets_cycle |= step == steps.first_in(node) && cfg.heads_a_cycle(node);
                    if step == copy { Then::Stop } else { Then::GoOn }
                })?;
                return Ok(!is_needed && !meets_cycle);
            }
        }
        Ok(false)
    }

    /// The loop exits by which these steps have overwritten the whole fill.
    fn covering_exits(&self, passed: &[Step]) -> Budgeted<Vec<Edge>> {
        let (cfg, home, evolution) =
            (self.cfg, self.steps.node(self.step), Evolution::of(self.cx.function));
        // Only below the fill does a loop mean the same by a value that both mention.
        let header_of =
            |node| cfg.loop_header(node).filter(|&it| it != home && cfg.dominates(home, it));
        let mut by_header: BTreeMap<Node, Vec<Write>> = BTreeMap::new();
        for &step in passed {
            let node = self.steps.node(step);
            if let Some(to) = self.cx.memory.plain_accesses(self.steps.inst(step)).1
                && let Some((header, size)) = header_of(node).zip(to.size())
                && let Some(offset) = evolution.offset(to.pointer, self.location.pointer)
            {
                self.cx.budget.spend(SCEV_QUERY)?;
                by_header.entry(header).or_default().push(Write {
                    node,
                    offset,
                    size: size as i64,
                });
            }
        }

        let mut exits = Vec::new();
        // An inner header comes after the outer one, to which its whole loop is one more write.
        while let Some((header, writes)) = by_header.pop_last() {
            self.cx.budget.spend(SCEV_QUERY * writes.len())?;
            let Some(((latch, exit), offset, size)) = written_by_loop(cfg, header, &writes) else {
                continue;
            };
            let length = match self.location.size() {
                Some(length) => size.scaled(0, length as i64),
                None => size.count(self.steps.inst(self.step).operand(2)),
            };
            let is_at_most = |a: Scev, b| a.is_at_most(b, cfg.block(header));
            if is_at_most(offset, size.scaled(0, 0)) && is_at_most(length, size) {
                exits.push((latch, exit));
            } else if let (Some(outer), Some(size), [_]) =
                (header_of(exit), size.as_int(), cfg.preds(exit))
                && outer < header
            {
                by_header.entry(outer).or_default().push(Write { node: exit, offset, size });
            }
        }
        Ok(exits)
    }
}

/// The edge by which the loop ends at its latch, and the offset and size of what it has then written.
/// Each round must write, with no gap, as many bytes as the writes move on by.
fn written_by_loop<'e>(
    cfg: &Cfg,
    header: Node,
    writes: &[Write<'e>],
) -> Option<(Edge, Scev<'e>, Scev<'e>)> {
    let mut latches = cfg.latches(header);
    let (Some(latch), None) = (latches.next(), latches.next()) else { return None };
    let exit = match *cfg.succs(latch) {
        [a, exit] | [exit, a] if a == header => exit,
        _ => return None,
    };
    let always = writes.iter().filter(|write| cfg.dominates(write.node, latch));
    let moving: Vec<_> = always
        .filter_map(|it| Some((it.offset.progression(cfg.block(header))?, it.size)))
        .collect();
    let &((origin, step), _) = moving.first()?;
    let distance = |start: Scev<'e>| i32::try_from(start.plus(origin.scaled(-1, 0)).as_int()?).ok();
    let alike = moving.iter().filter(|((_, theirs), _)| *theirs == step);
    let mut runs: Vec<(i64, i64)> =
        alike.filter_map(|&((start, _), size)| Some((distance(start)?.into(), size))).collect();
    runs.sort_unstable();
    let first = runs.first()?.0;
    let end =
        runs.iter().fold(
            first,
            |end, &(at, size)| if at <= end { end.max(at.saturating_add(size)) } else { end },
        );
    let width = i64::from(i32::try_from(step).ok()?).abs();
    if end - first < width {
        return None;
    }
    let count = origin.exit_count(cfg.block(header), cfg.block(latch))?;
    Some(((latch, exit), origin.plus(count.scaled(step.min(0), first)), count.scaled(width, width)))
}
