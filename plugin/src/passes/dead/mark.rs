//! `dde-mark`: marks the conditions that the source branches on, before LLVM flattens some of those
//! branches into selects. Only on a marked condition may `dde-selects` branch again.
//!
//! The mark is empty metadata on the comparison, in the block of its branch. It is not on the branch
//! or the select, since InstCombine joins a mask's condition into a select's and leaves that its
//! metadata. No pass of LLVM reads the mark or gives it to another value, and each drops it from code
//! that it speculates or merges. So a condition that still has it is one that the source would branch
//! on right there, and a lost mark costs only a missed change.
//!
//! A condition may be a call's result, which has no comparison until it is inlined. So the source's
//! branches are marked too, and `inlined` marks the comparisons that those have gained since. LLVM's own
//! branches never count. An argument is marked by an attribute, if every call comes to branch on it, and
//! so is a test that is passed for it.

use rustc_hash::FxHashSet;

use crate::analysis::budget::Budgeted;
use crate::analysis::walk::Walk;
use crate::cost::reserved;
use crate::llvm::{Block, Inst, Opcode, Value};
use crate::memory::Hazards;
use crate::memory::masks::{MARK, is_test};
use crate::pass::context::Context;
use crate::pass::entry::{Body, Entry, Pass};
use crate::pass::options::PassOption;

pub const INLINED: PassOption =
    PassOption::off("inlined", "mark only the conditions of branches that were marked before");
pub const CLEAR: PassOption = PassOption::off("clear", "remove the marks");

pub const ENTRY: Entry = Entry {
    name: "dde-mark",
    about: "marks the conditions that are branched on, for dde-selects",
    options: &[INLINED, CLEAR],
    variants: &[],
    body: Body::Pass(Pass { budget: 0, allows_for: Hazards::all(), run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    let function = cx.function;
    if cx.options.is_on(&CLEAR) {
        let may_be_marked = |&inst: &Inst| is_test(inst) || inst.opcode() == Opcode::Br;
        function
            .insts()
            .filter(may_be_marked)
            .for_each(|inst| function.set_mark(inst, MARK, false));
        function.arguments().for_each(|argument| function.mark_argument(argument, MARK, false));
        reserved::clear(function);
        return Ok(());
    }
    let is_inlined = cx.options.is_on(&INLINED);
    if !is_inlined {
        function
            .insts()
            .filter(|it| it.opcode() == Opcode::Call)
            .for_each(|call| mark_arguments(cx, call));
    }
    // Only the first branch on an argument or a slot is looked at, since each look may walk the whole function.
    let mut seen = FxHashSet::default();
    for branch in function.blocks().map(Block::terminator) {
        let Some(condition) = branch.condition() else { continue };
        if let Some(argument) = argument_in(condition, &mut seen).filter(|_| !is_inlined)
            && seen.insert(argument)
            && is_always_reached(cx, branch.block())
        {
            function.mark_argument(argument, MARK, true);
        }
        match condition.as_inst().filter(|&test| is_test(test)) {
            Some(test)
                if test.block() == branch.block()
                    && (!is_inlined || branch.has_metadata(MARK))
                    && !test.following().any(|inst| may_stop(cx, inst)) =>
            {
                function.set_mark(test, MARK, true)
            }
            None if !is_inlined && branch.opcode() == Opcode::Br => {
                function.set_mark(branch, MARK, true)
            }
            _ => {}
        }
    }
    Ok(())
}

/// Marks each test that the callee is sure to branch on. Inlining loses the mark of its argument.
fn mark_arguments(cx: &Context, call: Inst) {
    /// How far below the test the call is looked for.
    const NEARBY: usize = 32;
    for (index, argument) in (0..).zip(call.arguments()) {
        if let Some(test) =
            argument.as_inst().filter(|&it| is_test(it) && it.ty().int_width() == Some(1))
            && cx.function.inlinable_callee(call).is_some_and(|it| it.has_on_parameter(index, MARK))
            && test.following().take(NEARBY).find(|&it| it == call || may_stop(cx, it))
                == Some(call)
        {
            cx.function.set_mark(test, MARK, true);
        }
    }
}

fn may_stop(cx: &Context, inst: Inst) -> bool {
    cx.memory.effect(inst).stops_hoisting()
}

/// Whether no run ends or may be stopped before the end of the block.
fn is_always_reached(cx: &Context, goal: Block) -> bool {
    let mut walk = Walk::new([cx.function.entry()]);
    while let Some(block) = walk.next() {
        if block.successors().next().is_none() || block.insts().any(|inst| may_stop(cx, inst)) {
            return false;
        }
        walk.extend(block.successors().filter(|_| block != goal));
    }
    walk.seen().contains(&goal)
}

/// The argument that a condition is. At first, clang keeps a `bool` in a byte of the frame.
fn argument_in(condition: Value, seen: &mut FxHashSet<Value>) -> Option<Value> {
    let operand_of =
        |value: Value, opcode| Some(value.as_inst().filter(|it| it.opcode() == opcode)?.operand(0));
    let mut kept = || {
        let slot = operand_of(operand_of(condition, Opcode::Trunc)?, Opcode::Load)?
            .as_inst()
            .filter(|&slot| seen.insert(*slot))?;
        let mut others = slot.users().filter(|user| user.opcode() != Opcode::Load);
        let store =
            others.next().filter(|_| slot.opcode() == Opcode::Alloca && others.next().is_none())?;
        operand_of((store.opcode() == Opcode::Store).then(|| store.operand(0))?, Opcode::ZExt)
    };
    Some(kept().unwrap_or(condition))
        .filter(|value| value.as_inst().is_none() && !value.is_constant())
}
