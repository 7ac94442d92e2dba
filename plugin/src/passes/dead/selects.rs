//! `dde-selects`: reverse if-conversion. It turns a select, or an `&&` or `||` without branches,
//! back into a branch where only one side needs a costly chain. The chain is then partially dead,
//! and sinks into its side.
//!
//! A branch makes time depend on its condition, and constant-time code reaches us as selects too. So
//! by default only a condition that [`mark`] has seen the source branch on will do. A branch may also
//! be mispredicted, so cheap chains and `!unpredictable` selects stay.

use super::sinking::chain::{Chain, may_follow_past};
use crate::analysis::budget::Budgeted;
use crate::cost::branches::{self, Pattern};
use crate::cost::{self, reserved};
use crate::edit::{self, Diamond};
use crate::llvm::{Block, Builder, Function, Inst, Intrinsic, Opcode, Value};
use crate::memory::{Hazards, Memory, masks};
use crate::pass::context::{Context, describe};
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::pass::options::PassOption;

pub const NEW_BRANCHES: PassOption = PassOption::off(
    "new-branches",
    "branch even where the source did not; this breaks constant time",
);

pub const GUESS: PassOption =
    PassOption::off("guess", "trust a condition to be predictable even in a short loop");

pub const ENTRY: Entry = Entry {
    name: "dde-selects",
    about: "turns a select back into a branch, so that each side does only its own work",
    options: &[NEW_BRANCHES, GUESS],
    variants: &[("new-branches", Promise::Nothing)],
    body: Body::Pass(Pass { budget: 200, allows_for: Hazards::SANITIZER, run }),
};

/// One way to read an instruction as "if `condition` then `values[0]` else `values[1]`".
#[derive(Clone, Copy)]
struct Choice {
    inst: Inst,
    condition: Value,
    /// For each side, the operand that it gives. `None` is the condition's own value.
    sides: [Option<u32>; 2],
}

impl Choice {
    fn readings(inst: Inst) -> impl Iterator<Item = Self> {
        let reading =
            |condition, sides| Some(Self { inst, condition: inst.operand(condition), sides });
        let readings = match inst.opcode() {
            Opcode::Select if !inst.has_metadata("unpredictable") => {
                [reading(0, [Some(1), Some(2)]), None]
            }
            Opcode::And if inst.ty().int_width() == Some(1) => {
                [reading(0, [Some(1), None]), reading(1, [Some(0), None])]
            }
            Opcode::Or if inst.ty().int_width() == Some(1) => {
                [reading(0, [None, Some(1)]), reading(1, [None, Some(0)])]
            }
            _ => [None, None],
        };
        readings.into_iter().flatten().filter(|choice| {
            choice.condition.ty().int_width() == Some(1)
                && !choice.condition.is_constant()
                && choice.inst.ty().is_data()
        })
    }

    fn value(self, side: usize) -> Value {
        self.sides[side].map_or_else(
            || self.inst.ty().int(i64::from(side == 0)),
            |index| self.inst.operand(index),
        )
    }

    /// Whether it becomes a branch on nothing that the source did not branch on.
    fn is_as_in_source(self, function: Function) -> bool {
        masks::is_marked(function, self.condition)
            && !(0..2).any(|side| masks::may_branch_on_parts(self.value(side)))
    }

    /// The one user of a select, if it does nothing on a side that gives zero, and that side. An `xor` stays:
    /// the back end takes it for a hash, and would test whether any other operand of a division is short.
    fn user_of_zero(self, memory: Memory) -> Option<(Inst, usize)> {
        const NEARBY: usize = 8;
        let this = self
            .inst
            .uses()
            .next()
            .filter(|_| self.inst.opcode() == Opcode::Select && self.inst.has_one_use())?;
        let user = this.user();
        let is_neutral = matches!(
            (user.opcode(), this.index()),
            (Opcode::Add | Opcode::Or, _) | (Opcode::Sub, 1)
        );
        let mut between = self
            .inst
            .following()
            .take(NEARBY)
            .take_while(|&inst| !memory.effect(inst).may_change_memory());
        let side = (0..2).find(|&side| self.value(side).is_zero())?;
        (is_neutral && between.any(|inst| inst == user)).then_some((user, side))
    }

    fn pattern(self, cx: &Context) -> Pattern {
        match may_guess(cx) {
            true => Pattern::likely(cx.function, self.condition),
            false => Pattern::cautious(cx.function, self.condition, self.inst),
        }
    }

    /// The condition for a branch that stands `before`. A select on poison is harmless, but a branch is not.
    fn frozen_condition(self, function: Function, before: Inst) -> Value {
        Builder::before(function, before).freeze(self.condition)
    }

    /// Turns `x + (c ? y : 0)` into `c ? x + y : x`, so that the addition can sink with the chain.
    fn absorb(self, function: Function, user: Inst, zero_side: usize) -> Self {
        let slot = u32::from(user.operand(1) == *self.inst);
        function.set_operand(user, slot, self.value(1 - zero_side));
        function.salvage_debug_uses(self.inst);
        function.move_before(self.inst, user.next().expect("a sum is no terminator"));

        function.replace_all_uses(user, *self.inst);
        function.set_operand(self.inst, 1 + zero_side as u32, user.operand(1 - slot));
        function.set_operand(self.inst, 2 - zero_side as u32, *user);
        self
    }

    /// If the result only steers the block's branch, the side on which that outcome is already known.
    fn decided_side(self) -> Option<usize> {
        let branch = self.inst.block().terminator();
        let steers = branch.opcode() == Opcode::Br
            && branch.condition() == Some(*self.inst)
            && self.inst.has_one_use()
            && branch.operand(1) != branch.operand(2);
        (0..2).find(|&side| steers && self.value(side).as_int().is_some())
    }
}

fn may_guess(cx: &Context) -> bool {
    cx.options.is_on(&GUESS) || cx.options.is_on(&NEW_BRANCHES)
}

fn run(cx: &Context) -> Budgeted<()> {
    if !cx.may_add_branches() {
        return Ok(());
    }
    let may_branch_on_any = cx.options.is_on(&NEW_BRANCHES);
    let may_split = |&block: &Block| {
        // Code that is never reached may use a value above its definition.
        (block == cx.function.entry() || cx.function.immediate_dominator(block).is_some())
            && !reserved::holds(block)
            && (may_branch_on_any || !block.insts().any(masks::joins_float_masks))
    };
    let blocks: Vec<Block> = cx.function.blocks().filter(may_split).collect();
    // A new branch outdates LLVM's dominator tree and loops, and the next question rebuilds them.
    let rebuilding = cx.function.size() as usize / 4;
    for block in blocks {
        // From the bottom up, so that each split moves only a short tail.
        let mut insts: Vec<Inst> =
            block.insts_backward().take_while(|&inst| !belongs_in_entry(inst)).collect();
        insts.retain(|inst| matches!(inst.opcode(), Opcode::Select | Opcode::And | Opcode::Or));
        for inst in insts {
            // One that has sunk with another's chain is past its turn.
            let is_in_place = || !inst.is_erased() && inst.block() == block;
            let choices = is_in_place().then(|| Choice::readings(inst)).into_iter().flatten();
            for choice in choices.filter(|it| may_branch_on_any || it.is_as_in_source(cx.function))
            {
                if may_guess(cx) && skip_copy_onto_itself(cx, choice)
                    || try_to_open(cx, &group_ending_in(choice))?
                {
                    cx.budget.spend(rebuilding)?;
                    break;
                }
            }
        }
    }
    Ok(())
}

/// A split above it would take it out of the entry block.
fn belongs_in_entry(inst: Inst) -> bool {
    inst.opcode() == Opcode::Alloca || inst.intrinsic() == Intrinsic::Positional
}

/// Neighbouring selects on one condition, none of which feeds another. They share one branch.
fn group_ending_in(last: Choice) -> Vec<Choice> {
    const MOST: usize = 8;
    let mut group = vec![last];
    while last.inst.opcode() == Opcode::Select && group.len() < MOST {
        let above = group[0].inst.previous().filter(|inst| inst.opcode() == Opcode::Select);
        let joins = |choice: &Choice| {
            choice.condition == last.condition
                && !group
                    .iter()
                    .any(|later| later.inst.operands().any(|operand| operand == *choice.inst))
        };
        match above.and_then(|inst| Choice::readings(inst).next()).filter(joins) {
            Some(choice) => group.insert(0, choice),
            None => break,
        }
    }
    group
}

/// A copy that chooses its own target as its source does nothing on that side. Gives whether it now has a branch.
fn skip_copy_onto_itself(cx: &Context, choice: Choice) -> bool {
    let (function, select) = (cx.function, choice.inst);
    let is_its_copy = |copy: &Inst| {
        select.has_one_use()
            && cx.memory.is_fill(*copy)
            && copy.operand(1) == *select
            && copy.block() == select.block()
    };
    let Some(copy) = select.users().next().filter(is_its_copy) else { return false };
    let Some(idle) = (0..2).find(|&side| choice.value(side) == copy.operand(0)) else {
        return false;
    };
    let taken = select.weight_of_true().unwrap_or(0.5);
    let saved = cost::of(function, copy) * [taken, 1.0 - taken][idle];
    let is_made = saved > branches::of_diamond(choice.pattern(cx), taken)
        && !copy.following().any(belongs_in_entry)
        && cx.change("Branched", select, || format!("skipped a {} onto itself", describe(copy)));
    if is_made {
        let diamond =
            Diamond::around(function, copy, choice.frozen_condition(function, copy), idle == 1);
        function.copy_metadata(diamond.branch, select, "prof");
        function.set_operand(copy, 1, choice.value(1 - idle));
        function.erase(select);
    }
    is_made
}

/// Gives whether the branch pays, and was made.
fn try_to_open(cx: &Context, group: &[Choice]) -> Budgeted<bool> {
    let (function, memory, first) = (cx.function, cx.memory, group[0]);
    let decided_side = first.decided_side().filter(|_| group.len() == 1);
    let roots: Vec<Inst> = group.iter().map(|choice| choice.inst).collect();
    let split_at =
        if decided_side.is_some() { first.inst.block().terminator() } else { first.inst };
    let may_follow = |member: Inst| {
        let passed = member.following().take_while(|&inst| inst != split_at);
        may_follow_past(memory, &cx.budget, member, passed)
    };
    let chain_of = |side: usize| {
        Chain::feeding(memory, &roots, |_, index| first.sides[side] == Some(index), may_follow)
    };
    let chains = [chain_of(0)?, chain_of(1)?];
    cx.budget.spend(1 + chains[0].members.len() + chains[1].members.len())?;

    let taken = first.inst.weight_of_true().unwrap_or(0.5);
    let costs = chains.each_ref().map(|chain| chain.cost(function, memory));
    let saved = costs[0] * (1.0 - taken) + costs[1] * taken;
    let pattern = first.pattern(cx);
    let keeps_order = first.condition == first.inst.operand(0);
    let risk = match decided_side {
        None => branches::of_diamond(pattern, taken),
        Some(_) => branches::of_nesting(pattern, taken, keeps_order.then(|| costs[0] + costs[1])),
    };
    let text = || {
        format!(
            "turned {} into a branch, so that one side skips the other's work",
            describe(first.inst)
        )
    };
    if saved <= risk || !cx.change("Branched", first.inst, text) {
        return Ok(false);
    }

    let needs_block = costs.map(|cost| cost > 0.0);
    let mut work = chains.map(|chain| chain.members.into_vec());
    work.iter_mut().for_each(|members| members.sort_by(|&a, &b| a.order_in_block(b)));
    let absorbed =
        first.user_of_zero(memory).filter(|&(_, side)| group.len() == 1 && needs_block[1 - side]);
    let arms = match (decided_side, absorbed) {
        (Some(side), _) => nest_branches(function, first, side),
        (None, Some((user, side))) => {
            work[1 - side].push(user);
            open_diamond(function, &[first.absorb(function, user, side)], needs_block)
        }
        (None, None) => open_diamond(function, group, needs_block),
    };
    for (members, arm) in work.iter().zip(arms) {
        let Some(arm) = arm else { continue };
        // Users go first, so that debug records can be salvaged along a chain.
        for &member in members.iter().rev() {
            edit::sink_before(function, member, arm.first_insertion_point().expect("a new block"));
        }
    }
    Ok(true)
}

/// Gives the new block of each side that has one.
fn open_diamond(
    function: Function,
    group: &[Choice],
    needs_block: [bool; 2],
) -> [Option<Block>; 2] {
    let first = group[0].inst;
    let condition = group[0].frozen_condition(function, first);
    let diamond = Diamond::open(function, first, condition, needs_block);
    function.copy_metadata(diamond.branch, first, "prof");
    for &choice in group {
        let phi = diamond.join(function, [(true, choice.value(0)), (false, choice.value(1))]);
        function.take_name(*phi, *choice.inst);
        function.replace_all_uses(choice.inst, *phi);
        function.erase(choice.inst);
    }
    diamond.arms
}

/// Turns `br (a && b)` into a branch on `a` and, behind it, a branch on `b`.
fn nest_branches(function: Function, choice: Choice, decided_side: usize) -> [Option<Block>; 2] {
    let head = choice.inst.block();
    let second = head.terminator();
    let outcome = usize::from(choice.value(decided_side).is_zero());
    let shortcut = head.successors().nth(outcome).expect("a conditional branch has two targets");
    let rest = function.split_block_before(second);
    function.set_operand(second, 0, choice.value(1 - decided_side));
    let condition = choice.frozen_condition(function, head.terminator());
    let [then, otherwise] = if decided_side == 0 { [shortcut, rest] } else { [rest, shortcut] };
    let first = function.end_with_branch(head, condition, then, otherwise);
    function.copy_metadata(first, choice.inst, "prof");
    edit::add_predecessor(function, shortcut, head, rest);
    function.erase(choice.inst);
    [0, 1].map(|side| (side != decided_side).then_some(rest))
}
