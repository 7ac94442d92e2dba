//! Stores that can leave a loop only behind a test.
//!
//! A loop's header is not up-safe for a store inside it, since the way in brings no store. The
//! assignment "if a store is owed, make it" is up-safe everywhere, though. So the value stays in a
//! register, and the debt is paid at the exits and before each statement that may see the memory.
//! No path stores that did not, so no other thread can tell.

use dde_graph::Node;
use inkwell::IntPredicate;
use rustc_hash::{FxHashMap, FxHashSet};

use super::STEPS_PER_ASSIGNMENT;
use super::updates::{self, Sources};
use crate::budget::Budgeted;
use crate::cost::warmth::warm_nodes;
use crate::llvm::{Builder, Function, FunctionTraits, Inst, Opcode, SsaVariable, Value};
use crate::passes::sinking::store::StoreTarget;
use crate::passes::sinking::{Scene, Site, Target};
use crate::{cost, edit};

/// A compare, a branch and the store.
const GUARDED_STORE_COST: f64 = 3.0;
/// Without a profile, a call on one side of a branch in a loop is taken to run this much less often
/// than LLVM's even odds say.
const RARE_CALL: f64 = 0.25;
/// Each payment is a dozen bytes of code.
const MOST_PAYMENTS: usize = 6;
/// A loop with more blocks than this has no register to spare for the value.
const MOST_BLOCKS: usize = 64;
/// Computing the analyses anew costs about this many steps for each node.
const REBUILD_STEPS: usize = 20;

/// A statement of the loop that concerns the variable.
#[derive(Clone, Copy)]
pub enum Step {
    Store(Inst),
    /// It may see or change the memory, so nothing may be owed when it runs.
    Observer(Inst),
}

/// One variable in one loop.
pub struct Body {
    pub header: Node,
    nodes: Vec<Node>,
    pub steps: FxHashMap<Node, Vec<Step>>,
}

struct Promotion {
    body: Body,
    /// Where a store may be owed and must be paid, and whether it is surely owed.
    payments: Vec<(Site, bool)>,
    /// With these, a store is owed if the value differs from the one loaded. Without, a flag tells.
    sources: Option<Sources>,
    gain: f64,
}

pub fn sink_guarded_stores(scene: &mut Scene) -> Budgeted<()> {
    let cfg = &scene.cfg;
    if !cfg.has_cycle() {
        return Ok(());
    }
    let in_loops = warm_nodes(cfg).into_iter().filter(|&node| cfg.loop_header(node).is_some());
    let stores = in_loops
        .flat_map(|node| cfg.block(node).insts())
        .filter(|&inst| has_invariant_address(scene, inst));
    let stores: Vec<Inst> = stores.collect();
    // The stores of one block can share a flag.
    let mut sharers = FxHashMap::default();
    for store in &stores {
        *sharers.entry(store.block()).or_insert(0.0) += 1.0;
    }
    let flag_costs: Vec<f64> = stores.iter().map(|store| 1.0 / sharers[&store.block()]).collect();

    for (store, flag_cost) in stores.into_iter().zip(flag_costs) {
        let best = scene
            .budget
            .capped(STEPS_PER_ASSIGNMENT, || best_promotion(scene, store, flag_cost))?;
        let Some((target, promotion)) = best.flatten() else { continue };
        let text = || {
            format!(
                "sank store out of its loop, to {} places that test whether it is due",
                promotion.payments.len()
            )
        };
        if scene.cx.change("Guarded", store, text) {
            promotion.apply(scene, &target);
            scene.rebuild();
            scene.budget.spend(REBUILD_STEPS * scene.cfg.len())?;
        }
    }
    Ok(())
}

fn has_invariant_address(scene: &Scene, inst: Inst) -> bool {
    let function = scene.function;
    inst.opcode() == Opcode::Store
        && function.base_and_offset(inst.operand(1)).0.as_inst().is_none_or(|base| {
            function.loop_header(base.block()) != function.loop_header(inst.block())
        })
}

/// The best of the loops around the store, if any pays.
fn best_promotion(
    scene: &Scene,
    store: Inst,
    flag_cost: f64,
) -> Budgeted<Option<(StoreTarget, Promotion)>> {
    let (function, cfg) = (scene.function, &scene.cfg);
    let Some(node) = (!store.is_erased()).then(|| cfg.node_of(store)).flatten() else {
        return Ok(None);
    };
    let Some(target) = StoreTarget::new(scene, store, node)? else { return Ok(None) };
    // Its own block runs whenever it does, and most often holds what sees it.
    let sees_it =
        |inst| Ok(!target.is_occurrence(scene, node, inst) && target.event(scene, inst)?.is_some());
    if scene.find(store.block().insts(), sees_it)?.is_some() {
        return Ok(None);
    }
    let mut best: Option<Promotion> = None;
    let headers = std::iter::successors(function.loop_header(store.block()), |&h| {
        function.parent_loop_header(h)
    });
    for header in
        headers.filter_map(|block| cfg.node(block)).take_while(|&h| target.is_in_scope(scene, h))
    {
        let Some(body) = Body::scan(scene, &target, header)? else { break };
        match Promotion::plan(scene, &target, body, flag_cost)? {
            Some(promotion) if best.as_ref().is_none_or(|best| promotion.gain > best.gain) => {
                best = Some(promotion)
            }
            _ => break,
        }
    }
    Ok(best.map(|promotion| (target, promotion)))
}

impl Body {
    fn scan(scene: &Scene, target: &StoreTarget, header: Node) -> Budgeted<Option<Self>> {
        let cfg = &scene.cfg;
        let blocks = scene.function.loop_blocks(cfg.block(header));
        if blocks.len() > MOST_BLOCKS {
            return Ok(None);
        }
        let nodes: Vec<Node> = blocks.into_iter().filter_map(|block| cfg.node(block)).collect();
        // Whatever is seen between two stores on every way round is best stored where it is.
        let home = cfg.node_of(target.seed()).expect("the store is reachable");
        let is_always_run = |node: Node| {
            node == home
                || cfg
                    .preds(header)
                    .iter()
                    .all(|&latch| !cfg.dominates(header, latch) || cfg.dominates(node, latch))
        };
        let (mut steps, mut observers) = (FxHashMap::default(), 0);
        for &node in &nodes {
            let mut found = Vec::new();
            for inst in cfg.block(node).insts() {
                scene.budget.spend(1)?;
                if target.is_occurrence(scene, node, inst) {
                    found.push(Step::Store(inst));
                } else if target.event(scene, inst)?.is_some() {
                    observers += 1;
                    if inst.opcode() == Opcode::Unknown
                        || observers > 2 * MOST_PAYMENTS
                        || is_always_run(node)
                    {
                        return Ok(None);
                    }
                    found.push(Step::Observer(inst));
                }
            }
            steps.insert(node, found);
        }
        Ok(Some(Self { header, nodes, steps }))
    }

    pub fn stores(&self) -> impl Iterator<Item = (Node, Inst)> {
        let steps = self
            .nodes
            .iter()
            .flat_map(|node| self.steps[node].iter().map(move |step| (*node, step)));
        steps.filter_map(
            |(node, step)| if let Step::Store(store) = *step { Some((node, store)) } else { None },
        )
    }

    /// The nodes that may be entered with a store owed or, if not `owed`, with none.
    fn entered(&self, scene: &Scene, owed: bool) -> FxHashSet<Node> {
        let leaves_it_so = |node: &&Node| {
            self.steps[node].last().is_some_and(|step| matches!(step, Step::Store(_)) == owed)
        };
        let mut worklist: Vec<Node> = self
            .nodes
            .iter()
            .filter(leaves_it_so)
            .flat_map(|&node| scene.cfg.succs(node))
            .copied()
            .collect();
        worklist.extend((!owed).then_some(self.header));
        let mut entered = FxHashSet::default();
        while let Some(node) = worklist.pop() {
            if self.steps.get(&node).is_some_and(|steps| entered.insert(node) && steps.is_empty()) {
                worklist.extend(scene.cfg.succs(node));
            }
        }
        entered
    }

    /// `None` if the loop has no exit, or one that can hold no code.
    fn payments(&self, scene: &Scene) -> Option<Vec<(Site, bool)>> {
        let (with_debt, without) = (self.entered(scene, true), self.entered(scene, false));
        let (mut payments, mut has_exit) = (Vec::new(), false);
        for &node in &self.nodes {
            // `None` if nothing is owed, or else whether it surely is.
            let mut debt = with_debt.contains(&node).then(|| !without.contains(&node));
            for &step in &self.steps[&node] {
                match step {
                    Step::Store(_) => debt = Some(true),
                    Step::Observer(inst) => {
                        payments.extend(debt.take().map(|sure| (Site::Before(node, inst), sure)))
                    }
                }
            }
            for &exit in scene.cfg.succs(node).iter().filter(|exit| !self.steps.contains_key(exit))
            {
                has_exit = true;
                if debt.is_some() && !edit::can_insert_on_edge(&scene.cfg, node, exit) {
                    return None;
                }
                payments.extend(debt.map(|sure| (Site::OnEdge(node, exit), sure)));
            }
        }
        has_exit.then_some(payments)
    }
}

impl Promotion {
    fn plan(
        scene: &Scene,
        target: &StoreTarget,
        body: Body,
        flag_cost: f64,
    ) -> Budgeted<Option<Self>> {
        let cfg = &scene.cfg;
        let Some(payments) =
            body.payments(scene).filter(|payments| payments.len() <= MOST_PAYMENTS)
        else {
            return Ok(None);
        };
        let is_guessed = !scene.cx.traits.contains(FunctionTraits::PROFILED);
        let cost_of = |&(site, is_sure): &(Site, bool)| {
            let frequency = match site {
                Site::Before(node, inst) if is_guessed && inst.callee().is_some() => {
                    cfg.frequency(node) * RARE_CALL
                }
                Site::Before(node, _) => cfg.frequency(node),
                Site::OnEdge(from, to) => cfg.edge_frequency(from, to),
            };
            frequency * if is_sure { 1.0 } else { GUARDED_STORE_COST }
        };
        let before: f64 = body.stores().map(|(node, _)| cfg.frequency(node)).sum();
        let gain = before * (1.0 - cost::LEAST_GAIN) - payments.iter().map(cost_of).sum::<f64>();
        if gain <= 0.0 {
            return Ok(None);
        }
        let sources = updates::sources(scene, target, &body)?;
        let gain = if sources.is_some() { gain } else { gain - before * flag_cost };
        Ok((gain > 0.0).then_some(Self { body, payments, sources, gain }))
    }

    fn apply(self, scene: &mut Scene, target: &StoreTarget) {
        let function = scene.function;
        let stores: Vec<Inst> = self.body.stores().map(|(_, store)| store).collect();
        let is_compared = self.sources.is_some();
        let sources = self.sources.map(|sources| sources.frozen(function));
        let ty = stores[0].operand(0).ty();
        let nothing_owed = |source: Option<Value>| match is_compared {
            true => [Some(source.unwrap_or(ty.zero())); 2],
            false => [Some(ty.poison()), Some(ty.boolean().int(0))],
        };
        // What a step assigns to the value, and to the witness that tells whether it is owed.
        let assigns = |step: Step| match step {
            Step::Store(store) => {
                [Some(store.operand(0)), (!is_compared).then(|| ty.boolean().int(1))]
            }
            Step::Observer(inst) => {
                nothing_owed(sources.as_ref().and_then(|all| all.loads.get(&inst).copied()))
            }
        };

        let cfg = &scene.cfg;
        let mut variables = [ty, if is_compared { ty } else { ty.boolean() }]
            .map(|ty| SsaVariable::new(function, ty, ""));
        for (which, variable) in variables.iter_mut().enumerate() {
            for &pred in cfg
                .preds(self.body.header)
                .iter()
                .filter(|pred| !self.body.steps.contains_key(pred))
            {
                let source = sources.as_ref().and_then(|all| all.on_entry.get(&pred).copied());
                variable.define(
                    cfg.block(pred),
                    nothing_owed(source)[which].expect("both are assigned"),
                );
            }
            for &node in &self.body.nodes {
                if let Some(value) =
                    self.body.steps[&node].iter().rev().find_map(|&step| assigns(step)[which])
                {
                    variable.define(cfg.block(node), value);
                }
            }
        }
        let mut read = |which: usize, site: Site| match site {
            Site::OnEdge(from, _) => variables[which].at_exit(cfg.block(from)),
            Site::Before(node, observer) => {
                let above = self.body.steps[&node]
                    .iter()
                    .take_while(|step| !matches!(step, Step::Observer(at) if *at == observer));
                let local = above.filter_map(|&step| assigns(step)[which]).last();
                local.unwrap_or_else(|| variables[which].at_entry(cfg.block(node)))
            }
        };
        let debts: Vec<_> = self
            .payments
            .iter()
            .map(|&(site, is_sure)| (site, read(0, site), (!is_sure).then(|| read(1, site))))
            .collect();

        let copies: Vec<(Inst, Option<Value>)> = (debts.into_iter())
            .map(|(site, value, witness)| {
                let before = scene.insertion_point(site);
                let copy = edit::copy_before(function, &stores, before);
                target.readdress(function, copy);
                function.set_operand(copy, 0, value);
                (copy, witness)
            })
            .collect();
        for (copy, witness) in copies {
            if let Some(witness) = witness {
                let builder = Builder::before(function, copy);
                let differs =
                    || builder.freeze(builder.compare(IntPredicate::NE, copy.operand(0), witness));
                guard(function, copy, if is_compared { differs() } else { witness });
            }
        }
        for store in stores {
            function.erase(store);
        }
    }
}

/// Runs `inst` only if `condition` holds.
fn guard(function: Function, inst: Inst, condition: Value) {
    let head = inst.block();
    let tail = function.split_block_before(inst.next().expect("a store is no terminator"));
    let body = function.split_block_before(inst);
    function.end_with_branch(head, condition, body, tail);
}
