//! `dde-cmov`: keeps x86's back end from turning a conditional move into a branch.
//!
//! The back end does that wherever a move reads memory or lengthens a loop's critical path, on the
//! guess that three branches in four are predicted. That suits a flag or a pointer, but not an ordering
//! of data. And any change to a loop, ours too, can tip the guess and put such a branch into it. So can
//! inlining a mask into a loop, where the source has no branch at all.
//!
//! The back end heeds `!unpredictable`, which only a select can carry. So a minimum or a maximum is first
//! written as the comparison and the select that it would become anyway.

use super::context::{Context, describe};
use super::info::{Body, Entry, Pass, Promise};
use super::mark;
use crate::cost::branches;
use crate::llvm::{Builder, Function, Inst, Relation};
use crate::memory::Hazards;
use crate::view::budget::Budgeted;

pub const ENTRY: Entry = Entry {
    name: "dde-cmov",
    about: "keeps x86's back end from turning conditional moves into branches",
    options: &[],
    variants: &[("", Promise::Nothing)],
    body: Body::Pass(Pass { remarks_as: c"dde-cmov", budget: 1, allows_for: Hazards::SETJMP, run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    let function = cx.function;
    // At `-Os` the back end keeps its moves, and a link has yet to simplify them.
    if !cx.may_grow() || cx.awaits_link || !function.is_for_x86_64() {
        return Ok(());
    }
    let is_marked = |condition| mark::is_marked(function, condition);
    for inst in function.insts().filter(|&it| branches::is_better_as_move(function, it, is_marked))
    {
        cx.budget.spend(1)?;
        let relation = inst.min_max_relation();
        if cx.change("Kept", inst, || format!("kept {} a conditional move", describe(inst))) {
            let select = relation.map_or(inst, |relation| as_select(function, inst, relation));
            function.mark_unpredictable(select);
        }
    }
    Ok(())
}

/// Replaces a minimum or a maximum, whose result stands in `relation` to both operands.
fn as_select(function: Function, extreme: Inst, relation: Relation) -> Inst {
    let builder = Builder::before(function, extreme);
    // Each operand is now read twice, and `undef` could differ between the two.
    let [a, b] = [0, 1].map(|index| builder.freeze(extreme.operand(index)));
    let select = builder.select(builder.compare(relation.strict().into(), a, b), a, b);
    function.take_name(*select, *extreme);
    function.replace_all_uses(extreme, *select);
    function.erase(extreme);
    select
}
