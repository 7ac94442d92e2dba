//! Cheap tests that spare most assignments the search: could it be dead on some path at all?
//!
//! They only save time, and only under the cost model, which moves nothing that is live on every
//! path. A wrong yes costs a search, and a wrong no a missed change.

use dde_graph::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::cfg::Cfg;
use crate::legality::objects;
use crate::llvm::{Effects, Inst, Opcode, Value};

/// The writes that could make an earlier store to shared memory dead. A call in between would see
/// that store, so only those above the first call of their block count.
#[derive(Default)]
pub struct Overwrites {
    /// Stores, by base and offset.
    stores: FxHashMap<(Value, i64), u32>,
    /// The bases of block operations, and the objects that are freed.
    wholesale: FxHashSet<Value>,
}

fn sees_shared_memory(inst: Inst) -> bool {
    inst.opcode() == Opcode::Call && inst.effects().contains(Effects::SYNCHRONIZES)
}

impl Overwrites {
    pub fn new(cfg: &Cfg) -> Self {
        let (function, mut found) = (cfg.function, Self::default());
        for node in cfg.nodes() {
            for inst in cfg.block(node).insts() {
                match inst.opcode() {
                    Opcode::Store => {
                        *found
                            .stores
                            .entry(function.base_and_offset(inst.operand(1)))
                            .or_default() += 1
                    }
                    Opcode::Call => {
                        let written = function
                            .location_written(inst)
                            .map(|at| function.base_and_offset(at.pointer).0);
                        found.wholesale.extend(written.or_else(|| function.freed_pointer(inst)));
                        if sees_shared_memory(inst) {
                            break;
                        }
                    }
                    _ => {}
                }
            }
        }
        found
    }

    /// Whether the write, which stands in `node`, is worth a search.
    pub fn may_kill(&self, cfg: &Cfg, node: Node, write: Inst) -> bool {
        const NEARBY: usize = 64;
        if write.opcode() != Opcode::Store {
            return true;
        }
        let (base, offset) = cfg.function.base_and_offset(write.operand(1));
        let object = base.underlying_object();
        if objects::is_local(object) || objects::is_on_stack(object) {
            return true;
        }
        // In a loop, a store may overwrite itself.
        let comes_round = || {
            base.as_inst().is_none_or(|def| def.block() != write.block())
                && cfg.loop_header(node).is_some()
        };
        let is_overwritten = match self.stores.get(&(base, offset)) {
            Some(1) => comes_round() || write.preceding().take(NEARBY).any(sees_shared_memory),
            count => count.is_some(),
        };
        (is_overwritten || self.wholesale.contains(&base) || self.wholesale.contains(&object))
            && !write.following().take(NEARBY).any(sees_shared_memory)
    }
}

/// Whether the value goes straight into a loop that uses it.
pub fn feeds_next_loop(cfg: &Cfg, node: Node, value: Inst) -> bool {
    const USERS_CHECKED: usize = 8;
    let &[header] = cfg.succs(node) else { return false };
    let last_latch =
        cfg.preds(header).iter().copied().filter(|&pred| cfg.dominates(header, pred)).max();
    let is_inside = |user: Inst| {
        cfg.node_of(user).is_some_and(|at| {
            at >= header && Some(at) <= last_latch && cfg.loop_header(at).is_some()
        })
    };
    last_latch.is_some()
        && value.users().take(USERS_CHECKED).any(|user| !user.is_phi() && is_inside(user))
}
