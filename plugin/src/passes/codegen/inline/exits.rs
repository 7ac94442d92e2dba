//! `dde-exits`: partial inlining. A call is dead on the paths where its callee returns at once, and so are its
//! arguments, the registers saved round it and the callee's frame.
//!
//! ```text
//!   visit(node, depth + 1);        if (node) visit(node, depth + 1);
//! ```
//!
//! The caller gets a copy of the callee's [`Guard`], and makes the call only where a run leaves that. The callee
//! stays as it is, and so makes its tests again. `dde-ddpde` then sinks what only the call needs.

use rustc_hash::FxHashMap;

use super::guard::{Guard, is_left_out};
use super::legality::reason_to_keep;
use crate::analysis::budget::Budgeted;
use crate::cost::tuning::exits::{LARGEST_GUARD, LEAST_SHARE, RUNS_PER_COPY};
use crate::edit;
use crate::llvm::{Block, Callee, Function, Inst, Value};
use crate::memory::Hazards;
use crate::pass::context::{Context, describe};
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::pass::options::PassOption;
use crate::passes::codegen::lowering::may_be_tail_call;
use crate::passes::codegen::ordinary::known_platform;

const COST: PassOption = PassOption::on("cost", "copy every short guard, for tests");

pub const ENTRY: Entry = Entry {
    name: "dde-exits",
    about: "copies a callee's early exits into its callers",
    options: &[COST],
    variants: &[("no-cost", Promise::Nothing)],
    body: Body::ModulePass(Pass { budget: 100, allows_for: Hazards::empty(), run }),
};

/// What it takes from the budget to look for a guard.
const STEPS_PER_CALLEE: usize = 32;

fn run(cx: &Context) -> Budgeted<()> {
    // The link may inline the whole callee. Only on x86-64 is it known which tests the back end splits.
    if !cx.may_grow() || cx.awaits_link || !cx.function.is_for_x86_64() {
        return Ok(());
    }
    let function = cx.function;
    let mut guards: FxHashMap<Callee, Option<Guard>> = FxHashMap::default();
    let mut chosen = Vec::new();
    let last_fixed = function.entry().insts().filter(|&it| edit::belongs_in_entry(it)).last();
    let below = function.insts().skip_while(|&it| last_fixed.is_some_and(|last| it != last));
    for call in below.filter(|it| it.called_symbol().is_some_and(Callee::is_defined)) {
        let Some(callee) = function.inlinable_callee(call) else { continue };
        cx.budget.spend(if guards.contains_key(&callee) { 1 } else { STEPS_PER_CALLEE })?;
        let guard = guards
            .entry(callee)
            .or_insert_with(|| Guard::of(cx.memory, callee, LARGEST_GUARD.get()));
        if let Some(guard) = guard.as_ref().filter(|it| it.is_partial())
            // It must stay a jump, or the stack may grow.
            && !may_be_tail_call(call)
            && (!cx.options.is_on(&COST) || pays(function, call, guard))
            && known_platform(function).is_some()
            && reason_to_keep(function, call).is_none()
        {
            chosen.push((call, callee));
        }
    }
    for (call, callee) in chosen {
        if cx.change("Guarded", call, || {
            format!("skipped a {} where it would return at once", describe(call))
        }) {
            guard_call(function, call, callee, guards[&callee].as_ref().expect("it was chosen"));
        }
    }
    Ok(())
}

/// A call that is made all the same has run the guard twice.
fn pays(function: Function, call: Inst, guard: &Guard) -> bool {
    let share = guard.share();
    share >= LEAST_SHARE.get()
        && !call.is_cold_call()
        && function.block_frequency(call.block()) * share >= RUNS_PER_COPY.get() * guard.size as f64
}

fn guard_call(function: Function, call: Inst, callee: Callee, guard: &Guard) {
    let (head, slow) = (call.block(), function.split_block_before(call));
    let join = match call.next() {
        Some(next) => function.split_block_before(next),
        None => {
            let normal = slow.successors().next().expect("an invoke returns");
            let join = edit::join_edges(function, &[slow], normal);
            edit::remove_trivial_phis(function, &Vec::from_iter(join.phis()));
            join
        }
    };
    let result = (!call.is_unused()).then(|| function.insert_phi(join, call.ty()));
    if let Some(result) = result {
        function.replace_all_uses(call, *result);
        function.add_incoming(result, *call, slow);
    }
    let mut copy = Copy { function, call, slow, join, result, made: Vec::new() };
    copy.block(guard, None, head, callee.parameters().zip(call.arguments()).collect());
    copy.made.into_iter().rev().for_each(|it| edit::erase_if_dead(function, it));
}

/// What stands for each value of the callee on one path.
type Values = FxHashMap<Value, Value>;

fn copy_of(values: &Values, value: Value) -> Value {
    values.get(&value).copied().unwrap_or(value)
}

struct Copy {
    function: Function,
    call: Inst,
    slow: Block,
    join: Block,
    result: Option<Inst>,
    made: Vec<Inst>,
}

impl Copy {
    /// Copies the guard, as it is entered `from` a block of the callee, to the end of `into`.
    fn block(&mut self, guard: &Guard, from: Option<Block>, into: Block, mut values: Values) {
        let (function, last) = (self.function, guard.block.terminator());
        for inst in guard.block.insts().filter(|&it| !is_left_out(it) && it != last) {
            let copy = match from.and_then(|from| inst.incoming_from(from)) {
                Some(taken) => copy_of(&values, taken),
                None => *self.inst(inst, into, &values),
            };
            values.insert(*inst, copy);
        }
        match &guard.next[..] {
            [then, otherwise] => {
                let [then, otherwise] = [then, otherwise].map(|next| match next {
                    Some(next) => self.side(next, guard.block, &values),
                    None => self.slow,
                });
                let condition = copy_of(&values, last.operand(0));
                let branch = function.end_with_branch(into, condition, then, otherwise);
                function.copy_metadata(branch, last, "prof");
                function.copy_metadata(branch, last, "unpredictable");
            }
            [Some(next)] => self.block(next, Some(guard.block), into, values),
            _ => {
                function.end_with_jump(into, self.join);
                if let Some(result) = self.result {
                    function.add_incoming(result, copy_of(&values, last.operand(0)), into);
                }
            }
        }
    }

    fn side(&mut self, guard: &Guard, from: Block, values: &Values) -> Block {
        let block = self.function.new_block_before(self.slow);
        self.function.end_with_jump(block, self.slow);
        self.block(guard, Some(from), block, values.clone());
        block
    }

    fn inst(&mut self, inst: Inst, into: Block, values: &Values) -> Inst {
        let copy = self.function.clone_from_callee(inst, self.call, into.terminator());
        for (at, operand) in (0..).zip(inst.operands()) {
            self.function.set_operand(copy, at, copy_of(values, operand));
        }
        self.made.push(copy);
        copy
    }
}
