//! Skips a loop whose results are still there, from its own last run or from a twin.

use dde_graph::Node;

use super::availability::{Availability, Expression, Source, reaching, true_value};
use super::shape;
use super::twin::Twin;
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::analysis::loops::{self, Induction, Loop};
use crate::cost::reserved;
use crate::cost::tuning::reuse::{LARGEST_LOOP, LEAST_AVAILABLE};
use crate::edit;
use crate::llvm::{Block, Builder, Inst, Value};
use crate::pass::context::{Context, whereabouts};

/// How many of the loops before one are tried as its twin.
const MOST_TWINS: usize = 8;

pub fn run(cx: &Context) -> Budgeted<()> {
    let mut headers = cx.function.loop_headers();
    let has_company = headers.len() > 1;
    headers.retain(|&header| has_company && cx.memory.is_value_loop(header));
    let Some(mut cfg) = loops::to_reshape(cx.function, &mut headers) else { return Ok(()) };
    // Blocks are split, but a terminator stays in its loop.
    for at in Vec::from_iter(headers.into_iter().map(Block::terminator)) {
        if reuse(cx, &mut cfg, at)? {
            // If the flag is always set the loop goes, and the one around it may then be innermost.
            reserved::forgo_all(cx.function);
            cfg.renew(&cx.budget)?;
        }
    }
    Ok(())
}

/// The loop round the instruction and the node that leads in, if a way round it can be made.
fn candidate(cx: &Context, cfg: &Cfg, at: Inst) -> Option<(Loop, Node)> {
    let header = (!at.is_erased()).then(|| cfg.loop_header(cfg.node_of(at)?))??;
    let ours = Loop::at(cfg, header);
    let entry = ours.predecessor(cfg)?;
    // The twin's last node must tell which exit it took.
    let leaving: Vec<Node> = shape::exits(cfg, &ours).map(|(from, _)| from).collect();
    (ours.nodes.len() <= LARGEST_LOOP.get()
        && !leaving.is_empty()
        && leaving.is_sorted_by(|a, b| a < b)
        && cx.memory.is_value_loop(cfg.block(header))
        && edit::can_insert_on_edge(cfg, entry, header))
    .then_some((ours, entry))
}

/// The loops that may be its twin, the nearest first.
fn earlier(cfg: &Cfg, ours: &Loop) -> impl Iterator<Item = Loop> {
    let headers = Loop::headers(cfg).into_iter().rev().filter(|&other| other < ours.header());
    let others = headers.take(MOST_TWINS).map(|header| Loop::at(cfg, header));
    others.filter(|other| other.nodes.len() <= LARGEST_LOOP.get() && !other.contains(ours.header()))
}

/// Says whether it changed the control flow.
fn reuse(cx: &Context, cfg: &mut Cfg, at: Inst) -> Budgeted<bool> {
    let Some((ours, entry)) = candidate(cx, cfg, at) else { return Ok(false) };
    cx.budget.spend(cfg.len())?;
    let is_nested = cx.function.parent_loop_header(cfg.block(ours.header())).is_some();
    let itself = is_nested.then(|| Loop::at(cfg, ours.header()));
    let mut best: Option<(Twin, Availability)> = None;
    for theirs in earlier(cfg, &ours).chain(itself) {
        let Some(twin) = Twin::of(cx, cfg, &ours, theirs)? else { continue };
        // Such a loop is there only because it may not end.
        if twin.results.is_empty() && twin.counters.is_empty() && twin.exits.len() == 1 {
            break;
        }
        let Some(expression) = Expression::of_loop(cx, cfg, &ours, &twin)? else { continue };
        let exits = twin.exits.iter().map(|exit| Source::Exit(exit.theirs));
        let sources =
            Vec::from_iter(exits.chain(twin.early_exits.iter().copied().map(Source::EarlyExit)));
        let available = Availability::after(cx, cfg, &expression, entry, &sources)?;
        if available.chance > best.as_ref().map_or(LEAST_AVAILABLE.get(), |best| best.1.chance) {
            best = Some((twin, available));
        }
    }

    let Some((mut twin, available)) = best else { return Ok(false) };
    let text = || match twin.body.header() {
        source if source == ours.header() => {
            "kept the result of an invariant loop for as long as it holds".into()
        }
        source => {
            let place = whereabouts(cfg.block(source).terminator());
            format!("gave this loop the result of the same loop at {place}")
        }
    };
    if !cx.change("Loop", at, text) {
        return Ok(false);
    }
    for counter in std::mem::take(&mut twin.counters) {
        let results = count_in(cfg, &twin.body, &counter);
        twin.results.retain(|old| results.iter().all(|new| new.0 != old.0));
        twin.results.extend(results);
    }
    bypass(cfg, &ours, entry, &twin, &available);
    Ok(true)
}

/// Gives the twin a counter like ours, and pairs their phis and their steps.
fn count_in(cfg: &Cfg, twin: &Loop, counter: &Induction) -> [(Inst, Inst); 2] {
    let (function, header) = (cfg.function, cfg.block(twin.header()));
    let phi = function.insert_phi(header, counter.phi.ty());
    let step = Builder::before(function, header.terminator()).add(*phi, counter.step.operand(1));
    for &pred in cfg.preds(twin.header()) {
        let value = if twin.contains(pred) { step } else { counter.start };
        function.add_incoming(phi, value, cfg.block(pred));
    }
    [(counter.phi, phi), (counter.step, step.as_inst().expect("a phi is no constant"))]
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
        edit::add_predecessor(function, to, skip, from);
        // The search knew no way round our loop. Only a loop that is its own source keeps the value.
        kills.extend((exit.ours != exit.theirs || kills.contains(&from)).then_some(skip));
        skips.push(skip);
    }
    let choice = function.new_block_before(skips[0]);
    let test = function.end_with_branch(gate, truth.ty().poison(), choice, header);
    // The branch that this replaces may have had several edges to the header.
    function.remove_incoming(header, gate, 1);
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
