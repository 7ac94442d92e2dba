//! Liveness of SSA values, found on demand by walking up from their uses.

use std::collections::BinaryHeap;
use std::mem::{replace, take};

use cranelift_entity::EntityRef;
use dde_graph::Node;

use super::budget::{Budget, Budgeted};
use super::cfg::Cfg;
use crate::llvm::{Inst, Value};

/// A value with more uses is taken to be live everywhere. Each of its users may ask about it, and a
/// walk for each would be quadratic.
const MOST_USES: usize = 256;

/// The node that defines a value. Arguments and constants are defined at the entry.
pub fn home(cfg: &Cfg, value: Value) -> Option<Node> {
    value.as_inst().map_or(Some(cfg.entry()), |inst| cfg.node_of(inst))
}

/// Whether the value may be live at the entry of some node.
pub fn leaves_its_block(value: Value) -> bool {
    let block = value.as_inst().map(Inst::block);
    value.users().any(|user| Some(user.block()) != block || user.is_phi())
}

/// Whether a statement of its own block needs the value, so that it cannot leave.
pub fn is_used_in_own_block(inst: Inst) -> bool {
    inst.users().any(|user| user.block() == inst.block() && !user.is_phi())
}

/// The nodes that use the value. A phi uses its operand at the end of the incoming block.
fn users(cfg: &Cfg, value: Value) -> impl Iterator<Item = Node> {
    value.uses().filter_map(|this| cfg.node(this.block()))
}

/// Whether the value is live at the entry of all these nodes. For costs only: it may guess.
pub fn seems_live_at(cfg: &Cfg, value: Value, nodes: &[Node], budget: &Budget) -> Budgeted<bool> {
    let uses = value.uses().take(MOST_USES + 1).count();
    if uses > MOST_USES {
        return budget.spend(MOST_USES).map(|()| true);
    }
    let home = home(cfg, value);
    let is_live = |node| Some(node) != home && budget.spend(cfg.preds(node).len()).is_ok();
    let live = cfg.closure(users(cfg, value), |node| cfg.preds(node), is_live);
    // This fails too if the budget has cut the walk short.
    budget.spend(uses)?;
    Ok(nodes.iter().all(|&node| live.contains(node)))
}

/// The same walk for many values at once, each as one bit of a word.
pub struct LiveRanges<'a> {
    cfg: &'a Cfg,
    defined: Vec<u64>,
    live: Vec<u64>,
    is_queued: Vec<bool>,
    /// The last node first, so that most nodes are taken once.
    queue: BinaryHeap<Node>,
    reached: Vec<Node>,
}

impl<'a> LiveRanges<'a> {
    pub const WIDTH: usize = u64::BITS as usize;

    pub fn new(cfg: &'a Cfg) -> Self {
        Self {
            cfg,
            defined: vec![0; cfg.len()],
            live: vec![0; cfg.len()],
            is_queued: vec![false; cfg.len()],
            queue: BinaryHeap::new(),
            reached: Vec::new(),
        }
    }

    /// Reports each node at whose entry some of the values are live, with their number.
    pub fn count(
        &mut self,
        values: &[Value],
        budget: &Budget,
        mut report: impl FnMut(Node, u32),
    ) -> Budgeted<()> {
        let cfg = self.cfg;
        let homes: Vec<Node> = values
            .iter()
            .map(|&value| home(cfg, value).expect("the values are reachable"))
            .collect();
        for (bit, (&value, home)) in values.iter().zip(&homes).enumerate() {
            self.defined[home.index()] |= 1 << bit;
            for node in users(cfg, value) {
                budget.spend(1)?;
                self.need(node, 1 << bit);
            }
        }
        while let Some(node) = self.queue.pop() {
            self.is_queued[node.index()] = false;
            budget.spend(cfg.preds(node).len())?;
            let live = self.live[node.index()];
            cfg.preds(node).iter().for_each(|&pred| self.need(pred, live));
        }
        for node in self.reached.drain(..) {
            report(node, take(&mut self.live[node.index()]).count_ones());
        }
        homes.iter().for_each(|home| self.defined[home.index()] = 0);
        Ok(())
    }

    fn need(&mut self, node: Node, values: u64) {
        let live = &mut self.live[node.index()];
        let new = values & !*live & !self.defined[node.index()];
        if new != 0 {
            if *live == 0 {
                self.reached.push(node);
            }
            *live |= new;
            if !replace(&mut self.is_queued[node.index()], true) {
                self.queue.push(node);
            }
        }
    }
}
