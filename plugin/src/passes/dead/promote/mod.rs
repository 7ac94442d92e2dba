//! `dde-promote`: scalar promotion, for a store that can leave its loop only behind a test.
//!
//! A loop's header is not up-safe for a store inside it, since the way in brings no store. The
//! assignment "if a store is pending, make it" is up-safe everywhere, though. So the value stays in a
//! register, and is written back at the exits and before each statement that may see the memory.
//!
//! No path stores that did not, so no other thread can tell. The flag that says "pending" depends only
//! on the path taken, so a test of it tells nothing about the data either.
//!
//! The loop's loads of the location would see the memory too, so [`lcm`] removes them first.

mod counter;
mod promotion;
mod variable;

use self::promotion::Promotion;
use self::variable::Variable;
use super::sinking::Program;
use super::sinking::store::StoreTarget;
use crate::analysis::budget::Budgeted;
use crate::cost::cold::warm_nodes;
use crate::llvm::{Block, Function, Inst, Opcode};
use crate::memory::Hazards;
use crate::pass::context::Context;
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::passes::redundant::lcm;

pub const ENTRY: Entry = Entry {
    name: "dde-promote",
    about: "keeps a stored value in a register while its loop runs",
    options: &[],
    variants: &[("", Promise::Nothing)],
    body: Body::Pass(Pass { budget: 200, allows_for: Hazards::SANITIZER, run }),
};

/// The most steps that one store may take, so that it cannot starve the others.
const STEPS_PER_STORE: u64 = 20_000;

fn run(cx: &Context) -> Budgeted<()> {
    let function = cx.function;
    let is_in_loop = |&block: &Block| function.loop_header(block).is_some();
    let mut insts = function.blocks().filter(is_in_loop).flat_map(Block::insts);
    if function.loop_headers().is_empty()
        || !cx.may_add_branches()
        || !insts.any(|inst| has_invariant_address(function, inst))
    {
        return Ok(());
    }
    let program = &mut Program::new(cx, false);
    let cfg = &program.cfg;
    let in_loops = warm_nodes(cfg).into_iter().filter(|&node| cfg.loop_header(node).is_some());
    let mut stores: Vec<(Inst, f64)> = Vec::new();
    for node in in_loops {
        let found: Vec<Inst> =
            cfg.block(node).insts().filter(|&it| has_invariant_address(cx.function, it)).collect();
        stores.extend(found.iter().map(|&store| (store, 1.0 / found.len() as f64)));
    }

    let (mut paying, mut loads) = (Vec::new(), Vec::new());
    for (store, share) in stores {
        let plan = || best_promotion(program, store, share, true);
        if let Some((_, promotion)) = cx.budget.capped(STEPS_PER_STORE, plan)?.flatten() {
            paying.push((store, share));
            loads.extend(promotion.body.loads);
        }
    }
    if !loads.is_empty() {
        lcm::remove_loads(cx, &loads)?;
        program.rebuild();
    }
    paying.into_iter().try_for_each(|(store, share)| promote(program, store, share))
}

fn promote(program: &mut Program, store: Inst, share: f64) -> Budgeted<()> {
    let (cx, plan) = (program.cx, || best_promotion(program, store, share, false));
    let Some((target, promotion)) = cx.budget.capped(STEPS_PER_STORE, plan)?.flatten() else {
        return Ok(());
    };
    let places = promotion.write_backs.len();
    let text =
        || format!("sank store out of its loop, to {places} places that test whether it is due");
    if cx.change("Guarded", store, text) {
        promotion.apply(program, &target);
        program.escapes.clear();
        program.cfg.renew(&cx.budget)?;
    }
    Ok(())
}

fn has_invariant_address(function: Function, inst: Inst) -> bool {
    inst.opcode() == Opcode::Store
        && function.base_and_offset(inst.operand(1)).0.as_inst().is_none_or(|base| {
            function.loop_header(base.block()) != function.loop_header(inst.block())
        })
}

/// The best of the loops around the store, if any pays.
fn best_promotion(
    program: &Program,
    store: Inst,
    share: f64,
    takes_loads: bool,
) -> Budgeted<Option<(StoreTarget, Promotion)>> {
    let (function, cfg) = (program.function, &program.cfg);
    let Some(home) = (!store.is_erased()).then(|| cfg.node_of(store)).flatten() else {
        return Ok(None);
    };
    let Some(target) = StoreTarget::new(program, store)? else { return Ok(None) };
    if Variable::is_seen_at_home(program, &target, home, takes_loads)? {
        return Ok(None);
    }
    let mut best: Option<Promotion> = None;
    for header in function
        .loop_headers_around(store.block())
        .filter_map(|block| cfg.node(block))
        .take_while(|&it| target.store.may_enter(cfg, it))
    {
        let Some(body) = Variable::scan(program, &target, header, takes_loads)? else { break };
        // To learn that a counter is defined, LLVM may look at every dominator.
        program.budget.spend(cfg.len())?;
        match Promotion::plan(program, body, share) {
            Some(promotion) if best.as_ref().is_none_or(|best| promotion.gain > best.gain) => {
                best = Some(promotion)
            }
            _ => break,
        }
    }
    Ok(best.map(|promotion| (target, promotion)))
}
