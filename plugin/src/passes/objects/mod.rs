//! `dde-objects`: dead and partially dead heap blocks.
//!
//! A block's allocation, the writes into it and its release are one assignment, and only a read is a
//! use. A dead one goes, however many phis and selects its pointer passes. A partially dead one is
//! left out by a [lean version](crate::memory::lean) of the code, for the paths that do not need it.

mod emit;
mod estimate;
mod skip;

use super::context::{Context, describe};
use super::info::{Body, Entry, Pass, Promise};
use crate::edit;
use crate::llvm::{Builder, Function, Inst, Opcode, Type, Value};
use crate::memory::Hazards;
use crate::memory::lean::Bodies;
use crate::memory::lean::starts::Sites;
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
    let (function, mut finder) = (cx.function, Sites::new(cx.memory));
    let sites: Vec<Inst> = function.insts().filter(|&it| finder.contains(it)).collect();
    if sites.is_empty() {
        return Ok(());
    }
    let (mut cfg, mut bodies) = (Cfg::new(function), Bodies::default());
    // The starts that were tried, and the sites that have a lean version.
    let mut settled = Vec::new();
    for site in sites {
        if site.is_erased() || cfg.node_of(site).is_none() || settled.contains(&site) {
            continue;
        }
        cx.budget.spend(WEB_STEPS + cfg.len() / 8)?;
        if cx.memory.is_omissible_allocation(site) {
            if forget_in_result(cx, &cfg, site)? {
                bodies = Bodies::default();
            }
            if remove_if_dead(cx, site) {
                cfg.renew(&cx.budget)?;
                bodies = Bodies::default();
                continue;
            }
        }
        if !cx.may_add_branches() {
            continue;
        }
        let starts = finder.starts_for(&cfg, site, &cx.budget)?;
        if skip(cx, &cfg, &bodies, (site, starts), &mut settled)? {
            cfg.renew(&cx.budget)?;
            bodies = Bodies::default();
        }
    }
    Ok(())
}

fn remove_if_dead(cx: &Context, allocation: Inst) -> bool {
    let text = || format!("removed a {} whose block nothing reads", describe(allocation));
    let dead = cx.memory.dead_blocks(allocation).filter(|_| cx.change("Dead", allocation, text));
    dead.map(|dead| remove(cx, &dead)).is_some()
}

/// Says whether it gave the site a lean version.
fn skip(
    cx: &Context,
    cfg: &Cfg,
    bodies: &Bodies,
    (site, starts): (Inst, Vec<Inst>),
    settled: &mut Vec<Inst>,
) -> Budgeted<bool> {
    for start in starts {
        if settled.contains(&start) {
            continue;
        }
        settled.push(start);
        let text =
            || format!("left out a {} on the paths that do not need its block", describe(site));
        if let Some(choice) = skip::choose(cx, cfg, bodies, start)?
            && cx.change("Skipped", site, text)
        {
            emit::emit(cx.function, &choice.plan, cx.memory.prelude_of(start).unwrap_or(start));
            settled.extend(choice.sites);
            return Ok(true);
        }
    }
    Ok(false)
}

/// Removes the dead stores that put the block into the function's result. Without them it may not
/// escape at all. Says whether there were any.
fn forget_in_result(cx: &Context, cfg: &Cfg, allocation: Inst) -> Budgeted<bool> {
    let mut changed = false;
    let offsets = allocation.users().filter(|user| user.opcode() == Opcode::GetElementPtr);
    let uses = offsets.chain([allocation]).flat_map(|pointer| pointer.uses());
    let stores = uses.filter(|this| this.user().opcode() == Opcode::Store && this.index() == 0);
    for store in stores.map(|this| this.user()).collect::<Vec<Inst>>() {
        let text = || "removed a store to the result that nobody can see".into();
        if cx.memory.is_dead_store_to_result(cfg, store, &cx.budget)?
            && cx.change("Unseen", store, text)
        {
            cx.function.erase(store);
            changed = true;
        }
    }
    Ok(changed)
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
        let stand_in = stand_in(function, &Builder::before(function, allocation), allocation.ty());
        function.replace_all_uses(allocation, stand_in);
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

/// The pointer to a block that was left out.
fn stand_in(function: Function, builder: &Builder, ty: Type) -> Value {
    builder.offset(ty.zero(), stand_in_address(function, ty))
}

/// It is well aligned, and no offset near it wraps round.
fn stand_in_address(function: Function, ty: Type) -> i64 {
    1 << (function.index_width(ty.zero()).clamp(8, 32) - 2)
}
