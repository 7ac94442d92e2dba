//! Skips a call whose result is still there, from its own last run or from an equal call.

use dde_graph::Node;

use super::availability::{Availability, Expression, Source, reaching, true_value};
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::cost;
use crate::cost::tuning::reuse::{FLAG_TEST, LEAST_AVAILABLE, READING_CALL};
use crate::edit::Diamond;
use crate::llvm::{Block, Inst, Opcode, Value};
use crate::memory::Mobility;
use crate::pass::context::{Context, describe};

/// How many users of an argument are tried as equal calls.
const MOST_USERS: usize = 24;

pub fn run(cx: &Context) -> Budgeted<()> {
    let function = cx.function;
    let is_candidate = |&inst: &Inst| {
        inst.opcode() == Opcode::Call
            && !inst.may_write()
            && function.is_lowered_to_call(inst)
            && cx.memory.is_value(inst)
            && (equals(cx, inst).next().is_some() || function.loop_header(inst.block()).is_some())
    };
    let calls: Vec<Inst> = function.insts().filter(is_candidate).collect();
    if calls.is_empty() {
        return Ok(());
    }
    let Some(mut cfg) = Cfg::to_reshape(function) else { return Ok(()) };
    for call in calls {
        if reuse(cx, &cfg, call)? {
            cfg.renew(&cx.budget)?;
        }
    }
    Ok(())
}

/// The calls in other blocks with the very same operands, unless one of those is made anew in this.
fn equals(cx: &Context, call: Inst) -> impl Iterator<Item = Inst> {
    let is_new = |it: Value| it.as_inst().is_some_and(|inst| inst.block() == call.block());
    let argument =
        call.arguments().find(|it| !it.is_constant()).filter(|_| !call.operands().any(is_new));
    argument.into_iter().flat_map(Value::users).take(MOST_USERS).filter(move |&other| {
        other.is_same_operation(call)
            && other.block() != call.block()
            && other.operands().eq(call.operands())
            && cx.memory.mobility(other) == cx.memory.mobility(call)
    })
}

/// Says whether it changed the control flow.
fn reuse(cx: &Context, cfg: &Cfg, call: Inst) -> Budgeted<bool> {
    let Some(home) = cfg.node_of(call) else { return Ok(false) };
    let Some(expression) = Expression::of_call(cx, call)? else { return Ok(false) };
    let mut others: Vec<(Node, Inst)> =
        equals(cx, call).filter_map(|it| Some((cfg.node_of(it)?, it))).collect();
    // The last of each block.
    others.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| b.1.order_in_block(a.1)));
    others.dedup_by_key(|it| it.0);
    let sources = others
        .iter()
        .chain([&(home, call)])
        .map(|&(node, it)| Source::Call(node, it))
        .collect::<Vec<_>>();
    let available = Availability::above(cx, cfg, &expression, home, &sources)?;
    let cost = match cx.memory.mobility(call) {
        Mobility::Reader => READING_CALL.get(),
        _ => cost::of(cx.function, call),
    };
    let is_in_loop = available.sources.contains(&home);
    let pays = available.chance * cost > FLAG_TEST.get()
        && (!is_in_loop || available.chance > LEAST_AVAILABLE.get());
    let text = || format!("kept the result of a {} for as long as it holds", describe(call));
    if !pays || !cx.change(if is_in_loop { "Call" } else { "EqualCall" }, call, text) {
        return Ok(false);
    }
    others.retain(|(node, _)| available.sources.contains(node));
    bypass(cfg, (home, call), &others, &available.kills);
    Ok(true)
}

fn bypass(cfg: &Cfg, (home, call): (Node, Inst), others: &[(Node, Inst)], kills: &[Node]) {
    let (function, head, truth) = (cfg.function, call.block(), true_value(call));
    // The last kill or source in the call's own block is below the call, and so ends up in `rest`.
    let diamond = Diamond::around(function, call, truth.ty().poison(), false);
    let (test, compute, rest) = (diamond.branch, call.block(), diamond.tail);
    let exit_of = |node: Node| if node == home { rest } else { cfg.block(node) };
    let kills: Vec<Block> = kills.iter().map(|&node| exit_of(node)).collect();
    let result = function.insert_phi(rest, call.ty());
    function.replace_all_uses(call, *result);

    let values: Vec<(Block, Value)> =
        others.iter().map(|&(_, it)| (it.block(), *it)).chain([(rest, *result)]).collect();
    let flags: Vec<(Block, Value)> = values.iter().map(|&(block, _)| (block, truth)).collect();
    function.set_operand(test, 0, reaching(function, head, &kills, &flags, false));
    function.add_incoming(result, reaching(function, head, &kills, &values, true), head);
    function.add_incoming(result, *call, compute);
    // Its attributes may make another call's result poison where ours was not.
    others.iter().for_each(|&(_, other)| function.intersect(other, call));
}
