//! `dde-remat`: rematerialisation. It computes a cheap value where it is used, in place of keeping
//! it across a loop.
//!
//! LICM hoists whatever is invariant, even from the rare cases of an interpreter's switch. The
//! function then computes all of those on entry, for paths that it seldom takes, and with too few
//! registers it stores each one to load it again. Such a value is dead on most paths, but `dde-ddpde`
//! may not move it, since a path that goes round the loop often could get longer.
//!
//! A pure computation gives the same result anywhere below its operands. It is only copied to
//! places that its original dominates, so it traps nowhere that it did not.

use dde_graph::Node;
use rustc_hash::FxHashMap;

use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::analysis::liveness;
use crate::cost::cold::warm_nodes;
use crate::cost::pressure::{Class, Pressure};
use crate::cost::tuning::remat::{MOST_COPIED, RARE_SHARE};
use crate::cost::tuning::shared::LEAST_GAIN;
use crate::llvm::{Inst, Opcode, Value};
use crate::memory::Hazards;
use crate::pass::context::{Context, describe, whereabouts};
use crate::pass::entry::{Body, Entry, Pass, Promise};
use crate::{cost, edit};

pub const ENTRY: Entry = Entry {
    name: "dde-remat",
    about: "computes cheap loop invariants again at their rare uses",
    options: &[],
    variants: &[("", Promise::Nothing)],
    body: Body::Pass(Pass { budget: 400, allows_for: Hazards::empty(), run }),
};

/// After an insertion, LLVM numbers a block anew to tell which of two users comes first. This many
/// instructions take one step of the budget.
const RENUMBERED_PER_STEP: usize = 4;

/// A value from above a loop that is used inside it.
struct Invariant {
    inst: Inst,
    home: Node,
    /// The first user in each node that has one.
    sites: Vec<Site>,
    /// The outermost loops that lie between its home and its uses.
    headers: Vec<Node>,
}

struct Site {
    node: Node,
    user: Inst,
    /// False where the value is an address that every user folds.
    is_paid: bool,
}

fn run(cx: &Context) -> Budgeted<()> {
    if cx.function.loop_headers().is_empty() {
        return Ok(());
    }
    let cfg = Cfg::new(cx.function);
    let Some(last_header) = cfg.nodes().rev().find(|&node| cfg.heads_a_cycle(node)) else {
        return Ok(());
    };
    let mut pressure = None;
    let renumbering = cx.function.size() as usize / RENUMBERED_PER_STEP;
    // Users come first, so that a whole chain follows.
    for node in warm_nodes(&cfg).into_iter().filter(|&node| node < last_header).rev() {
        for inst in cfg.block(node).insts_backward() {
            let Some(invariant) = Invariant::new(cx, &cfg, inst, node)? else { continue };
            let place = || whereabouts(invariant.sites[0].user);
            let text =
                || format!("computed {} at {}, in place of keeping it", describe(inst), place());
            if invariant.pays(cx, &cfg, &mut pressure)? && cx.change("Recomputed", inst, text) {
                invariant.recompute(&cfg);
                cx.budget.spend(renumbering)?;
            }
        }
    }
    Ok(())
}

/// A base plus a constant: one instruction at most, and none as the address of a load or store.
fn is_offset(inst: Inst) -> bool {
    inst.opcode() == Opcode::GetElementPtr && inst.operands().skip(1).all(Value::is_constant)
}

impl Invariant {
    fn new(cx: &Context, cfg: &Cfg, inst: Inst, home: Node) -> Budgeted<Option<Self>> {
        if !inst.opcode().is_computation()
            || liveness::is_used_in_own_block(inst)
            || !cx.memory.sinks_freely(inst)
        {
            return Ok(None);
        }
        let mut sites: Vec<Site> = Vec::new();
        let mut index_of = FxHashMap::default();
        for this in inst.uses() {
            cx.budget.spend(1)?;
            let user = this.position();
            let Some(node) =
                cfg.node_of(user).filter(|&node| node != home && user.opcode() != Opcode::Unknown)
            else {
                return Ok(None);
            };
            let index = *index_of.entry(node).or_insert_with(|| {
                sites.push(Site { node, user, is_paid: false });
                sites.len() - 1
            });
            let site = &mut sites[index];
            site.is_paid |= !(is_offset(inst) && cost::folding::is_address(this));
            if user != site.user && user.comes_before(site.user) {
                site.user = user;
            }
        }
        if !sites.iter().any(|site| site.is_paid) {
            return Ok(None);
        }
        let mut headers = Vec::new();
        for site in &sites {
            let around = cfg.function.loop_headers_around(cfg.block(site.node));
            let around = around.map_while(|header| cfg.node(header));
            let below = around.take_while(|&header| header != home && cfg.dominates(home, header));
            if let Some((depth, outermost)) = below.enumerate().last() {
                cx.budget.spend(depth)?;
                headers.push(outermost);
            }
        }
        Ok((!headers.is_empty()).then_some(Self { inst, home, sites, headers }))
    }

    fn pays(&self, cx: &Context, cfg: &Cfg, pressure: &mut Option<Pressure>) -> Budgeted<bool> {
        let (function, inst) = (cfg.function, self.inst);
        let paid = self.sites.iter().filter(|site| site.is_paid);
        let (copies, cost) = (paid.clone().count(), cost::of(function, inst));
        // An offset takes the place of a move or a reload, so its copies cost nothing more.
        let is_costly = !is_offset(inst) && copies as f64 * cost > MOST_COPIED.get();
        if is_costly || cost::is_free_to_keep(function, *inst) || (copies > 1 && !cx.may_grow()) {
            return Ok(false);
        }
        let runs: f64 = paid.map(|site| cfg.frequency(site.node)).sum();
        let rounds = self.headers.iter().map(|&header| cfg.frequency(header)).fold(0.0, f64::max);
        let is_rare = runs * cost.max(1.0) < rounds * RARE_SHARE.get();
        let runs_less = is_rare && runs < cfg.frequency(self.home) * (1.0 - LEAST_GAIN.get());
        if !(is_rare || (is_offset(inst) && runs < rounds)) {
            return Ok(false);
        }

        let mut newly_live = 0;
        for input in inst.operands().filter(|&input| !cost::is_free_to_keep(function, input)) {
            newly_live +=
                usize::from(!liveness::seems_live_at(cfg, input, &self.headers, &cx.budget)?);
        }
        if runs_less || newly_live > 0 {
            return Ok(runs_less && newly_live <= 1);
        }
        let pressure = Pressure::of(pressure, cfg, &cx.budget)?;
        let is_tight = |node: Node| pressure.spare(node, Class::of(inst.ty())) < 0;
        let sites = self.sites.iter().map(|site| site.node);
        Ok(self.headers.iter().copied().chain(sites).any(is_tight))
    }

    fn recompute(&self, cfg: &Cfg) {
        let (function, inst) = (cfg.function, self.inst);
        let copies: Vec<Inst> =
            self.sites.iter().map(|site| edit::copy_before(function, &[inst], site.user)).collect();
        let definitions: Vec<_> = copies.iter().map(|copy| (copy.block(), copy.value())).collect();
        edit::rewrite_uses(function, &[inst], &definitions);
        edit::transfer_debug_uses(cfg, inst, &copies);
        function.erase(inst);
    }
}
