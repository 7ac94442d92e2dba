//! Whether it pays to write a variable back only where it must be, and the edit that does so.

use super::variable::{Pending, Variable, WriteBack};
use crate::analysis::cfg::Cfg;
use crate::cost::folding::{is_folded, is_updated_in_place};
use crate::cost::tuning::promotion::{FLAG, MOST_WRITE_BACKS, RARE_CALL, TEST};
use crate::cost::tuning::shared::LEAST_GAIN;
use crate::edit::{self, Diamond};
use crate::llvm::{Function, Inst, Opcode, Value};
use crate::passes::dead::sinking::store::StoreTarget;
use crate::passes::dead::sinking::{Program, Site, Target};

pub struct Promotion {
    pub body: Variable,
    pub write_backs: Vec<WriteBack>,
    pub gain: f64,
}

impl Promotion {
    /// `share` is its part of a flag and of a test, which the stores of one block have in common.
    pub fn plan(program: &Program, body: Variable, share: f64) -> Option<Self> {
        let cfg = &program.cfg;
        let write_backs =
            body.write_backs(program).filter(|all| all.len() <= MOST_WRITE_BACKS.get())?;
        let cost_of = |it: &WriteBack| {
            let test = if matches!(it.pending, Pending::Surely) { 0.0 } else { TEST.get() * share };
            frequency(cfg, it.site) * (test + 1.0)
        };
        let stores: f64 = body.stores().map(|(node, _)| cfg.frequency(node)).sum();
        let flag = if write_backs.iter().any(needs_flag) { FLAG.get() * share } else { 0.0 };
        // Loads that pay to go by themselves have gone, so they can only count against the store.
        let gain = stores * (1.0 - LEAST_GAIN.get() - flag)
            - write_backs.iter().map(cost_of).sum::<f64>()
            + gain_of_loads(cfg, &body.loads, &write_backs).min(0.0);
        (gain > 0.0).then_some(Self { body, write_backs, gain })
    }

    pub fn apply(self, program: &mut Program, target: &StoreTarget) {
        let function = program.function;
        let stores: Vec<Inst> = self.body.stores().map(|(_, store)| store).collect();
        let ty = target.seed().operand(0).ty();
        let sites: Vec<Site> = self.write_backs.iter().map(|it| it.site).collect();
        let guarded =
            Vec::from_iter(self.write_backs.iter().filter(|it| needs_flag(it)).map(|it| it.site));
        let values = self.body.values_at(program, &sites, ty.poison(), |store| store.operand(0));
        let flags =
            self.body.values_at(program, &guarded, ty.integer(1).int(0), |_| ty.integer(1).int(1));

        let mut values = merged(function, [values, flags].concat());
        let flags = values.split_off(sites.len());

        let (mut to_guard, mut flags) = (Vec::new(), flags.into_iter());
        for (write_back, value) in self.write_backs.iter().zip(values) {
            let place = program.insertion_point(write_back.site);
            let flag = needs_flag(write_back).then(|| flags.next()).flatten();
            let is_its_test = |condition: Value| match write_back.pending {
                Pending::Later(counter) => counter.is_tested_by(condition),
                _ => Some(condition) == flag,
            };
            let (before, condition) = match guarded_above(&program.cfg, place, is_its_test, value) {
                Some(end) => (end, None),
                None => match write_back.pending {
                    Pending::Later(counter) => (place, Some(counter.has_advanced(function, place))),
                    _ => (place, flag),
                },
            };
            let copy = edit::copy_before(function, &stores, before);
            target.readdress(function, copy);
            function.set_operand(copy, 0, value);
            to_guard.extend(condition.map(|condition| (copy, condition)));
        }
        for (copy, condition) in to_guard {
            Diamond::around(function, copy, condition, true);
        }
        stores.into_iter().for_each(|store| function.erase(store));
    }
}

/// They come back after each observer. One that is updated in place was one instruction with its store.
fn gain_of_loads(cfg: &Cfg, loads: &[Inst], write_backs: &[WriteBack]) -> f64 {
    let saving = |&load: &Inst| {
        let each =
            if is_updated_in_place(load) { -1.0 } else { f64::from(u8::from(!is_folded(load))) };
        cfg.node_of(load).map_or(0.0, |node| cfg.frequency(node)) * each
    };
    let reloads =
        write_backs.iter().filter(|_| !loads.is_empty()).map(|it| frequency(cfg, it.site));
    loads.iter().map(saving).sum::<f64>() - reloads.sum::<f64>()
}

/// The loop often has such a phi already, from a load that has gone or from another store's flag.
fn merged(function: Function, mut values: Vec<Value>) -> Vec<Value> {
    for index in 0..values.len() {
        let (old, new) = (values[index], edit::merge_with_sibling(function, values[index]));
        values.iter_mut().filter(|it| **it == old).for_each(|it| *it = new);
    }
    values
}

fn needs_flag(write_back: &WriteBack) -> bool {
    matches!(write_back.pending, Pending::Perhaps)
}

/// The end of a block just above `before` that runs on the same test, and has the value.
fn guarded_above(
    cfg: &Cfg,
    before: Inst,
    is_its_test: impl Fn(Value) -> bool,
    value: Value,
) -> Option<Inst> {
    let join = cfg.node_of(before).filter(|_| before.previous().is_none())?;
    let head = cfg.immediate_dominator(join)?;
    let &[arm, _] = cfg.succs(head) else { return None };
    let end = cfg.block(arm).terminator();
    (is_its_test(cfg.block(head).terminator().condition()?)
        && cfg.block(head).terminator().opcode() == Opcode::Br
        && (cfg.succs(head), cfg.preds(arm), cfg.succs(arm)) == (&[arm, join], &[head], &[join])
        && cfg.preds(join).len() == 2
        && cfg.function.dominates(value, end))
    .then_some(end)
}

/// Weights, measured or guessed, have allowed for a call already.
fn frequency(cfg: &Cfg, site: Site) -> f64 {
    let is_weighed = |node| cfg.block(node).terminator().has_metadata("prof");
    let is_rare_call = matches!(site, Site::Before(node, inst)
        if inst.callee().is_some() && !cfg.immediate_dominator(node).is_some_and(is_weighed));
    site.frequency(cfg) * if is_rare_call { RARE_CALL.get() } else { 1.0 }
}
