//! Cheap tests that spare most assignments the search: could it be dead on some path at all?
//!
//! They only save time, and only under the cost model, which moves nothing that is live on every
//! path. A wrong yes costs a search, and a wrong no a missed change. So they ask no alias question,
//! and do not follow the edits.

use std::ops::Range;

use cranelift_entity::SecondaryMap;
use dde_graph::Node;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::memo::Memo;
use crate::analysis::cfg::Cfg;
use crate::llvm::{Function, Inst, Opcode, Use, Value};
use crate::memory::Memory;
use crate::passes::dead::sinking::Usage;

/// How many edges are followed for one store.
const MOST_EDGES: usize = 160;

/// A base and an offset. No offset stands for the whole object, or for a block operation on it.
type Address = (Value, Option<i64>);

/// What the start of a block does to shared memory.
#[derive(Clone, Default)]
struct Prefix {
    /// Its accesses above the first call.
    accesses: Range<usize>,
    has_call: bool,
}

/// The accesses that decide whether an earlier store to shared memory is dead.
pub struct Overwrites {
    memory: Memory,
    prefixes: SecondaryMap<Node, Prefix>,
    accesses: Vec<(Address, Usage)>,
    /// How many of the accesses overwrite each address.
    counts: FxHashMap<Address, u32>,
}

fn sees_shared_memory(memory: Memory, inst: Inst) -> bool {
    inst.callee().is_some() && memory.effect(inst).may_synchronize()
}

fn access(function: Function, memory: Memory, inst: Inst) -> Option<(Address, Usage)> {
    let exactly = |pointer| {
        let (base, offset) = function.base_and_offset(pointer);
        (base, Some(offset))
    };
    match inst.opcode() {
        Opcode::Load => Some((exactly(inst.operand(0)), Usage::Used)),
        Opcode::Store => Some((exactly(inst.operand(1)), Usage::Modified)),
        Opcode::Call => {
            let written = memory.location_written(inst).map(|at| exactly(at.pointer).0);
            Some(((written.or_else(|| memory.object_emptied(inst))?, None), Usage::Modified))
        }
        _ => None,
    }
}

impl Overwrites {
    pub fn new(memory: Memory, cfg: &Cfg) -> Self {
        let mut this = Self {
            memory,
            prefixes: SecondaryMap::new(),
            accesses: Vec::new(),
            counts: FxHashMap::default(),
        };
        for node in cfg.nodes() {
            let start = this.accesses.len();
            let has_call = cfg.block(node).insts().any(|inst| {
                this.accesses.extend(access(cfg.function, memory, inst));
                sees_shared_memory(memory, inst)
            });
            this.prefixes[node] = Prefix { accesses: start..this.accesses.len(), has_call };
        }
        for (address, _) in this.accesses.iter().filter(|(_, usage)| *usage == Usage::Modified) {
            *this.counts.entry(*address).or_default() += 1;
        }
        this
    }

    /// Whether a store to shared memory, which stands in `home`, is worth a search. This is the
    /// paper's search with only the accesses that are spelt alike, and dominance for up-safety.
    pub fn may_kill(&self, cfg: &Cfg, memo: &mut Memo, home: Node, store: Inst) -> bool {
        const NEARBY: usize = 64;
        let (base, offset) = cfg.function.base_and_offset(store.operand(1));
        let object = base.underlying_object();
        let addresses = [(base, Some(offset)), (base, None), (object, None)];
        let anchor = base.as_inst().and_then(|inst| cfg.node_of(inst));
        let dies_at_exit = self.memory.is_on_stack(object);
        if !(dies_at_exit || addresses.iter().any(|address| self.counts.contains_key(address)))
            || store.following().take(NEARBY).any(|inst| sees_shared_memory(self.memory, inst))
        {
            return false;
        }

        let prefix =
            |node: Node| self.accesses[self.prefixes[node].accesses.clone()].iter().take(NEARBY);
        let usage = |node: Node| match prefix(node).find(|(at, _)| addresses.contains(at)) {
            _ if Some(node) == anchor => Some(Usage::Used),
            Some(&(_, usage)) => Some(usage),
            None if self.prefixes[node].has_call => Some(Usage::Used),
            None if cfg.succs(node).is_empty() && !dies_at_exit => Some(Usage::Used),
            None => None,
        };
        let brings_it = |&pred: &Node| {
            cfg.dominates(home, pred)
                || prefix(pred).any(|&at| at == (addresses[0], Usage::Modified))
        };

        memo.clear();
        let mut delayed: SmallVec<[Node; 8]> = smallvec![home];
        let mut edges_left = MOST_EDGES;
        while let Some(n) = delayed.pop() {
            for &s in cfg.succs(n) {
                match is_dead(cfg, memo, s, usage, &mut edges_left) {
                    Some(false) => {}
                    answer => return answer.is_some(),
                }
                if usage(s).is_none()
                    && !std::mem::replace(&mut memo.at(s).ndelayed, true)
                    && (cfg.preds(s).len() == 1 || cfg.preds(s).iter().take(NEARBY).all(brings_it))
                {
                    delayed.push(s);
                }
            }
        }
        false
    }
}

/// `None` if the edges run out.
fn is_dead(
    cfg: &Cfg,
    memo: &mut Memo,
    start: Node,
    usage: impl Fn(Node) -> Option<Usage>,
    edges_left: &mut usize,
) -> Option<bool> {
    let known = |memo: &mut Memo, node: Node| {
        memo.at(node).dead.or_else(|| usage(node).map(|usage| usage == Usage::Modified))
    };
    *edges_left = edges_left.checked_sub(1)?;
    if let answer @ Some(_) = known(memo, start) {
        return answer;
    }
    memo.ask(start);
    while let Some((_, s)) = memo.next(|n| cfg.succs(n)) {
        *edges_left = edges_left.checked_sub(1)?;
        match known(memo, s) {
            Some(false) => return Some(memo.fail(|at| &mut at.dead)),
            Some(true) => {}
            None => memo.propagate_to(s),
        }
    }
    Some(true)
}

/// Whether every way out of the node is into a join that the value alone cannot enter, or into a phi
/// that uses it.
pub fn is_blocked_at_every_exit(cfg: &Cfg, node: Node, value: Inst) -> bool {
    const USES_CHECKED: usize = 8;
    let is_used_on = |to: Node| {
        let is_on_edge = |this: Use| {
            this.incoming_block() == Some(value.block()) && this.user().block() == cfg.block(to)
        };
        value.uses().take(USES_CHECKED).any(is_on_edge)
    };
    match *cfg.succs(node) {
        [only] => !cfg.dominates(node, only) || only == node || is_used_on(only),
        [left, right] => is_used_on(left) && is_used_on(right),
        _ => false,
    }
}

/// Whether the value goes straight into a loop that uses it.
pub fn feeds_next_loop(cfg: &Cfg, node: Node, value: Inst) -> bool {
    const USERS_CHECKED: usize = 8;
    let &[header] = cfg.succs(node) else { return false };
    let last_latch = cfg.latches(header).max();
    let is_inside = |user: Inst| {
        cfg.node_of(user).is_some_and(|at| {
            at >= header && Some(at) <= last_latch && cfg.loop_header(at).is_some()
        })
    };
    last_latch.is_some()
        && value.users().take(USERS_CHECKED).any(|user| !user.is_phi() && is_inside(user))
}
