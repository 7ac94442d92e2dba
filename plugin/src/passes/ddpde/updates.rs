//! Counters and cursors: variables that a loop only ever adds to.
//!
//! For these, "a store is owed" needs no flag: the value differs from the one that was loaded. If the
//! two are equal, skipping the store leaves the same bits. That is not enough in general, as the
//! memory might be undefined, or hold a pointer with another provenance. But a sum is undefined if
//! what it adds to is, and an offset pointer keeps its provenance.

use dde_graph::Node;
use rustc_hash::FxHashMap;

use super::loops::Body;
use crate::budget::Budgeted;
use crate::legality::{self, Mobility};
use crate::llvm::{Builder, Effects, Function, Inst, Opcode, Value};
use crate::passes::sinking::Scene;
use crate::passes::sinking::store::StoreTarget;

/// How many additions may stand between the old value and the new.
const MOST_TERMS: usize = 8;

/// Where the variable's value comes from.
#[derive(Clone, Default)]
pub struct Sources {
    /// Each load that the sums start from, with the value that stands for it.
    pub loads: FxHashMap<Inst, Value>,
    order: Vec<Inst>,
    /// What the memory holds on each way into the loop.
    pub on_entry: FxHashMap<Node, Value>,
    entries: Vec<Node>,
}

impl Sources {
    /// Freezes the loads. One may race or read undefined memory, yet must equal itself.
    pub fn frozen(mut self, function: Function) -> Self {
        for &load in &self.order {
            let frozen = Builder::before(function, load.next().expect("a load is no terminator"))
                .freeze(*load);
            if let Some(freeze) = frozen.as_inst().filter(|&inst| inst != load) {
                function.replace_all_uses(*load, frozen);
                function.set_operand(freeze, 0, *load);
                self.loads.insert(load, frozen);
            }
        }
        for pred in &self.entries {
            let value = self.on_entry.get_mut(pred).expect("each entry has a value");
            *value = value
                .as_inst()
                .and_then(|load| self.loads.get(&load))
                .map_or(*value, |&frozen| frozen);
        }
        self
    }
}

/// `None` unless every store of the body adds to what the variable holds.
pub fn sources(scene: &Scene, target: &StoreTarget, body: &Body) -> Budgeted<Option<Sources>> {
    let mut sources = Sources::default();
    'stores: for (node, store) in body.stores() {
        let ty = store.operand(0).ty();
        let mut terms = if ty.is_pointer() || ty.int_width().is_some() {
            vec![store.operand(0)]
        } else {
            vec![]
        };
        let mut next = 0;
        while let Some(&term) = terms.get(next).filter(|_| next < MOST_TERMS) {
            next += 1;
            let mut extended = sources.clone();
            if holds(scene, target, body, (node, store, term), &mut extended)? {
                sources = extended;
                continue 'stores;
            }
            let Some(sum) = term.as_inst() else { continue };
            match sum.opcode() {
                Opcode::Add | Opcode::Xor => {
                    terms.extend(sum.operands().filter(|term| !term.is_constant()))
                }
                Opcode::Sub | Opcode::GetElementPtr => terms.push(sum.operand(0)),
                _ => {}
            }
        }
        return Ok(None);
    }
    Ok(Some(sources))
}

/// Whether, just above the statement, the variable holds the value on every path.
fn holds(
    scene: &Scene,
    target: &StoreTarget,
    body: &Body,
    start: (Node, Inst, Value),
    sources: &mut Sources,
) -> Budgeted<bool> {
    let (function, cfg) = (scene.function, &scene.cfg);
    let mut at_exit: FxHashMap<Node, Value> = FxHashMap::default();
    let mut worklist = vec![(start.0, start.1.previous(), start.2)];
    'paths: while let Some((node, last, value)) = worklist.pop() {
        let is_inside = body.steps.contains_key(&node);
        for inst in
            std::iter::successors(last, |inst| inst.previous()).take_while(|inst| !inst.is_phi())
        {
            scene.budget.spend(1)?;
            if *inst == value {
                let is_load =
                    inst.opcode() == Opcode::Load && legality::mobility(inst) == Mobility::Reader;
                if !is_load || !target.is_at(function, inst.operand(0)) {
                    return Ok(false);
                }
                if sources.loads.insert(inst, value).is_none() {
                    sources.order.push(inst);
                }
                continue 'paths;
            }
            if target.is_occurrence(scene, node, inst) && inst.operand(0) == value {
                continue 'paths;
            }
            if (is_inside || inst.effects().contains(Effects::WRITES))
                && target.event(scene, inst)?.is_some()
            {
                return Ok(false);
            }
        }
        if node == cfg.entry() || !target.is_in_scope(scene, node) {
            return Ok(false);
        }
        let phi = value.as_inst().filter(|inst| inst.block() == cfg.block(node));
        for &pred in cfg.preds(node) {
            scene.budget.spend(1)?;
            let Some(value) = phi.map_or(Some(value), |phi| phi.incoming_from(cfg.block(pred)))
            else {
                return Ok(false);
            };
            if is_inside
                && !body.steps.contains_key(&pred)
                && sources.on_entry.insert(pred, value).is_none()
            {
                sources.entries.push(pred);
            }
            match at_exit.insert(pred, value) {
                None => worklist.push((pred, Some(cfg.block(pred).terminator()), value)),
                Some(other) if other != value => return Ok(false),
                Some(_) => {}
            }
        }
    }
    Ok(true)
}
