//! `dde-reuse`: partial redundancy elimination for what is too costly to compute ahead of need: a
//! call, or a whole loop.
//!
//! Lazy code motion inserts computations until the value is available on every path. That is not safe
//! where some path then has no use for it, and a loop would have to be copied. So availability becomes
//! a variable of the program: each *source* of the value sets a flag, whatever kills the value clears
//! it, and the occurrence runs only if it is clear.
//!
//! ```text
//!   while (..) {                        while (..) {
//!       n = strlen(s);                      if (!valid) { kept = strlen(s); valid = true; }
//!       if (..) warn();                     if (..) { warn(); valid = false; }
//!   }                                   }
//! ```
//!
//! The source may be the occurrence itself, a round earlier, or the [`twin`] of a loop. No path
//! computes what it did not, and the flag depends on the path alone, so its test reveals no data.

mod availability;
mod twin;

use dde_graph::Node;

use self::availability::{Availability, Expression};
use self::twin::Twin;
use super::context::{Context, describe, whereabouts};
use super::info::{Body, Entry, Pass, Promise};
use super::options::PassOption;
use crate::cost::tuning::reuse::{FLAG_TEST, LARGEST_LOOP, LEAST_AVAILABLE};
use crate::llvm::{Block, Builder, Function, Inst, Opcode, SsaVariable, Value};
use crate::memory::Hazards;
use crate::view::budget::Budgeted;
use crate::view::cfg::Cfg;
use crate::view::loops::Loop;
use crate::{cost, edit};

pub const CALLS: PassOption = PassOption::on("calls", "leave calls alone");
pub const LOOPS: PassOption = PassOption::on("loops", "leave loops alone");

pub const ENTRY: Entry = Entry {
    name: "dde-reuse",
    about: "skips a call or a loop whose last result still holds",
    options: &[CALLS, LOOPS],
    variants: &[("", Promise::Nothing)],
    body: Body::Pass(Pass {
        remarks_as: c"dde-reuse",
        budget: 200,
        allows_for: Hazards::empty(),
        run,
    }),
};

/// How many of the loops before one are tried as its twin.
const MOST_TWINS: usize = 8;

fn run(cx: &Context) -> Budgeted<()> {
    let mut cfg = Cfg::new(cx.function);
    if !cx.may_add_branches() || !cfg.has_cycle() {
        return Ok(());
    }
    let edit_each = |cfg: &mut Cfg, starts: Vec<Inst>, reuse: Reuse| {
        starts.into_iter().try_for_each(|start| {
            if reuse(cx, cfg, start)? {
                cfg.renew(&cx.budget)?;
            }
            Ok(())
        })
    };
    if cx.options.is_on(&LOOPS) {
        let headers =
            Loop::headers(&cfg).into_iter().filter(|&it| cx.memory.is_value_block(&cfg, it));
        let starts = headers.map(|header| cfg.block(header).terminator()).collect();
        edit_each(&mut cfg, starts, reuse_loop)?;
    }
    if cx.options.is_on(&CALLS) {
        let is_costly = |&inst: &Inst| {
            inst.opcode() == Opcode::Call
                && cx.memory.is_value(inst)
                && cx.function.is_lowered_to_call(inst)
        };
        let in_cycle = cfg.maybe_in_cycle();
        let insts =
            cfg.nodes().filter(|&it| in_cycle.contains(it)).flat_map(|it| cfg.block(it).insts());
        let calls = insts.filter(is_costly).collect();
        edit_each(&mut cfg, calls, reuse_call)?;
    }
    Ok(())
}

/// Tries the occurrence at an instruction, and says whether it changed the control flow.
type Reuse = fn(&Context, &mut Cfg, Inst) -> Budgeted<bool>;

fn reuse_call(cx: &Context, cfg: &mut Cfg, call: Inst) -> Budgeted<bool> {
    let (function, home) = (cx.function, cfg.node_of(call).expect("it is still reachable"));
    let Some(expression) = Expression::of_call(cx, call)? else { return Ok(false) };
    let available = Availability::above(cx, cfg, &expression, home, &[home])?;
    let pays = available.chance * cost::of(function, call) > FLAG_TEST
        && available.chance > LEAST_AVAILABLE;
    let text = || format!("kept the result of a {} for as long as it holds", describe(call));
    if !pays || !cx.change("Call", call, text) {
        return Ok(false);
    }

    // The last kill or source in the call's own block is below the call, and so ends up in `rest`.
    let head = call.block();
    let rest = function.split_block_before(call.next().expect("a call is no terminator"));
    let compute = function.split_block_before(call);
    let exit_of = |node: Node| if node == home { rest } else { cfg.block(node) };
    let kills: Vec<Block> = available.kills.iter().map(|&node| exit_of(node)).collect();
    let test = function.end_with_branch(head, true_value(call).ty().poison(), rest, compute);
    let result = function.insert_phi(rest, call.ty());
    function.replace_all_uses(call, *result);

    let valid = reaching(function, head, &kills, &[(rest, true_value(call))], false);
    let kept = reaching(function, head, &kills, &[(rest, *result)], true);
    function.set_operand(test, 0, valid);
    function.add_incoming(result, kept, head);
    function.add_incoming(result, *call, compute);
    Ok(true)
}

fn reuse_loop(cx: &Context, cfg: &mut Cfg, at: Inst) -> Budgeted<bool> {
    let header = cfg.node_of(at).and_then(|node| cfg.loop_header(node));
    let Some(ours) = header.map(|header| Loop::at(cfg, header)) else { return Ok(false) };
    let is_value = |&node: &Node| cx.memory.is_value_block(cfg, node);
    let ends_in_branch = |(from, _)| cfg.block(from).terminator().opcode() == Opcode::Br;
    let Some(entry) = ours.predecessor(cfg).filter(|&entry| {
        ours.nodes.len() <= LARGEST_LOOP
            && ours.nodes.iter().all(is_value)
            && ours.exits(cfg).all(ends_in_branch)
            && ours.exits(cfg).next().is_some()
            && edit::can_insert_on_edge(cfg, entry, ours.header())
    }) else {
        return Ok(false);
    };

    let earlier = Loop::headers(cfg).into_iter().rev().filter(|&other| other < ours.header());
    cx.budget.spend(cfg.len())?;
    let is_nested = cx.function.parent_loop_header(cfg.block(ours.header())).is_some();
    for source in earlier.take(MOST_TWINS).chain(is_nested.then_some(ours.header())) {
        let Some(twin) = Twin::of(cx, cfg, &ours, Loop::at(cfg, source))? else { continue };
        // Such a loop is there only because it may not end.
        if twin.results.is_empty() && twin.exits.len() == 1 {
            break;
        }
        let Some(expression) = Expression::of_loop(cx, cfg, &ours, &twin)? else { continue };
        let sources: Vec<Node> = twin.exits.iter().map(|exit| exit.theirs).collect();
        let available =
            Availability::on_edge(cx, cfg, &expression, (entry, ours.header()), &sources)?;
        let text = || match source == ours.header() {
            true => "kept the result of an invariant loop for as long as it holds".into(),
            false => {
                let place = whereabouts(cfg.block(source).terminator());
                format!("gave this loop the result of the same loop at {place}")
            }
        };
        if available.chance > LEAST_AVAILABLE && cx.change("Loop", at, text) {
            bypass(cfg, &ours, entry, &twin, &available);
            return Ok(true);
        }
    }
    Ok(false)
}

/// Where the flag is set, goes straight to the exit that the twin took, with the twin's values.
fn bypass(cfg: &mut Cfg, ours: &Loop, entry: Node, twin: &Twin, available: &Availability) {
    let (function, header) = (cfg.function, cfg.block(ours.header()));
    let (truth, word) =
        (true_value(header.terminator()), header.terminator().ty().integer(u32::BITS));
    let at_exits = |value: &dyn Fn(i64, Node) -> Value| -> Vec<(Block, Value)> {
        let exits = (0..).zip(&twin.exits);
        exits.map(|(number, exit)| (cfg.block(exit.theirs), value(number, exit.theirs))).collect()
    };
    let if_defined = |theirs: Inst, exit| match cfg.node_of(theirs) {
        Some(home) if cfg.dominates(home, exit) => *theirs,
        _ => theirs.ty().poison(),
    };
    let (flags, numbers) = (at_exits(&|_, _| truth), at_exits(&|number, _| word.int(number)));
    let results =
        twin.results.iter().map(|&(_, theirs)| at_exits(&|_, exit| if_defined(theirs, exit)));
    let results: Vec<Vec<(Block, Value)>> = results.collect();

    let gate =
        function.split_block_before(edit::insertion_point_on_edge(cfg, entry, ours.header()));
    let mut kills: Vec<Block> = available.kills.iter().map(|&node| cfg.block(node)).collect();
    let mut skips = Vec::new();
    for exit in &twin.exits {
        let (from, skip, to) =
            (cfg.block(exit.ours), function.new_block_before(header), cfg.block(exit.to));
        function.end_with_jump(skip, to);
        for phi in to.phis() {
            function.add_incoming(
                phi,
                phi.incoming_from(from).expect("a phi covers each edge"),
                skip,
            );
        }
        // The search knew no way round our loop. Only a loop that is its own source keeps the value.
        kills.extend((exit.ours != exit.theirs || kills.contains(&from)).then_some(skip));
        skips.push(skip);
    }
    let choice = function.new_block_before(skips[0]);
    let test = function.end_with_branch(gate, truth.ty().poison(), choice, header);
    let number = Builder::before(function, test).materialize(word.poison());
    edit::dispatch(function, choice, &skips, number);

    let number = number.as_inst().expect("it was materialised");
    function.set_operand(test, 0, reaching(function, gate, &kills, &flags, false));
    function.replace_all_uses(number, reaching(function, gate, &kills, &numbers, true));
    function.erase(number);
    let is_ours = |block: Block| cfg.node(block).is_some_and(|node| ours.contains(node));
    for (&(result, _), definitions) in twin.results.iter().zip(&results) {
        let kept = reaching(function, gate, &kills, definitions, true);
        edit::merge_with_copy(function, result, (choice, kept), is_ours);
    }
    // Its flags may make a value of the twin poison where ours was not.
    for &(ours, theirs) in twin.pairs.iter().filter(|(ours, theirs)| ours != theirs) {
        function.intersect(theirs, ours);
    }
}

fn true_value(near: Inst) -> Value {
    near.ty().integer(1).int(1)
}

/// The value, on entering `at`, of a variable that the `sources` set and the `kills` clear, both at
/// the ends of their blocks. A cleared one is zero, unless it `may_be_poison`.
fn reaching(
    function: Function,
    at: Block,
    kills: &[Block],
    sources: &[(Block, Value)],
    may_be_poison: bool,
) -> Value {
    let ty = sources[0].1.ty();
    let mut variable = SsaVariable::new(function, ty, "");
    let cleared = if may_be_poison { ty.poison() } else { ty.zero() };
    sources.iter().for_each(|&(block, value)| variable.define(block, value));
    kills.iter().for_each(|&block| variable.define(block, cleared));
    variable.at_entry(at)
}
