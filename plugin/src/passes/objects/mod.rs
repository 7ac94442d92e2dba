//! `dde-objects`: dead and partially dead heap blocks.
//!
//! A block's allocation, the writes into it and its release are one assignment, and only a read is a
//! use. A dead one goes, however many phis and selects its pointer passes. A partially dead one is
//! left out on the [`trace`] that only releases it.

mod trace;

use self::trace::Trace;
use super::context::{Context, describe, whereabouts};
use super::info::{Body, Entry, Pass, Promise};
use crate::edit;
use crate::llvm::{Builder, Function, Inst, Opcode, Value};
use crate::memory::Hazards;
use crate::memory::unit::DeadBlocks;
use crate::view::budget::Budgeted;
use crate::view::cfg::Cfg;

pub const ENTRY: Entry = Entry {
    name: "dde-objects",
    about: "leaves out a heap block on the paths that never read it",
    options: &[],
    variants: &[("", Promise::Nothing)],
    body: Body::Pass(Pass {
        remarks_as: c"dde-objects",
        budget: 100,
        allows_for: Hazards::empty(),
        run,
    }),
};

/// A look at the pointers of one block costs about this many.
const WEB_STEPS: usize = 32;

fn run(cx: &Context) -> Budgeted<()> {
    let (function, memory) = (cx.function, cx.memory);
    let allocations: Vec<Inst> =
        function.insts().filter(|&it| memory.is_omissible_allocation(it)).collect();
    if allocations.is_empty() {
        return Ok(());
    }
    let mut cfg = Cfg::new(function);
    for allocation in allocations {
        if !allocation.is_erased()
            && cfg.node_of(allocation).is_some()
            && improve(cx, &cfg, allocation)?
        {
            cfg.renew(&cx.budget)?;
        }
    }
    Ok(())
}

/// Says whether it changed the control flow.
fn improve(cx: &Context, cfg: &Cfg, allocation: Inst) -> Budgeted<bool> {
    cx.budget.spend(WEB_STEPS + cfg.len() / 8)?;
    forget_in_result(cx, cfg, allocation)?;
    if let Some(dead) = cx.memory.dead_blocks(allocation) {
        let text = || format!("removed a {} whose block nothing reads", describe(allocation));
        return Ok(cx.change("Dead", allocation, text).then(|| remove(cx, &dead)).is_some());
    }
    let Some(trace) = Trace::from(cx, cfg, allocation)? else { return Ok(false) };
    let text = || {
        format!(
            "left out a {} on the path to {}",
            describe(allocation),
            whereabouts(trace.release())
        )
    };
    Ok(cx.change("Skipped", allocation, text).then(|| trace.apply(cx)).is_some())
}

/// Removes the dead stores that put the block into the function's result. Without them it may not
/// escape at all.
fn forget_in_result(cx: &Context, cfg: &Cfg, allocation: Inst) -> Budgeted<()> {
    let offsets = allocation.users().filter(|user| user.opcode() == Opcode::GetElementPtr);
    let uses = offsets.chain([allocation]).flat_map(|pointer| pointer.uses());
    let stores = uses.filter(|this| this.user().opcode() == Opcode::Store && this.index() == 0);
    for store in stores.map(|this| this.user()).collect::<Vec<Inst>>() {
        let text = || "removed a store to the result that nobody can see".into();
        if cx.memory.is_dead_store_to_result(cfg, store, &cx.budget)?
            && cx.change("Unseen", store, text)
        {
            cx.function.erase(store);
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

/// A pointer that is not null, for a block that was left out.
fn stand_in(function: Function, allocation: Inst) -> Value {
    const ALIGNED: i64 = 64;
    Builder::before(function, allocation).offset(allocation.ty().zero(), ALIGNED)
}
