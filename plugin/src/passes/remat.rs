//! `dde-remat`: computes a cheap value where it is used, in place of keeping it across a loop.
//!
//! LICM hoists whatever is invariant, even from the rare cases of an interpreter's switch. The
//! function then computes all of those on entry, for paths that it seldom takes, and with too few
//! registers it stores each one to load it again. Such a value is dead on most paths, but `ddpde`
//! may not move it, since a path that goes round the loop often could get longer.
//!
//! A pure computation gives the same result anywhere below its operands. It is only copied to
//! places that its original dominates, so it traps nowhere that it did not.

use dde_graph::Node;

use super::ddpde::knob;
use crate::budget::Budgeted;
use crate::cfg::Cfg;
use crate::context::{Context, describe, whereabouts};
use crate::cost::pressure::{Class, Pressure};
use crate::legality::{self, Mobility};
use crate::llvm::{Inst, Opcode, Value};
use crate::pass::{PassInfo, Promise};
use crate::{cost, edit, liveness};

pub const PASS: PassInfo = PassInfo {
    name: "dde-remat",
    remarks_as: c"dde-remat",
    about: "computes cheap loop invariants again at their rare uses",
    options: &[],
    budget: 400,
    variants: &[("", Promise::Nothing)],
    run,
};

fn run(cx: &Context) -> Budgeted<()> {
    let cfg = Cfg::new(cx.function);
    if cfg.nodes().all(|node| cfg.loop_header(node).is_none()) {
        return Ok(());
    }
    let mut pressure = None;
    // Users come first, so that a whole chain follows.
    for node in cfg.nodes().rev() {
        for inst in cfg.block(node).insts_backward() {
            let Some(sites) = sites(cx, &cfg, inst, node)? else { continue };
            let text = || {
                format!(
                    "computed {} again at {}, in place of keeping it",
                    describe(inst),
                    whereabouts(sites[0].1)
                )
            };
            if pays(cx, &cfg, &mut pressure, inst, &sites)? && cx.change("Recomputed", inst, text) {
                recompute(&cfg, inst, &sites);
            }
        }
    }
    Ok(())
}

/// The first user in each block that has one, if `inst` is a candidate.
fn sites(cx: &Context, cfg: &Cfg, inst: Inst, home: Node) -> Budgeted<Option<Vec<(Node, Inst)>>> {
    if !inst.opcode().is_computation() || legality::mobility(inst) != Mobility::Pure {
        return Ok(None);
    }
    let mut sites: Vec<(Node, Inst)> = Vec::new();
    for this in inst.uses() {
        cx.budget.spend(1 + sites.len() / 8)?;
        let user = this.incoming_block().map_or(this.user(), |from| from.terminator());
        let Some(node) =
            cfg.node_of(user).filter(|&node| node != home && user.opcode() != Opcode::Unknown)
        else {
            return Ok(None);
        };
        match sites.iter_mut().find(|site| site.0 == node) {
            Some(site) if user.comes_before(site.1) => site.1 = user,
            Some(_) => {}
            None => sites.push((node, user)),
        }
    }
    let is_hoisted = sites.iter().any(|&(node, _)| loop_entered(cfg, home, node).is_some());
    Ok(is_hoisted.then_some(sites))
}

/// The header of the outermost loop that holds `node` and lies below `home`.
fn loop_entered(cfg: &Cfg, home: Node, node: Node) -> Option<Node> {
    let parent = |&header: &Node| cfg.node(cfg.function.parent_loop_header(cfg.block(header))?);
    let headers = std::iter::successors(cfg.loop_header(node), parent);
    headers.take_while(|&header| header != home && cfg.dominates(home, header)).last()
}

fn pays(
    cx: &Context,
    cfg: &Cfg,
    pressure: &mut Option<Pressure>,
    inst: Inst,
    sites: &[(Node, Inst)],
) -> Budgeted<bool> {
    let function = cfg.function;
    let home = cfg.node_of(inst).expect("candidates are reachable");
    let is_offset =
        inst.opcode() == Opcode::GetElementPtr && inst.operands().skip(1).all(Value::is_constant);
    if cost::is_free_to_keep(function, *inst) || (is_offset && cost::is_folded_address(inst)) {
        return Ok(false);
    }
    let is_paid_at = |node: Node| {
        !is_offset
            || inst.uses().any(|this| {
                let user = this.user();
                let is_address = user.opcode() == Opcode::Load
                    || (user.opcode() == Opcode::Store && this.index() == 1);
                !is_address && this.incoming_block().unwrap_or(user.block()) == cfg.block(node)
            })
    };
    let paid: Vec<Node> =
        sites.iter().map(|site| site.0).filter(|&node| is_paid_at(node)).collect();
    let cost = cost::of(function, inst);
    if paid.len() as f64 * cost > knob("K_RSITES", 8.0) || (!cx.may_grow() && paid.len() > 1) {
        return Ok(false);
    }
    let runs: f64 = paid.iter().map(|&node| cfg.frequency(node)).sum();
    let rounds = sites
        .iter()
        .filter_map(|site| loop_entered(cfg, home, site.0))
        .map(|h| cfg.frequency(h))
        .fold(0.0, f64::max);
    let is_rarer = runs < cfg.frequency(home) * knob("K_RHOME", 0.9);
    let is_cold = runs * cost.max(1.0) < rounds * knob("K_RCOLD", 0.2);
    if !is_rarer && !is_cold {
        return Ok(false);
    }

    let mut added = 0;
    for input in inst.operands().filter(|&input| !cost::is_free_to_keep(function, input)) {
        let live = liveness::live_in(cfg, input, &cx.budget)?;
        added += usize::from(!sites.iter().all(|site| live.contains(&site.0)));
    }
    if is_rarer {
        return Ok(added <= 1);
    }
    let pressure = match pressure {
        Some(pressure) => pressure,
        none => none.insert(Pressure::new(cfg, &cx.budget)?),
    };
    let headers = sites.iter().filter_map(|site| loop_entered(cfg, home, site.0));
    let spare = headers
        .chain(sites.iter().map(|site| site.0))
        .map(|node| pressure.spare(node, Class::of(inst.ty())))
        .min();
    Ok(added as f64 <= knob("K_RADD", 0.0)
        && spare.is_some_and(|spare| f64::from(spare) < knob("K_RSPARE", 0.0)))
}

fn recompute(cfg: &Cfg, inst: Inst, sites: &[(Node, Inst)]) {
    let function = cfg.function;
    let copies: Vec<Inst> =
        sites.iter().map(|&(_, user)| edit::copy_before(function, &[inst], user)).collect();
    let definitions: Vec<_> = copies.iter().map(|copy| (copy.block(), copy.value())).collect();
    edit::rewrite_uses(function, &[inst], &definitions);
    edit::bequeath_debug_uses(cfg, inst, &copies);
    function.erase(inst);
}
