//! A `memset` or `calloc` whose length is known only at run time, and which a loop then overwrites.
//!
//! Such a range is no cell, so the chains cannot speak of it. Instead a walk from the clearing must
//! come, on every path and before anything may read the object, to the exit of a covering loop or to
//! one of the [`empty_edges`]. Where a guard skips the loop for some other reason, a `memset` moves
//! to that side of the guard.

use dde_graph::Node;
use rustc_hash::FxHashMap;

use super::super::trim;
use super::empty_edges;
use super::objects::{cleared_size, plain_accesses};
use super::observers::Observers;
use super::steps::{Step, Steps, Then, is_fill};
use super::streams::{self, SCEV_QUERY, Write};
use crate::budget::{Budget, Budgeted};
use crate::cfg::Cfg;
use crate::context::Context;
use crate::edit;
use crate::legality::{self, Mobility};
use crate::llvm::{Function, Inst, Intrinsic, Location, Value};

/// The most work that one clearing may take.
const MOST_STEPS: u64 = 4000;

type Edge = (Node, Node);

/// `count * unit` bytes from `start`.
struct Cleared {
    start: Value,
    count: Value,
    unit: i64,
}

impl Cleared {
    fn by(function: Function, inst: Inst) -> Option<Self> {
        if is_fill(inst) {
            let (start, count) = (inst.operand(0), inst.operand(2));
            let is_open = inst.intrinsic() == Intrinsic::MemSet && count.as_int().is_none();
            return is_open.then_some(Self { start, count, unit: 1 });
        }
        if !legality::is_ordinary_call(inst)
            || !function.is_replaceable_calloc(inst)
            || cleared_size(function, inst).is_some()
        {
            return None;
        }
        [(0, 1), (1, 0)].into_iter().find_map(|(count, unit)| {
            Some(Self {
                start: *inst,
                count: inst.operand(count),
                unit: inst.operand(unit).as_int()?,
            })
        })
    }
}

enum Verdict {
    Dead,
    /// It is needed only on this edge out of its block.
    NeededOn(Edge),
}

/// Returns whether anything may have changed, which outdates `cfg` and `steps`.
pub fn remove_covered_fills(cx: &Context, cfg: &mut Cfg, steps: &Steps) -> Budgeted<bool> {
    let function = cx.function;
    let mut verdicts = Vec::new();
    for &step in steps.origins.iter().chain(&steps.fills) {
        let inst = steps.inst(step);
        if let Some(cleared) = Cleared::by(function, inst) {
            let judge = || Clearing::new(cfg, steps, &cx.budget, step, cleared)?.judge();
            let verdict = cx.budget.capped(MOST_STEPS + cfg.len() as u64, judge)?;
            verdicts.extend(verdict.flatten().map(|verdict| (inst, verdict)));
        }
    }

    // Splitting an edge ends it, so fills that move to one edge share their place.
    let mut places = FxHashMap::default();
    for (inst, verdict) in &verdicts {
        let text = || match verdict {
            Verdict::Dead => "removed a memset that a loop overwrites".into(),
            Verdict::NeededOn(_) => "left a memset only where no loop overwrites it".into(),
        };
        if !is_fill(*inst) {
            trim::leave_uncleared(cx, *inst);
        } else if cx.change("Covered", *inst, text) {
            if let Verdict::NeededOn((from, to)) = *verdict {
                let place = places
                    .entry((from, to))
                    .or_insert_with(|| edit::insertion_point_on_edge(cfg, from, to));
                edit::copy_before(function, &[*inst], *place);
            }
            function.erase(*inst);
        }
    }
    Ok(!verdicts.is_empty())
}

struct Clearing<'a> {
    cfg: &'a Cfg,
    steps: &'a Steps,
    budget: &'a Budget,
    inst: Inst,
    node: Node,
    next: Step,
    cleared: Cleared,
    base: Value,
    observers: Observers<'a>,
}

impl<'a> Clearing<'a> {
    fn new(
        cfg: &'a Cfg,
        steps: &'a Steps,
        budget: &'a Budget,
        step: Step,
        cleared: Cleared,
    ) -> Budgeted<Self> {
        let base = cfg.function.base_and_offset(cleared.start).0;
        let observers = Observers::of_pointer(cfg, steps, budget, base)?;
        let (inst, node) = (steps.inst(step), steps.node(step));
        let next = steps.after(step).expect("a terminator follows");
        Ok(Self { cfg, steps, budget, inst, node, next, cleared, base, observers })
    }

    fn judge(&self) -> Budgeted<Option<Verdict>> {
        let mut in_loops = Vec::new();
        let own_loop = self.cfg.loop_header(self.node);
        self.is_needed_from(self.next, &[], |step| {
            let is_elsewhere = || self.cfg.loop_header(self.steps.node(step)) != own_loop;
            let (_, to) = plain_accesses(self.cfg.function, self.steps.inst(step));
            in_loops.extend(to.filter(|_| is_elsewhere()).map(|to| (step, to)));
        })?;
        let mut closed = self.covering_exits(&in_loops)?;
        if closed.is_empty() {
            return Ok(None);
        }
        closed.extend(empty_edges::find(self.cfg, self.inst, self.budget)?);
        if !self.is_needed_from(self.next, &closed, |_| ())? {
            return Ok(Some(Verdict::Dead));
        }

        let &[left, right] = self.cfg.succs(self.node) else { return Ok(None) };
        let is_needed_in = |node| self.is_needed_from(self.steps.first_in(node), &closed, |_| ());
        let needy = match (is_needed_in(left)?, is_needed_in(right)?) {
            (true, false) => left,
            (false, true) => right,
            _ => return Ok(None),
        };
        let may_move = is_fill(self.inst)
            && edit::can_insert_on_edge(self.cfg, self.node, needy)
            && self.may_pass_rest_of_block()?;
        Ok(may_move.then_some(Verdict::NeededOn((self.node, needy))))
    }

    /// Whether a path that avoids the `closed` edges may see the cleared bytes. `passed` gets the
    /// steps on the way.
    fn is_needed_from(
        &self,
        start: Step,
        closed: &[Edge],
        mut passed: impl FnMut(Step),
    ) -> Budgeted<bool> {
        let mut is_needed = false;
        let is_open = |from, to| !closed.contains(&(from, to));
        self.steps.walk(self.cfg, self.budget, vec![start], is_open, |step| {
            // On coming round to the block again, the length may be another.
            let is_seen =
                step == self.steps.first_in(self.node) || self.observers.is_exposed_at(step);
            if !is_seen && self.cfg.function.object_marked(self.steps.inst(step)) == Some(self.base)
            {
                return Ok(Then::Stop);
            }
            if is_seen || self.observers.may_read_at(step)? {
                is_needed = true;
                return Ok(Then::Stop);
            }
            passed(step);
            Ok(Then::GoOn)
        })?;
        Ok(is_needed)
    }

    /// The loop exits by which these writes have overwritten all that was cleared.
    fn covering_exits(&self, in_loops: &[(Step, Location)]) -> Budgeted<Vec<Edge>> {
        let function = self.cfg.function;
        self.budget.spend(SCEV_QUERY * in_loops.len())?;
        let writes = in_loops.iter().filter_map(|&(step, to)| {
            let offset = function.scev_offset(to.pointer, self.cleared.start)?;
            Some(Write::new(self.steps.node(step), offset, to.size()? as i64))
        });
        let mut exits = Vec::new();
        for stream in streams::find(self.cfg, writes.collect(), self.budget)? {
            // Only then do the loop and the clearing mean the same by a value that both mention.
            if stream.contains(self.node) || !self.cfg.dominates(self.node, stream.header) {
                continue;
            }
            let is_at_most = |a, b| function.scev_is_at_most(a, b, self.cfg.block(stream.header));
            for span in &stream.spans {
                self.budget.spend(SCEV_QUERY)?;
                let count = function.scev_count(self.cleared.count, span.size);
                let length = function.scev_scale(count, self.cleared.unit, 0);
                let starts_with_it = is_at_most(span.offset, function.scev_scale(count, 0, 0));
                if starts_with_it && is_at_most(length, span.size) {
                    exits.push(span.exit);
                }
            }
        }
        Ok(exits)
    }

    fn may_pass_rest_of_block(&self) -> Budgeted<bool> {
        let whole = Location::whole_object(self.base);
        for step in std::iter::successors(Some(self.next), |&step| self.steps.after(step)) {
            self.budget.spend(Budget::ALIAS_QUERY)?;
            let inst = self.steps.inst(step);
            let is_independent = !legality::concerns_memory(inst)
                || (legality::mobility(inst) != Mobility::Pinned
                    && self.cfg.function.access_to(inst, whole).is_empty());
            if !is_independent {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
