//! Demand-driven partial redundancy elimination, the default mode: one occurrence at a time, from
//! the top of the function down.
//!
//! For each candidate, the [`Region`] above it says where its value is available and where it is
//! anticipated, and a minimum cut through the region gives the cheapest [`Plan`]. The occurrence
//! then becomes a phi, through which its users are translated in their turn, so a whole chain moves
//! in one run.
//!
//! It is sound because the temporary is set on every path to the occurrence, by an instruction that
//! computes the same expression with nothing after it that kills it; and a new computation either is
//! anticipated or cannot be observed. It leaves out redundancies that pay only if several
//! occurrences share the new computations.

use dde_graph::Node;

use super::benefit::{Benefit, Links};
use super::candidates::{self, Candidates};
use super::cut::{Plan, Problem};
use super::duplicate::Tail;
use super::expression::Occurrence;
use super::region::{Region, START, State, Visit};
use super::{COST, DUPLICATE, SPECULATE, rewrite, scopes};
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::cost::cold::warm_nodes;
use crate::cost::folding;
use crate::cost::pressure::{Class, Pressure};
use crate::cost::tuning::hoisting::{GAIN_PER_COPY, MOST_DUPLICATIONS};
use crate::cost::tuning::shared::{SIZE, SPILL};
use crate::edit;
use crate::llvm::{Inst, Opcode, Value};
use crate::memory::summary::Summary;
use crate::pass::context::{Context, describe, whereabouts};
use crate::pass::options::LATE;

/// What a cut takes from the budget for each block of its region.
const STEPS_PER_VISIT: usize = 16;

pub fn run(cx: &Context) -> Budgeted<()> {
    let cfg = Cfg::new(cx.function);
    let nodes = if cx.options.is_on(&COST) { warm_nodes(&cfg) } else { cfg.nodes().collect() };
    let insts: Vec<Inst> = cfg.insts_in(&nodes).collect();
    if cx.options.is_on(&LATE) && !cx.awaits_link {
        scopes::drop_idle(cx, &insts)?;
    }
    let mut pass = ByValue::new(cx, cfg);
    for &inst in &insts {
        while pass.improve(inst)? == Next::Again {}
    }
    Ok(())
}

/// Removes these loads where it can, for a pass that will then remove a store with each.
pub fn remove_loads(cx: &Context, loads: &[Inst]) -> Budgeted<()> {
    let mut pass = ByValue::new(cx, Cfg::new(cx.function));
    cx.budget.spend(cx.function.size() as usize)?;
    for &load in loads.iter().filter(|load| !load.is_erased()) {
        if let Some((occurrence, region)) = pass.search(load)? {
            let benefit =
                Benefit { saved: 2.0, frees_register: false, ..Benefit::nominal(&region) };
            pass.eliminate(&occurrence, &region, &benefit)?;
        }
    }
    Ok(())
}

struct ByValue<'a> {
    cx: &'a Context<'a>,
    cfg: Cfg,
    summary: Summary,
    candidates: Candidates,
    /// Estimated when a plan first pays without it.
    pressure: Option<Pressure>,
    counts_cost: bool,
    duplications_left: usize,
}

#[derive(PartialEq)]
enum Next {
    Done,
    /// The graph has changed in favour of the same instruction.
    Again,
}

impl<'a> ByValue<'a> {
    fn new(cx: &'a Context<'a>, cfg: Cfg) -> Self {
        let summary = Summary::new(cx.memory, &cfg);
        let may_duplicate = cx.options.is_on(&DUPLICATE) && cx.may_add_branches();
        Self {
            cx,
            candidates: Candidates::new(&cfg, &summary),
            cfg,
            summary,
            pressure: None,
            counts_cost: cx.options.is_on(&COST),
            duplications_left: if may_duplicate { MOST_DUPLICATIONS.get() } else { 0 },
        }
    }

    fn improve(&mut self, inst: Inst) -> Budgeted<Next> {
        if inst.is_erased() || self.is_useless(inst) {
            return Ok(Next::Done);
        }
        let Some((occurrence, region)) = self.search(inst)? else { return Ok(Next::Done) };
        if self.would_stop_vectoriser(&occurrence, &region) {
            self.missed(
                "Vectorisable",
                inst,
                "carrying it could keep the loop from being vectorised",
            );
            return Ok(Next::Done);
        }
        let benefit = self.benefit(&occurrence, &region, Links::All);
        if self.eliminate_chain(&occurrence, &region, &benefit)? {
            return Ok(Next::Done);
        }
        if self.duplicate_for(&occurrence, &region, &benefit)? {
            return Ok(Next::Again);
        }
        if benefit.needs_anticipation {
            let benefit = self.benefit(&occurrence, &region, Links::Speculatable);
            if self.eliminate_chain(&occurrence, &region, &benefit)? {
                return Ok(Next::Done);
            }
        }
        self.missed("Unprofitable", inst, "no safe placement is cheaper");
        Ok(Next::Done)
    }

    fn is_useless(&self, inst: Inst) -> bool {
        match inst.opcode() {
            Opcode::Phi | Opcode::Br | Opcode::ICmp | Opcode::FCmp => true,
            Opcode::GetElementPtr => folding::is_only_address(inst),
            Opcode::Load => self.counts_cost && folding::is_free_load(inst),
            Opcode::Call if inst.ty().is_void() => true,
            _ => folding::is_condition(inst),
        }
    }

    /// `None` unless its value is available on some path.
    fn search(&self, inst: Inst) -> Budgeted<Option<(Occurrence, Region)>> {
        let (cfg, budget) = (&self.cfg, &self.cx.budget);
        let found = Occurrence::new(self.cx.memory, inst).zip(cfg.node_of(inst));
        let Some((occurrence, home)) = found else { return Ok(None) };
        let Some(ceiling) = self.candidates.ceiling(cfg, &occurrence, home) else {
            return Ok(None);
        };
        let region = Region::above(cfg, &self.summary, &occurrence, (home, ceiling), budget)?;
        Ok(region.map(|region| (occurrence, region)))
    }

    fn benefit(&self, occurrence: &Occurrence, region: &Region, links: Links) -> Benefit {
        match self.counts_cost {
            true => Benefit::of(&self.cfg, occurrence, region, links),
            false => Benefit::nominal(region),
        }
    }

    /// A value carried from one iteration to the next is a dependence between them.
    fn would_stop_vectoriser(&self, occurrence: &Occurrence, region: &Region) -> bool {
        let (cfg, home) = (&self.cfg, region.visits[START].node);
        let is_carried = region.sources().any(|(index, _)| {
            let visit = &region.visits[index];
            visit.expression != occurrence.expression
                && visit.node >= home
                && cfg.loop_header(visit.node) == cfg.loop_header(home)
        });
        is_carried && self.cx.awaits_vectoriser(cfg.block(home))
    }

    fn plan(
        &mut self,
        occurrence: &Occurrence,
        region: &Region,
        benefit: &Benefit,
        duplicated: Option<Node>,
    ) -> Budgeted<Option<Plan>> {
        let (cx, cfg, summary) = (self.cx, &self.cfg, &self.summary);
        if benefit.saved <= 0.0 {
            return Ok(None);
        }
        let solve = |holding: &dyn Fn(&Visit) -> f64| {
            cx.budget.spend(region.visits.len() * STEPS_PER_VISIT)?;
            let problem = Problem {
                summary,
                cfg,
                occurrence,
                region,
                benefit,
                may_speculate: cx.options.is_on(&SPECULATE) && !benefit.needs_anticipation,
                may_split_edges: cx.may_grow(),
                counts_overhead: self.counts_cost,
                holding,
                duplicated,
            };
            Ok(problem.solve().filter(|plan| cx.may_grow() || plan.insertions.len() <= 1))
        };
        let plan = solve(&|_| 0.0)?;
        if plan.is_none() || benefit.frees_register {
            return Ok(plan);
        }
        let full_saving = benefit.saved * cfg.frequency(region.visits[START].node);
        if plan.as_ref().is_some_and(|plan| plan.gain > full_saving * SPILL.get() / benefit.saved) {
            return Ok(plan);
        }

        let pressure = Pressure::of(&mut self.pressure, cfg, &cx.budget)?;
        let class = Class::of(occurrence.inst.ty());
        solve(&|visit| pressure.cost_of_holding(cfg, visit.node, class, visit.crosses_call))
    }

    /// Half a chain may be worse than none, so the links that paid for the first one follow it.
    fn eliminate_chain(
        &mut self,
        occurrence: &Occurrence,
        region: &Region,
        benefit: &Benefit,
    ) -> Budgeted<bool> {
        if !self.eliminate(occurrence, region, benefit)? {
            return Ok(false);
        }
        // An access takes its address along, if that has one index.
        let is_indexed_again = |link: Inst| {
            let mut users = link.users().filter(|it| it.opcode() == Opcode::GetElementPtr);
            users.any(|user| !user.operands().skip(1).all(Value::is_constant))
        };
        for &link in &benefit.links {
            if !link.is_erased()
                && (!folding::is_only_address(link) || is_indexed_again(link))
                && let Some((occurrence, region)) = self.search(link)?
                && !self.would_stop_vectoriser(&occurrence, &region)
            {
                self.eliminate(&occurrence, &region, &benefit.for_link(&region))?;
            }
        }
        Ok(true)
    }

    /// Says whether there was a plan that pays.
    fn eliminate(
        &mut self,
        occurrence: &Occurrence,
        region: &Region,
        benefit: &Benefit,
    ) -> Budgeted<bool> {
        let Some(plan) = &self.plan(occurrence, region, benefit, None)? else { return Ok(false) };
        let (function, inst) = (self.cx.function, occurrence.inst);
        let speculates = plan.insertions.iter().any(|insertion| insertion.speculation.is_some());
        let name = if speculates { "Speculated" } else { "Eliminated" };
        if !self.cx.change(name, inst, || self.report(inst, plan)) {
            return Ok(true);
        }
        if let Some(pressure) = self.pressure.as_mut().filter(|_| !benefit.frees_register) {
            let passed = plan.held.iter().map(|&index| &region.visits[index]);
            for visit in passed.filter(|visit| visit.state == State::Transparent) {
                pressure.occupy(visit.node, Class::of(inst.ty()));
            }
        }
        let operands: Vec<Inst> = occurrence.expression.definitions().collect();
        let users = candidates::addressed_through(inst);
        let copies = rewrite::apply(&mut self.cfg, occurrence, region, plan);
        for operand in operands {
            edit::remove_dead_cycle(function, operand);
        }

        for &copy in copies.iter().filter(|copy| !copy.is_erased()) {
            let node = self.cfg.node_of(copy).expect("copies go into reachable blocks");
            self.summary.read_block(&self.cfg, node);
            self.cx.budget.spend(self.summary.steps(node).len())?;
        }
        for moved in users.into_iter().chain(copies).filter(|inst| !inst.is_erased()) {
            if let Some(node) = self.cfg.node_of(moved)
                && let Some(step) = self.summary.read_address(moved)
            {
                self.candidates.add(step, node);
            }
        }
        Ok(true)
    }

    fn duplicate_for(
        &mut self,
        occurrence: &Occurrence,
        region: &Region,
        benefit: &Benefit,
    ) -> Budgeted<bool> {
        let start = &region.visits[START];
        if self.duplications_left == 0 || benefit.saved <= 0.0 || !start.is_anticipated_at_top() {
            return Ok(false);
        }
        let full_saving = benefit.saved * self.cfg.frequency(start.node);
        let price = |tail: &Tail| {
            if self.counts_cost {
                tail.size as f64 * (GAIN_PER_COPY.get() + SIZE.get())
            } else {
                0.0
            }
        };
        let tail = Tail::to(&self.cfg, start.node).filter(|tail| full_saving > price(tail));
        let Some(tail) = tail else { return Ok(false) };
        let price = price(&tail);
        let Some(plan) = self.plan(occurrence, region, benefit, Some(tail.join()))? else {
            return Ok(false);
        };
        let pays = plan.gain > price;
        let from = tail
            .edge_to_part(&self.cfg, &plan.unavailable)
            .filter(|_| pays && !plan.unavailable.is_empty());
        let Some(from) = from else { return Ok(false) };
        let inst = occurrence.inst;
        let text = || {
            format!(
                "copied {} instructions so that this {} can be removed",
                tail.size,
                describe(inst)
            )
        };
        if !self.cx.change("Duplicated", inst, text) {
            return Ok(false);
        }
        self.duplications_left -= 1;
        edit::duplicate(&mut self.cfg, &tail.nodes, from);
        self.summary = Summary::new(self.cx.memory, &self.cfg);
        self.candidates = Candidates::new(&self.cfg, &self.summary);
        self.pressure = None;
        Ok(true)
    }

    fn report(&self, inst: Inst, plan: &Plan) -> String {
        let places: Vec<String> = (plan.insertions.iter())
            .map(|insertion| whereabouts(self.cfg.block(insertion.from).terminator()))
            .collect();
        match places.is_empty() {
            true => format!("removed a redundant {}", describe(inst)),
            false => format!(
                "removed a partially redundant {}; it now runs after {}",
                describe(inst),
                places.join(" and ")
            ),
        }
    }

    fn missed(&self, name: &'static str, inst: Inst, why: &str) {
        self.cx.missed(name, Some(inst), || {
            format!("kept a partially redundant {}: {why}", describe(inst))
        });
    }
}
