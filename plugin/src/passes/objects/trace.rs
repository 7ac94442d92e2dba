//! A path from an allocation to its release, on which nothing reads the block.
//!
//! The path gets a copy that lacks the block, and a test of its one open branch chooses between the copy
//! and the code as it was. So nothing changes its order, and a failing allocation finds the program as
//! it did. The path's other branches must be decided by the block being there, or only choose how to
//! fill it. It may make and release further blocks.

use dde_graph::Node;

use super::stand_in;
use crate::cost::objects::LONGEST_TRACE;
use crate::edit;
use crate::llvm::{Inst, Opcode, Value};
use crate::memory::Direction;
use crate::memory::path::{Outcome, Path};
use crate::passes::context::Context;
use crate::view::budget::Budgeted;
use crate::view::cfg::Cfg;

/// The most instructions that are looked at.
const MOST_STEPS: usize = 128;
/// How many branches above the allocation are asked what they have found.
const MOST_DOMINATORS: usize = 8;

#[derive(Clone)]
pub struct Trace {
    path: Path,
    steps: Vec<(Inst, Outcome)>,
    fork: Option<Fork>,
}

/// The open branch.
#[derive(Clone)]
struct Fork {
    branch: Inst,
    /// The side that the trace takes.
    side: bool,
    /// The steps that compute its condition.
    condition: Vec<(Inst, Outcome)>,
}

impl Trace {
    pub fn from(cx: &Context, cfg: &Cfg, allocation: Inst) -> Budgeted<Option<Self>> {
        let start = cx.memory.prelude_of(allocation).unwrap_or(allocation);
        let empty = Self { path: Path::from(cx.memory, cfg, start), steps: Vec::new(), fork: None };
        if cx.may_grow() { empty.follow(cx, cfg, start) } else { Ok(None) }
    }

    pub fn release(&self) -> Inst {
        self.steps.last().expect("a trace ends in a release").0
    }

    fn follow(mut self, cx: &Context, cfg: &Cfg, start: Inst) -> Budgeted<Option<Self>> {
        for inst in std::iter::once(start).chain(start.following()) {
            cx.budget.spend(1)?;
            if inst.is_terminator() {
                return self.leave(cx, cfg, inst);
            }
            let copied = self.steps.iter().filter(|step| step.1 == Outcome::Stays).count();
            if self.steps.len() >= MOST_STEPS
                || copied > LONGEST_TRACE
                || !self.add(cx, cfg, inst)?
            {
                break;
            }
            if self.path.has_released_all() {
                return Ok((!self.path.is_used_after(cfg, inst, &cx.budget)?).then_some(self));
            }
        }
        Ok(None)
    }

    /// Says whether the path may go on past the instruction.
    fn add(&mut self, cx: &Context, cfg: &Cfg, inst: Inst) -> Budgeted<bool> {
        let outcome = self.path.add(cfg, inst, &cx.budget)?;
        self.steps.extend(outcome.map(|outcome| (inst, outcome)));
        Ok(outcome.is_some())
    }

    fn leave(mut self, cx: &Context, cfg: &Cfg, exit: Inst) -> Budgeted<Option<Self>> {
        let from = cfg.node_of(exit).expect("the trace is reachable");
        let decided = exit
            .condition()
            .and_then(|it| self.path.decide(it).or_else(|| self.known_above(cfg, it)));
        let next = match (exit.opcode(), cfg.succs(from), decided) {
            (Opcode::Invoke, &[normal, _], _) if self.add(cx, cfg, exit)? => Some(normal),
            (Opcode::Br, &[next], _)
            | (Opcode::Br, &[next, _], Some(true))
            | (Opcode::Br, &[_, next], Some(false)) => Some(next),
            (Opcode::Br | Opcode::Switch, ..) => self.end_of_filling(cfg, from),
            _ => None,
        };
        if let Some(next) = next {
            return self.enter(cx, cfg, from, next);
        }
        let is_open = exit.opcode() == Opcode::Br && self.fork.is_none();
        let Some(condition) = is_open.then(|| self.condition_of(cx, exit)).flatten() else {
            return Ok(None);
        };
        for (&next, side) in cfg.succs(from).iter().zip([true, false]) {
            let fork = Some(Fork { branch: exit, side, condition: condition.clone() });
            if let found @ Some(_) = (Self { fork, ..self.clone() }).enter(cx, cfg, from, next)? {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// The result of a comparison that a branch above the trace has made already.
    fn known_above(&self, cfg: &Cfg, condition: Value) -> Option<bool> {
        let test = self.path.resolve(condition).as_inst().filter(|test| test.is_equality())?;
        let operands = || test.operands().map(|operand| self.path.resolve(operand));
        let home = cfg.node_of(self.steps.first()?.0)?;
        let dominators = cfg.dominators(home).skip(1);
        dominators.take(MOST_DOMINATORS).find_map(|node| {
            let (earlier, _) =
                cfg.equality_test(node).filter(|it| it.0.operands().eq(operands()))?;
            let taken = cfg
                .succs(node)
                .iter()
                .find(|&&it| cfg.preds(it).len() == 1 && cfg.dominates(it, home))?;
            Some(
                (*taken == cfg.succs(node)[0]) == (earlier.int_predicate() == test.int_predicate()),
            )
        })
    }

    /// Where the sides of the node's branch meet again, if they do nothing but fill the blocks.
    fn end_of_filling(&self, cfg: &Cfg, from: Node) -> Option<Node> {
        let fills = |node: Node| {
            let body = || cfg.block(node).insts_backward().skip(1);
            cfg.preds(node).len() == 1
                && cfg.block(node).terminator().opcode() == Opcode::Br
                && body().all(|inst| self.path.only_fills(inst))
        };
        let end = |&node: &Node| match *cfg.succs(node) {
            [join] if fills(node) => join,
            _ => node,
        };
        let join = end(cfg.succs(from).first()?);
        (cfg.succs(from).iter().all(|side| end(side) == join)
            && cfg.block(join).phis().next().is_none())
        .then_some(join)
    }

    fn enter(mut self, cx: &Context, cfg: &Cfg, from: Node, to: Node) -> Budgeted<Option<Self>> {
        let first = cfg.block(to).first_insertion_point();
        let Some(first) = first.filter(|_| to > from && self.steps.len() < MOST_STEPS) else {
            return Ok(None);
        };
        for phi in cfg.block(to).phis() {
            let outcome = self.path.choose(phi, phi.on_edge(cfg.block(from), cfg.block(to)));
            self.steps.push((phi, outcome));
        }
        // An empty block counts too, which bounds the depth of the search.
        self.steps.push((cfg.block(from).terminator(), Outcome::Goes));
        self.follow(cx, cfg, first)
    }

    /// The steps that compute the branch's condition, if they may also run before all that stay.
    fn condition_of(&self, cx: &Context, branch: Inst) -> Option<Vec<(Inst, Outcome)>> {
        let memory = cx.memory;
        let mut wanted = vec![branch.condition().filter(|&it| !self.path.depends_on_block(it))?];
        let mut condition: Vec<(Inst, Outcome)> = Vec::new();
        for &(inst, outcome) in self.steps.iter().rev() {
            let effect = memory.effect(inst);
            let values = || {
                memory
                    .effect_of(condition.iter().filter(|it| it.1 == Outcome::Stays).map(|it| it.0))
            };
            match (wanted.contains(&inst), outcome) {
                (true, Outcome::Equals(value)) => wanted.push(value),
                (true, Outcome::Stays) if memory.is_value(inst) => wanted.extend(inst.operands()),
                (true, _) => return None,
                (false, Outcome::Stays)
                    if effect.stops_hoisting()
                        || memory.clobbers(&effect, &values(), Direction::Up) =>
                {
                    return None;
                }
                (false, _) => continue,
            }
            condition.insert(0, (inst, outcome));
        }
        Some(condition)
    }

    pub fn apply(&self, cx: &Context) {
        let (function, start) = (cx.function, self.steps[0].0);
        let head = start.block();
        let original = function.split_block_before(start);
        let rest =
            function.split_block_before(self.release().next().expect("a call is no terminator"));
        let copy = function.new_block_before(rest);
        let twins = self.copy_before(cx, &self.steps, function.end_with_jump(copy, rest));

        // Without an open branch, LLVM's clean-up takes the original away.
        let mut condition = start.ty().integer(1).int(1);
        if let Some(Fork { branch, condition: steps, .. }) = &self.fork {
            let tested = branch.condition().expect("it has two sides");
            condition = twin_of(&self.copy_before(cx, steps, head.terminator()), tested);
        }
        let takes_true_side = self.fork.as_ref().is_none_or(|fork| fork.side);
        let [then, otherwise] = if takes_true_side { [copy, original] } else { [original, copy] };
        let test = function.end_with_branch(head, condition, then, otherwise);
        self.fork.iter().for_each(|fork| function.copy_metadata(test, fork.branch, "prof"));
        for (inst, twin) in twins.into_iter().filter(|(inst, _)| !inst.ty().is_void()) {
            edit::merge_with_copy(function, inst, (copy, twin), |block| block == inst.block());
        }
    }

    /// Gives each step's value in the copy.
    fn copy_before(
        &self,
        cx: &Context,
        steps: &[(Inst, Outcome)],
        end: Inst,
    ) -> Vec<(Inst, Value)> {
        let (function, mut twins) = (cx.function, Vec::new());
        for &(inst, outcome) in steps {
            let twin = match outcome {
                Outcome::Goes => continue,
                Outcome::Equals(value) => twin_of(&twins, value),
                Outcome::Allocates => stand_in(function, inst),
                Outcome::Stays => {
                    let clone = function.clone_before(inst, end);
                    for (index, operand) in (0..).zip(inst.operands()) {
                        function.set_operand(clone, index, twin_of(&twins, operand));
                    }
                    if self.path.depends_on_block(*inst) {
                        function.drop_poison_generating(clone);
                    }
                    *clone
                }
            };
            twins.push((inst, twin));
        }
        twins
    }
}

fn twin_of(twins: &[(Inst, Value)], value: Value) -> Value {
    twins.iter().find(|pair| *pair.0 == value).map_or(value, |pair| pair.1)
}
