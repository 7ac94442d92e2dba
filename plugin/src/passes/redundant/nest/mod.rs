//! `dde-nest`: loop nesting by tail duplication, to enable scalar promotion. The rounds of a loop
//! that make no call become an inner loop of their own.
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
//! And if the way to the call is a guard that only the call changes, the test is unswitched: the outer
//! loop gets a copy of it, and the inner one, where it comes out as it did before, loses it.
//!
//! What the first round settles for good needs no outer loop, so that round is [peeled](peel) off.

mod peel;
mod rounds;

use dde_graph::Node;

use self::rounds::{Guard, Rounds, Tail, makes_call};
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::cost::reserved;
use crate::cost::tuning::nesting::{
    COPIED_PER_VARIABLE, LARGEST_FUNCTION, LARGEST_LOOP, MOST_COPIED,
};
use crate::edit;
use crate::llvm::{Block, Function, Inst, Intrinsic, Opcode, Value};
use crate::memory::Hazards;
use crate::memory::region::may_duplicate_part;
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
    headers.retain(|&header| is_promising(cx, header) || peel::is_promising(cx.function, header));
    if headers.is_empty()
        || !cx.may_add_branches()
        || cx.function.blocks().count() > LARGEST_FUNCTION.get()
    {
        return Ok(());
    }
    let Some(mut cfg) = Cfg::to_reshape(cx.function) else { return Ok(()) };
    for header in headers {
        if peel::first_round(cx, &mut cfg, header)? {
            continue;
        }
        let Some(rounds) = Rounds::of(&cfg, header) else { continue };
        let Some(tails) = rounds.tails(&cfg) else { continue };
        let guard = rounds.settled_guard(cx, &cfg);
        let variables = rounds.variables(cx, &cfg)?;
        let count = variables.len() + guard.iter().count();
        let copied = || tails.iter().flat_map(|tail| &tail.blocks);
        let size = copied().flat_map(|block| block.insts()).filter(|it| !it.is_phi()).count();
        let text = || {
            format!(
                "parted this loop from its calls, so that {count} of its variables can stay in registers"
            )
        };
        // An atomic load in each round hinders LLVM more than the loss of all scopes does.
        let drops_scopes = guard.is_some_and(|it| it.flag.is_some());
        let may_copy = |&block: &Block| {
            block.insts().all(|it| may_duplicate_part(it) || drops_scopes && is_scope(it))
        };
        if count > 0
            && size <= MOST_COPIED.get() + count * COPIED_PER_VARIABLE.get()
            && copied().chain(guard.map(|_| &header)).all(may_copy)
            && !rounds.make_a_choice(&cfg)
            && rounds.calls_seldom(cx, &cfg)
            && cx.change("Nested", header.terminator(), text)
        {
            if drops_scopes {
                drop_scopes(cx.function);
            }
            keep_writes_in_order(&cfg, &rounds.plain, &variables);
            nest(&mut cfg, &rounds, &tails, guard);
            reserved::forgo(cx.function, header);
            cfg.renew(&cx.budget)?;
        }
    }
    Ok(())
}

/// Whether the loop is small, and has a call: right after its header, or beside a store to one address.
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
    let is_guarded = header.successors().any(|next| calls.contains(&next));
    is_guarded
        || (!calls.is_empty()
            && bases.any(|base| base.is_none_or(|base| !blocks.contains(&base.block()))))
}

/// LICM and the vectoriser will now work on these nodes, and would move a write past an access of another type,
/// though it may give the bytes that type. Only for the `variables` is it known that they meet none.
fn keep_writes_in_order(cfg: &Cfg, nodes: &[Node], variables: &[Value]) {
    let is_variable = |it: Inst| it.opcode() == Opcode::Store && variables.contains(&it.operand(1));
    for writer in cfg.insts_in(nodes).filter(|&it| it.may_write() && !is_variable(it)) {
        cfg.function.drop_type_tags(writer);
    }
}

fn is_scope(inst: Inst) -> bool {
    inst.intrinsic() == Intrinsic::NoAliasScopeDecl
}

/// A copy of a declaration of a `noalias` scope would let LLVM take two rounds for one.
fn drop_scopes(function: Function) {
    if function.insts().any(is_scope) {
        function.insts().for_each(|it| {
            if is_scope(it) { function.erase(it) } else { function.drop_alias_scopes(it) }
        });
    }
}

fn nest(cfg: &mut Cfg, rounds: &Rounds, tails: &[Tail], guard: Option<Guard>) {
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
    let outer = edit::join_edges(function, &others, header);
    if let Some(Guard { test, flag }) = guard {
        let side =
            header.successors().find(|next| plain.contains(next)).expect("a plain round goes on");
        edit::copy_for_edge(function, outer, header);
        edit::fold_branch(function, header, side);
        edit::erase_if_dead(function, test);
        flag.into_iter().for_each(|load| function.erase(load));
    }
}
