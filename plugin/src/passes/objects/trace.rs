//! A path from an allocation, over one branch, to a release, on which nothing reads the block.
//!
//! The branch is taken first. Its one side runs the code as it was, and the other a copy of the path
//! that lacks the block. So nothing changes its order but the branch's condition, and a failing
//! allocation finds the program as it did. The path may make and release further blocks.

use dde_graph::Node;
use rustc_hash::FxHashMap;

use super::stand_in;
use crate::cost::tuning::objects::LONGEST_TRACE;
use crate::edit;
use crate::llvm::{Block, Builder, Inst, Opcode, Value};
use crate::memory::escape::Holders;
use crate::memory::unit::Role;
use crate::memory::{self, Direction};
use crate::passes::context::Context;
use crate::view::budget::Budgeted;
use crate::view::cfg::Cfg;

/// The most instructions that are looked at.
const MOST_STEPS: usize = 128;

#[derive(Clone)]
pub struct Trace {
    steps: Vec<Step>,
    /// The branch, and its side that the trace takes.
    fork: Option<(Inst, Block)>,
    /// What computes its condition, in order.
    condition: Vec<Inst>,
    /// The pointers into blocks, each with its allocation.
    pointers: FxHashMap<Value, Inst>,
    unreleased: Vec<Inst>,
    holders: Holders,
}

#[derive(Clone, Copy)]
enum Step {
    Copied(Inst),
    /// A phi, with its value on this path.
    Chosen(Inst, Value),
    Allocation(Inst),
    LeftOut(Inst),
}

impl Step {
    fn inst(self) -> Inst {
        let (Self::Copied(inst)
        | Self::Chosen(inst, _)
        | Self::Allocation(inst)
        | Self::LeftOut(inst)) = self;
        inst
    }
}

impl Trace {
    pub fn from(cx: &Context, cfg: &Cfg, allocation: Inst) -> Budgeted<Option<Self>> {
        let start = cx.memory.prelude_of(allocation).unwrap_or(allocation);
        let empty = Self {
            steps: Vec::new(),
            fork: None,
            condition: Vec::new(),
            pointers: FxHashMap::default(),
            unreleased: Vec::new(),
            holders: Holders::from(start),
        };
        if cx.may_grow() { empty.follow(cx, cfg, start) } else { Ok(None) }
    }

    pub fn release(&self) -> Inst {
        self.steps.last().expect("a trace ends in a release").inst()
    }

    fn follow(mut self, cx: &Context, cfg: &Cfg, start: Inst) -> Budgeted<Option<Self>> {
        for inst in std::iter::once(start).chain(start.following()) {
            cx.budget.spend(1)?;
            if inst.is_terminator() {
                return self.leave(cx, cfg, inst);
            }
            let copied = self.steps.iter().filter(|step| matches!(step, Step::Copied(_)));
            if self.steps.len() == MOST_STEPS
                || copied.count() > LONGEST_TRACE
                || !self.add(cx, cfg, inst)?
            {
                break;
            }
            if self.unreleased.is_empty() && !self.pointers.is_empty() {
                return Ok(self.fork.is_some().then_some(self));
            }
        }
        Ok(None)
    }

    /// Says whether the path may go on past the instruction.
    fn add(&mut self, cx: &Context, cfg: &Cfg, inst: Inst) -> Budgeted<bool> {
        let memory = cx.memory;
        let is_prelude = inst.next().is_some_and(|it| {
            memory.prelude_of(it).is_some() && memory.is_omissible_allocation(it)
        });
        let named = inst.operands().find_map(|operand| self.pointers.get(&operand).copied());
        let role = named
            .map(|block| memory.role(inst, block, |it| self.pointers.get(&it) == Some(&block)));
        let names_several =
            inst.operands().filter_map(|it| self.pointers.get(&it)).any(|&it| Some(it) != named);
        let step = match (named, role) {
            _ if names_several || self.holders.may_be_read_by(memory, inst) => return Ok(false),
            _ if is_prelude => Step::LeftOut(inst),
            (None, _) if self.fork.is_none() && memory.is_omissible_allocation(inst) => {
                self.pointers.insert(*inst, inst);
                self.unreleased.push(inst);
                Step::Allocation(inst)
            }
            (Some(block), Some(Role::Offsets)) => {
                self.pointers.insert(*inst, block);
                Step::Copied(inst)
            }
            (Some(block), Some(Role::Releases)) => {
                self.unreleased.retain(|&other| other != block);
                Step::LeftOut(inst)
            }
            (_, Some(Role::Fills)) => Step::LeftOut(inst),
            (_, Some(Role::TestsForNull)) => Step::Copied(inst),
            (Some(_), _) if self.holders.add(memory, cfg, inst, &cx.budget)? => Step::Copied(inst),
            (None, _) if memory::may_duplicate(inst) => Step::Copied(inst),
            _ => return Ok(false),
        };
        self.steps.push(step);
        Ok(true)
    }

    fn leave(mut self, cx: &Context, cfg: &Cfg, exit: Inst) -> Budgeted<Option<Self>> {
        let from = cfg.node_of(exit).expect("the trace is reachable");
        let checks = |&allocation: &Inst| {
            cfg.null_check(allocation).filter(|_| allocation.block() == exit.block())
        };
        let failure = self.unreleased.iter().find_map(checks).map(|(_, failure)| failure);
        match (exit.opcode(), cfg.succs(from)) {
            (Opcode::Invoke, &[normal, _]) if self.add(cx, cfg, exit)? => {
                self.enter(cx, cfg, from, normal)
            }
            (Opcode::Br, &[next]) => self.enter(cx, cfg, from, next),
            (Opcode::Br, &[a, b]) if failure.is_some() => {
                self.enter(cx, cfg, from, if failure == Some(a) { b } else { a })
            }
            (Opcode::Br, sides) if self.fork.is_none() && self.may_branch_first(cx, exit) => {
                for &side in sides {
                    let taken = Self { fork: Some((exit, cfg.block(side))), ..self.clone() };
                    if let found @ Some(_) = taken.enter(cx, cfg, from, side)? {
                        return Ok(found);
                    }
                }
                Ok(None)
            }
            _ => Ok(None),
        }
    }

    fn enter(mut self, cx: &Context, cfg: &Cfg, from: Node, to: Node) -> Budgeted<Option<Self>> {
        // The branch gets one side only, so no other path may come to it.
        if to <= from
            || self.steps.len() >= MOST_STEPS
            || self.fork.is_none() && cfg.preds(to).len() > 1
        {
            return Ok(None);
        }
        for phi in cfg.block(to).phis() {
            let value = phi.incoming_from(cfg.block(from)).expect("a phi covers each edge");
            self.pointers.extend(self.pointers.get(&value).map(|&block| (*phi, block)));
            self.steps.push(Step::Chosen(phi, value));
        }
        // An empty block counts too, which bounds the depth of the search.
        self.steps.push(Step::LeftOut(cfg.block(from).terminator()));
        match cfg.block(to).first_insertion_point() {
            Some(first) => self.follow(cx, cfg, first),
            None => Ok(None),
        }
    }

    /// Whether the branch's condition may be computed before the steps so far. It notes what does so.
    fn may_branch_first(&mut self, cx: &Context, branch: Inst) -> bool {
        let memory = cx.memory;
        let mut wanted = Vec::from_iter(branch.condition());
        for &step in self.steps.iter().rev() {
            let (inst, effect) = (step.inst(), memory.effect(step.inst()));
            if wanted.contains(&inst) {
                if !matches!(step, Step::Copied(_)) || !memory.is_value(inst) {
                    return false;
                }
                wanted.extend(inst.operands());
                self.condition.insert(0, inst);
            } else if matches!(step, Step::Copied(_)) && effect.stops_hoisting()
                || memory.clobbers(
                    &effect,
                    &memory.effect_of(self.condition.clone()),
                    Direction::Up,
                )
            {
                return false;
            }
        }
        true
    }

    pub fn apply(&self, cx: &Context) {
        let (function, start) = (cx.function, self.steps[0].inst());
        let (branch, side) = self.fork.expect("a trace has a branch");
        let condition = branch.condition().expect("it has two sides");
        let targets: Vec<Block> = branch.block().successors().collect();
        self.condition.iter().for_each(|&inst| function.move_before(inst, start));
        // An allocation that fails would have kept the source from a branch on poison.
        let condition = Builder::before(function, start).freeze(condition);

        let head = start.block();
        let original = function.split_block_before(start);
        let rest =
            function.split_block_before(self.release().next().expect("a call is no terminator"));
        let copy = function.new_block_before(rest);
        let end = function.end_with_jump(copy, rest);
        let [then, otherwise] =
            if targets[0] == side { [copy, original] } else { [original, copy] };
        function.copy_metadata(
            function.end_with_branch(head, condition, then, otherwise),
            branch,
            "prof",
        );

        let mut twins: Vec<(Inst, Value)> = Vec::new();
        let steps = self.steps.iter().filter(|step| !self.condition.contains(&step.inst()));
        for &step in steps {
            let twin_of =
                |value: Value| twins.iter().find(|it| *it.0 == value).map_or(value, |it| it.1);
            let twin = match step {
                Step::LeftOut(_) => continue,
                Step::Chosen(_, value) => twin_of(value),
                Step::Allocation(allocation) => stand_in(function, allocation),
                Step::Copied(inst) => {
                    let clone = function.clone_before(inst, end);
                    for (index, operand) in (0..).zip(inst.operands()) {
                        function.set_operand(clone, index, twin_of(operand));
                    }
                    if self.pointers.contains_key(&inst) {
                        function.drop_poison_generating(clone);
                    }
                    *clone
                }
            };
            twins.push((step.inst(), twin));
        }
        for (inst, twin) in twins.into_iter().filter(|(inst, _)| !inst.ty().is_void()) {
            edit::merge_with_copy(function, inst, (copy, twin), |block| block == inst.block());
        }
        let fork = branch.block();
        function.remove_incoming(side, fork, 0);
        function.end_with_jump(fork, targets[usize::from(targets[0] == side)]);
    }
}
