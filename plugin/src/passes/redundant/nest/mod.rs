//! `dde-nest`: makes the rounds of a loop that make no call into an inner loop of their own.
//!
//! A rare call keeps in memory whatever it might see. So each path through a call gets its own copy of
//! the rest of the round, and goes back to a new header above the old one:
//!
//! ```text
//!   do { s->n++; if (rare) call(); } while (more);
//!
//!   outer: do { s->n++; if (rare) { call(); if (more) goto outer; else break; } } while (more);
//! ```
//!
//! Nothing moves, and no path changes. LLVM's LICM then keeps the variables of the inner loop in
//! registers: it loads them at the new header and stores them at the exits, one of which is the call.

mod rounds;

use dde_graph::Node;

use self::rounds::{Rounds, Tail, makes_call};
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::cost::reserved;
use crate::cost::tuning::nesting::{
    COPIED_PER_VARIABLE, LARGEST_FUNCTION, LARGEST_LOOP, MOST_COPIED,
};
use crate::edit;
use crate::llvm::{Block, Opcode};
use crate::memory::Hazards;
use crate::memory::region::may_duplicate_block;
use crate::pass::context::Context;
use crate::pass::entry::{Body, Entry, Pass, Promise};

pub const ENTRY: Entry = Entry {
    name: "dde-nest",
    about: "gives the rounds of a loop that make no call a loop of their own, for LICM",
    options: &[],
    variants: &[("", Promise::Nothing)],
    body: Body::Pass(Pass { budget: 200, allows_for: Hazards::empty(), run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    let mut headers = cx.function.loop_headers();
    headers.retain(|&header| is_promising(cx, header));
    if headers.is_empty()
        || !cx.may_add_branches()
        || cx.function.blocks().count() > LARGEST_FUNCTION.get()
    {
        return Ok(());
    }
    let Some(mut cfg) = Cfg::to_reshape(cx.function) else { return Ok(()) };
    for header in headers {
        let Some(rounds) = Rounds::of(&cfg, header) else { continue };
        let Some(tails) = rounds.tails(&cfg) else { continue };
        let count = rounds.variables(cx, &cfg)?;
        let copied = || tails.iter().flat_map(|tail| &tail.blocks);
        let size = copied().flat_map(|block| block.insts()).filter(|it| !it.is_phi()).count();
        let text = || {
            format!(
                "parted this loop from its calls, so that {count} of its variables can stay in registers"
            )
        };
        if count > 0
            && size <= MOST_COPIED.get() + count * COPIED_PER_VARIABLE.get()
            && copied().all(|&block| may_duplicate_block(block))
            && !rounds.make_a_choice(&cfg)
            && rounds.calls_seldom(cx, &cfg)
            && cx.change("Nested", header.terminator(), text)
        {
            nest(&mut cfg, &rounds, &tails);
            reserved::forgo(cx.function, header);
            cfg.renew(&cx.budget)?;
        }
    }
    Ok(())
}

/// Whether the loop is small, and has a call and a store to one address outside the blocks of calls.
fn is_promising(cx: &Context, header: Block) -> bool {
    let (function, blocks) = (cx.function, cx.function.loop_blocks(header));
    if blocks.len() > LARGEST_LOOP.get() || makes_call(function, header) {
        return false;
    }
    let (calls, others): (Vec<Block>, Vec<Block>) =
        blocks.iter().partition(|&&block| makes_call(function, block));
    let stores =
        others.into_iter().flat_map(Block::insts).filter(|it| it.opcode() == Opcode::Store);
    let mut bases = stores.map(|store| function.base_and_offset(store.operand(1)).0.as_inst());
    !calls.is_empty() && bases.any(|base| base.is_none_or(|base| !blocks.contains(&base.block())))
}

fn nest(cfg: &mut Cfg, rounds: &Rounds, tails: &[Tail]) {
    let (function, header) = (cfg.function, cfg.block(rounds.body.header()));
    let plain: Vec<Block> = rounds.plain.iter().map(|&node| cfg.block(node)).collect();
    let node = |cfg: &Cfg, block: Block| cfg.node(block).expect("the loop stays reachable");
    // The last first, so that no copy leads through a later call back into the plain blocks.
    for tail in tails.iter().rev() {
        let from = edit::join_edges(function, &tail.from, tail.blocks[0]);
        *cfg = Cfg::new(function);
        let nodes: Vec<Node> = tail.blocks.iter().map(|&block| node(cfg, block)).collect();
        edit::duplicate(cfg, &nodes, node(cfg, from));
    }
    let preds = cfg.preds(node(cfg, header)).iter().map(|&it| cfg.block(it));
    let others: Vec<Block> = preds.filter(|it| !plain.contains(it)).collect();
    edit::join_edges(function, &others, header);
}
