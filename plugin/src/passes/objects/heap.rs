//! `dde-objects`: dead heap blocks.
//!
//! A block's allocation, the writes into it and its release are one assignment, and only a read is a
//! use. A dead one goes, however many phis and selects its pointer passes.

use crate::analysis::budget::Budgeted;
use crate::edit;
use crate::llvm::{Builder, Function, Inst, Value};
use crate::memory::Hazards;
use crate::memory::unit::DeadBlocks;
use crate::pass::context::{Context, describe};
use crate::pass::entry::{Body, Entry, Pass, Promise};

pub const ENTRY: Entry = Entry {
    name: "dde-objects",
    about: "leaves out the heap blocks that nothing reads",
    options: &[],
    variants: &[("", Promise::Nothing)],
    body: Body::Pass(Pass { budget: 20, allows_for: Hazards::empty(), run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    let allocations = cx.function.insts().filter(|&it| cx.memory.is_omissible_allocation(it));
    for allocation in allocations.collect::<Vec<Inst>>() {
        let text = || format!("removed a {} whose block nothing reads", describe(allocation));
        if !allocation.is_erased()
            && let Some(dead) = cx.memory.dead_blocks(allocation, &cx.budget)?
            && cx.change("Dead", allocation, text)
        {
            remove(cx, &dead);
        }
    }
    Ok(())
}

fn remove(cx: &Context, dead: &DeadBlocks) {
    let function = cx.function;
    for &effect in &dead.effects {
        if !effect.is_erased() {
            function.erase(effect);
        }
    }
    dead.offsets.iter().for_each(|&offset| function.drop_poison_generating(offset));
    for &allocation in &dead.allocations {
        cx.memory.prelude_of(allocation).into_iter().for_each(|call| function.erase(call));
        function.replace_all_uses(allocation, stand_in(function, allocation));
    }
    // Only now, when none is among the operands of another.
    for &allocation in &dead.allocations {
        let block = allocation.block();
        if let [normal, pad] = Vec::from_iter(block.successors())[..]
            && allocation.is_terminator()
        {
            function.remove_incoming(pad, block, 0);
            function.end_with_jump(block, normal);
        } else {
            edit::erase_with_operands(function, allocation);
        }
    }
}

/// The pointer to a block that was left out. It is not null, and no offset near it wraps round.
fn stand_in(function: Function, allocation: Inst) -> Value {
    let null = allocation.ty().zero();
    let address = 1 << (function.index_width(null).clamp(8, 32) - 2);
    Builder::before(function, allocation).offset(null, address)
}
