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
use crate::cfg::Cfg;
use crate::legality::objects;
use crate::llvm::{Effects, Function, Inst, Opcode, Use, Value};
use crate::passes::sinking::Fate;

/// How many edges are followed for one store.
const MOST_EDGES: usize = 160;

/// A base and an offset. No offset stands for the whole object, or for a block operation on it.
type Address = (Value, Option<i64>);

/// What the start of a block does to shared memory.
#[derive(Clone, Default)]
struct Opening {
    /// Its accesses above the first call.
    accesses: Range<usize>,
    has_call: bool,
}

/// The accesses that decide whether an earlier store to shared memory is dead.
#[derive(Default)]
pub struct Overwrites {
    openings: SecondaryMap<Node, Opening>,
    accesses: Vec<(Address, Fate)>,
    /// How many of the accesses overwrite each address.
    counts: FxHashMap<Address, u32>,
}

fn sees_shared_memory(inst: Inst) -> bool {
    matches!(inst.opcode(), Opcode::Call | Opcode::Invoke)
        && inst.effects().contains(Effects::SYNCHRONIZES)
}

fn access(function: Function, inst: Inst) -> Option<(Address, Fate)> {
    let exactly = |pointer| {
        let (base, offset) = function.base_and_offset(pointer);
        (base, Some(offset))
    };
    match inst.opcode() {
        Opcode::Load => Some((exactly(inst.operand(0)), Fate::Used)),
        Opcode::Store => Some((exactly(inst.operand(1)), Fate::Modified)),
        Opcode::Call => {
            let written = function.location_written(inst).map(|at| exactly(at.pointer).0);
            let ended = || function.object_marked(inst).or_else(|| function.freed_pointer(inst));
            Some(((written.or_else(ended)?, None), Fate::Modified))
        }
        _ => None,
    }
}

impl Overwrites {
    pub fn new(cfg: &Cfg) -> Self {
        let mut this = Self::default();
        for node in cfg.nodes() {
            let start = this.accesses.len();
            let has_call = cfg.block(node).insts().any(|inst| {
                this.accesses.extend(access(cfg.function, inst));
                sees_shared_memory(inst)
            });
            this.openings[node] = Opening { accesses: start..this.accesses.len(), has_call };
        }
        for (address, _) in this.accesses.iter().filter(|(_, fate)| *fate == Fate::Modified) {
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
        let dies_at_exit = objects::is_on_stack(object);
        if !(dies_at_exit || addresses.iter().any(|address| self.counts.contains_key(address)))
            || store.following().take(NEARBY).any(sees_shared_memory)
        {
            return false;
        }

        let opening =
            |node: Node| self.accesses[self.openings[node].accesses.clone()].iter().take(NEARBY);
        let fate = |node: Node| match opening(node).find(|(at, _)| addresses.contains(at)) {
            _ if Some(node) == anchor => Some(Fate::Used),
            Some(&(_, fate)) => Some(fate),
            None if self.openings[node].has_call => Some(Fate::Used),
            None if cfg.succs(node).is_empty() && !dies_at_exit => Some(Fate::Used),
            None => None,
        };
        let brings_it = |&pred: &Node| {
            cfg.dominates(home, pred)
                || opening(pred).any(|&at| at == (addresses[0], Fate::Modified))
        };

        memo.clear();
        let mut delayed: SmallVec<[Node; 8]> = smallvec![home];
        let mut edges_left = MOST_EDGES;
        while let Some(n) = delayed.pop() {
            for &s in cfg.succs(n) {
                match is_dead(cfg, memo, s, fate, &mut edges_left) {
                    Some(false) => {}
                    answer => return answer.is_some(),
                }
                if fate(s).is_none()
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
    fate: impl Fn(Node) -> Option<Fate>,
    edges_left: &mut usize,
) -> Option<bool> {
    let known = |memo: &mut Memo, node: Node| {
        memo.at(node).dead.or_else(|| fate(node).map(|fate| fate == Fate::Modified))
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
pub fn is_hemmed_in(cfg: &Cfg, node: Node, value: Inst) -> bool {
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
