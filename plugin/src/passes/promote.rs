//! `dde-promote`: takes out of a loop a store that can leave it only behind a test.
//!
//! A loop's header is not up-safe for a store inside it, since the way in brings no store. The
//! assignment "if a store is pending, make it" is up-safe everywhere, though. So the value stays in a
//! register, and is written back at the exits and before each statement that may see the memory.
//!
//! No path stores that did not, so no other thread can tell. The flag that says "pending" depends only
//! on the path taken, so a test of it tells nothing about the data either.

use dde_graph::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Context;
use super::info::{Body, Entry, Pass, Promise};
use super::sinking::store::StoreTarget;
use super::sinking::{Program, Site, Target};
use crate::cost::cold::warm_nodes;
use crate::cost::tuning::LEAST_GAIN;
use crate::cost::tuning::promotion::{
    FLAG, GUARDED_STORE, MOST_BLOCKS, MOST_WRITE_BACKS, RARE_CALL,
};
use crate::edit;
use crate::llvm::{Block, Function, FunctionTraits, Inst, Opcode, SsaVariable, Value};
use crate::memory::Hazards;
use crate::memory::store::Event;
use crate::view::budget::Budgeted;

pub const ENTRY: Entry = Entry {
    name: "dde-promote",
    about: "keeps a stored value in a register while its loop runs",
    options: &[],
    variants: &[("", Promise::Nothing)],
    body: Body::Pass(Pass {
        remarks_as: c"dde-promote",
        budget: 200,
        allows_for: Hazards::SANITIZER,
        run,
    }),
};

/// The most steps that one store may take, so that it cannot starve the others.
const STEPS_PER_STORE: u64 = 20_000;

/// A statement of the loop that concerns the variable.
#[derive(Clone, Copy)]
enum Step {
    Store(Inst),
    /// It may see or change the memory, so no store may be pending when it runs.
    Observer(Inst),
}

/// One variable in one loop.
struct Loop {
    header: Node,
    nodes: Vec<Node>,
    steps: FxHashMap<Node, Vec<Step>>,
}

/// A place where a store may be pending and must be made.
#[derive(Clone, Copy)]
struct WriteBack {
    site: Site,
    is_surely_pending: bool,
}

struct Promotion {
    body: Loop,
    write_backs: Vec<WriteBack>,
    gain: f64,
}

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
        stores.extend(found.iter().map(|&store| (store, FLAG / found.len() as f64)));
    }

    for (store, flag_cost) in stores {
        let best =
            cx.budget.capped(STEPS_PER_STORE, || best_promotion(program, store, flag_cost))?;
        let Some((target, promotion)) = best.flatten() else { continue };
        let text = || {
            format!(
                "sank store out of its loop, to {} places that test whether it is due",
                promotion.write_backs.len()
            )
        };
        if cx.change("Guarded", store, text) {
            promotion.apply(program, &target);
            program.rebuild();
            program.cfg.renew(&cx.budget)?;
        }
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
    flag_cost: f64,
) -> Budgeted<Option<(StoreTarget, Promotion)>> {
    let (function, cfg) = (program.function, &program.cfg);
    let Some(home) = (!store.is_erased()).then(|| cfg.node_of(store)).flatten() else {
        return Ok(None);
    };
    let Some(target) = StoreTarget::new(program, store)? else { return Ok(None) };
    // Its own block runs whenever it does, and most often holds what sees it.
    if steps_in(program, &target, home)?.iter().any(|step| matches!(step, Step::Observer(_))) {
        return Ok(None);
    }
    let mut best: Option<Promotion> = None;
    let headers = std::iter::successors(function.loop_header(store.block()), |&it| {
        function.parent_loop_header(it)
    });
    for header in headers
        .filter_map(|block| cfg.node(block))
        .take_while(|&it| target.store.may_enter(cfg, it))
    {
        let Some(body) = Loop::scan(program, &target, header)? else { break };
        match Promotion::plan(program, body, flag_cost) {
            Some(promotion) if best.as_ref().is_none_or(|best| promotion.gain > best.gain) => {
                best = Some(promotion)
            }
            _ => break,
        }
    }
    Ok(best.map(|promotion| (target, promotion)))
}

fn steps_in(program: &Program, target: &StoreTarget, node: Node) -> Budgeted<Vec<Step>> {
    // Those after `needed` only block. If a store follows them, what was pending is dead there.
    let (mut steps, mut needed) = (Vec::new(), 0);
    for inst in program.cfg.block(node).insts() {
        program.budget.spend(1)?;
        if target.is_occurrence(program, node, inst) {
            steps.truncate(needed);
            steps.push(Step::Store(inst));
            needed = steps.len();
        } else if let Some(event) = target.store.event(inst, program.budget)? {
            steps.push(Step::Observer(inst));
            needed = if event == Event::Blocks { needed } else { steps.len() };
        }
    }
    Ok(steps)
}

impl Loop {
    fn scan(program: &Program, target: &StoreTarget, header: Node) -> Budgeted<Option<Self>> {
        let cfg = &program.cfg;
        let blocks = program.function.loop_blocks(cfg.block(header));
        if blocks.len() > MOST_BLOCKS {
            return Ok(None);
        }
        let nodes: Vec<Node> = blocks.into_iter().filter_map(|block| cfg.node(block)).collect();
        // Whatever is seen between two stores on every way round is best stored where it is.
        let is_always_run = |node: Node| {
            cfg.preds(header)
                .iter()
                .all(|&latch| !cfg.dominates(header, latch) || cfg.dominates(node, latch))
        };
        let (mut steps, mut observers) = (FxHashMap::default(), 0);
        for &node in &nodes {
            let found = steps_in(program, target, node)?;
            for step in &found {
                let Step::Observer(inst) = step else { continue };
                observers += 1;
                if inst.opcode() == Opcode::Unknown
                    || observers > 2 * MOST_WRITE_BACKS
                    || is_always_run(node)
                {
                    return Ok(None);
                }
            }
            steps.insert(node, found);
        }
        Ok(Some(Self { header, nodes, steps }))
    }

    fn stores(&self) -> impl Iterator<Item = (Node, Inst)> {
        let steps = self
            .nodes
            .iter()
            .flat_map(|node| self.steps[node].iter().map(move |step| (*node, step)));
        steps.filter_map(
            |(node, step)| if let Step::Store(store) = *step { Some((node, store)) } else { None },
        )
    }

    /// The nodes that may be entered with a store pending or, if not `pending`, with none.
    fn entered(&self, program: &Program, pending: bool) -> FxHashSet<Node> {
        let leaves_it_so = |node: &&Node| {
            self.steps[node].last().is_some_and(|step| matches!(step, Step::Store(_)) == pending)
        };
        let sources = self.nodes.iter().filter(leaves_it_so);
        let mut worklist: Vec<Node> =
            sources.flat_map(|&node| program.cfg.succs(node)).copied().collect();
        worklist.extend((!pending).then_some(self.header));
        let mut entered = FxHashSet::default();
        while let Some(node) = worklist.pop() {
            if self.steps.get(&node).is_some_and(|steps| entered.insert(node) && steps.is_empty()) {
                worklist.extend(program.cfg.succs(node));
            }
        }
        entered
    }

    /// `None` if the loop has no exit, or one that can hold no code.
    fn write_backs(&self, program: &Program) -> Option<Vec<WriteBack>> {
        let (with, without) = (self.entered(program, true), self.entered(program, false));
        let (mut write_backs, mut has_exit) = (Vec::new(), false);
        for &node in &self.nodes {
            // `None` if nothing is pending, or else whether it surely is.
            let mut pending = with.contains(&node).then(|| !without.contains(&node));
            let at = |site: Site| move |is_surely_pending| WriteBack { site, is_surely_pending };
            for &step in &self.steps[&node] {
                match step {
                    Step::Store(_) => pending = Some(true),
                    Step::Observer(inst) => {
                        write_backs.extend(pending.take().map(at(Site::Before(node, inst))))
                    }
                }
            }
            for &exit in
                program.cfg.succs(node).iter().filter(|exit| !self.steps.contains_key(exit))
            {
                has_exit = true;
                if pending.is_some() && !edit::can_insert_on_edge(&program.cfg, node, exit) {
                    return None;
                }
                write_backs.extend(pending.map(at(Site::OnEdge(node, exit))));
            }
        }
        has_exit.then_some(write_backs)
    }

    /// For each site, the value of a variable that is `idle` unless a store has `assigned` it since
    /// the way in or the last observer.
    fn values_at(
        &self,
        program: &Program,
        sites: &[Site],
        idle: Value,
        assigned: impl Fn(Inst) -> Value,
    ) -> Vec<Value> {
        let cfg = &program.cfg;
        let after =
            |step: &Step| if let Step::Store(store) = *step { assigned(store) } else { idle };
        let mut variable = SsaVariable::new(program.function, idle.ty(), "");
        for &pred in cfg.preds(self.header).iter().filter(|pred| !self.steps.contains_key(pred)) {
            variable.define(cfg.block(pred), idle);
        }
        for node in &self.nodes {
            if let Some(last) = self.steps[node].last() {
                variable.define(cfg.block(*node), after(last));
            }
        }
        let value_at = |site: &Site| match *site {
            Site::OnEdge(from, _) => variable.at_exit(cfg.block(from)),
            Site::Before(node, observer) => {
                let above = self.steps[&node]
                    .iter()
                    .take_while(|step| !matches!(step, Step::Observer(at) if *at == observer));
                above.last().map_or_else(|| variable.at_entry(cfg.block(node)), after)
            }
        };
        sites.iter().map(value_at).collect()
    }
}

impl Promotion {
    fn plan(program: &Program, body: Loop, flag_cost: f64) -> Option<Self> {
        let cfg = &program.cfg;
        let write_backs = body.write_backs(program).filter(|all| all.len() <= MOST_WRITE_BACKS)?;
        let is_guessed = !program.cx.traits.contains(FunctionTraits::PROFILED);
        let cost_of = |write_back: &WriteBack| {
            let frequency = match write_back.site {
                Site::Before(node, inst) if is_guessed && inst.callee().is_some() => {
                    cfg.frequency(node) * RARE_CALL
                }
                Site::Before(node, _) => cfg.frequency(node),
                Site::OnEdge(from, to) => cfg.edge_frequency(from, to),
            };
            frequency * if write_back.is_surely_pending { 1.0 } else { GUARDED_STORE }
        };
        let before: f64 = body.stores().map(|(node, _)| cfg.frequency(node)).sum();
        let needs_flag = write_backs.iter().any(|it| !it.is_surely_pending);
        let saved = before * (1.0 - LEAST_GAIN - if needs_flag { flag_cost } else { 0.0 });
        let gain = saved - write_backs.iter().map(cost_of).sum::<f64>();
        (gain > 0.0).then_some(Self { body, write_backs, gain })
    }

    fn apply(self, program: &mut Program, target: &StoreTarget) {
        let function = program.function;
        let stores: Vec<Inst> = self.body.stores().map(|(_, store)| store).collect();
        let ty = target.seed().operand(0).ty();
        let sites: Vec<Site> = self.write_backs.iter().map(|it| it.site).collect();
        let guarded: Vec<Site> =
            self.write_backs.iter().filter(|it| !it.is_surely_pending).map(|it| it.site).collect();
        let values = self.body.values_at(program, &sites, ty.poison(), |store| store.operand(0));
        let flags =
            self.body.values_at(program, &guarded, ty.integer(1).int(0), |_| ty.integer(1).int(1));

        let mut to_guard = Vec::new();
        for (write_back, value) in self.write_backs.iter().zip(values) {
            let copy =
                edit::copy_before(function, &stores, program.insertion_point(write_back.site));
            target.readdress(function, copy);
            function.set_operand(copy, 0, value);
            to_guard.extend((!write_back.is_surely_pending).then_some(copy));
        }
        to_guard.into_iter().zip(flags).for_each(|(copy, flag)| guard(function, copy, flag));
        stores.into_iter().for_each(|store| function.erase(store));
    }
}

/// Runs `inst` only if `condition` holds.
fn guard(function: Function, inst: Inst, condition: Value) {
    let head = inst.block();
    let tail = function.split_block_before(inst.next().expect("a store is no terminator"));
    let body = function.split_block_before(inst);
    function.end_with_branch(head, condition, body, tail);
}
