//! Loop peeling, for what the first round settles for the rest: an invariant division, which LICM must leave
//! in the loop because it may trap, and a flag that each round leaves set.
//!
//! No path computes what it did not. The later rounds take the quotient from the first, so the division must
//! run in all rounds or in none.

use dde_graph::Node;

use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::analysis::loops::Loop;
use crate::cost::reserved;
use crate::cost::tuning::nesting::LARGEST_PEELED;
use crate::edit;
use crate::llvm::{Block, Function, Inst, Opcode, SsaVariable, Value};
use crate::memory::masks::may_become_move;
use crate::memory::region::may_duplicate_block;
use crate::pass::context::Context;

pub fn is_promising(function: Function, header: Block) -> bool {
    let mut insts = function.loop_blocks(header).into_iter().flat_map(Block::insts);
    tested_phi(header).is_some() || insts.any(|inst| inst.opcode().is_division())
}

/// Says whether it has peeled the loop.
pub fn first_round(cx: &Context, cfg: &mut Cfg, header: Block) -> Budgeted<bool> {
    let function = cx.function;
    let Some(top) = cfg.node(header).filter(|&it| cfg.loop_header(it) == Some(it)) else {
        return Ok(false);
    };
    let body = Loop::at(cfg, top);
    let Some(entry) = body.predecessor(cfg).filter(|_| may_copy(cfg, &body)) else {
        return Ok(false);
    };
    let is_settled = |inst: &Inst| {
        inst.opcode().is_division()
            && !inst.operands().any(|it| body.defines(cfg, it))
            && cfg.node_of(*inst).is_some_and(|node| runs_always_or_never(cfg, &body, node))
    };
    let divisions = Vec::from_iter(body.insts(cfg).filter(is_settled));
    let text =
        || "peeled off the first round of this loop, which settles what the others repeat".into();
    if (divisions.is_empty() && !has_settled_flag(cfg, &body, entry))
        // In a loop around it, LICM could move the peeled stores past any other.
        || function.parent_loop_header(header).is_some()
        // With less in the loop, the back end might branch on a choice.
        || body.insts(cfg).any(|it| may_become_move(function, it) && !divisions.contains(&it))
        || !edit::can_insert_on_edge(cfg, entry, top)
        || !cx.change("Peeled", header.terminator(), text)
    {
        return Ok(false);
    }
    super::keep_writes_in_order(cfg, &body.nodes, &[]);
    let from_last_round = |&division: &Inst| {
        let mut quotient = SsaVariable::new(function, division.ty(), &division.name());
        quotient.define(cfg.block(entry), division.ty().poison());
        quotient.define(division.block(), *division);
        quotient.at_entry(header)
    };
    let earlier = Vec::from_iter(divisions.iter().map(from_last_round));
    edit::duplicate(cfg, &body.nodes, entry);
    for (division, earlier) in divisions.into_iter().zip(earlier) {
        function.replace_all_uses(division, earlier);
        function.erase(division);
    }
    reserved::forgo(function, header);
    cfg.renew(&cx.budget).map(|()| true)
}

/// Whether it is small, has no cycle inside, and holds nothing that must be there only once.
fn may_copy(cfg: &Cfg, body: &Loop) -> bool {
    let goes_on = |from: Node| {
        cfg.succs(from).iter().all(|&to| to > from || to == body.header() || !body.contains(to))
    };
    body.insts(cfg).nth(LARGEST_PEELED.get()).is_none()
        && body.nodes.iter().all(|&node| goes_on(node) && may_duplicate_block(cfg.block(node)))
}

/// Whether every whole round runs the node, but for branches that go the same way in each.
fn runs_always_or_never(cfg: &Cfg, body: &Loop, node: Node) -> bool {
    let is_fixed = |it: Value| !body.defines(cfg, it);
    cfg.latches(body.header()).all(|latch| cfg.dominates(node, latch))
        || matches!(*cfg.preds(node), [fork] if cfg.block(fork).terminator().condition().is_none_or(is_fixed)
            && runs_always_or_never(cfg, body, fork))
}

/// Whether the header branches within the loop, on a variable that each round sets to one constant.
fn has_settled_flag(cfg: &Cfg, body: &Loop, entry: Node) -> bool {
    tested_phi(cfg.block(body.header())).is_some_and(|phi| {
        let mut later = phi.incoming().filter(|it| it.1 != cfg.block(entry)).map(|it| it.0);
        later.next().is_some_and(|first| first.is_constant() && later.all(|it| it == first))
            && cfg.succs(body.header()).iter().all(|&next| body.contains(next))
    })
}

/// The phi of the header that alone decides its branch.
fn tested_phi(header: Block) -> Option<Inst> {
    let test = header.terminator().condition()?.as_inst()?;
    let is_simple = matches!(test.opcode(), Opcode::ICmp | Opcode::Trunc)
        && test.operands().skip(1).all(Value::is_constant);
    let tested = if is_simple { test.operand(0).as_inst()? } else { test };
    (tested.is_phi() && tested.block() == header).then_some(tested)
}
