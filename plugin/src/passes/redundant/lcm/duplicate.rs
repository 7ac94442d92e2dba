//! Tail duplication, for a redundancy that no motion can remove.
//!
//! Below a join, a branch may lead away from the occurrence, so that a path which lacks the value
//! has no safe place to compute it. One edge into the join then gets its own copy of the tail from
//! the join down to the occurrence's block, and the edges out of the copy are such places. At a loop
//! header this rotates the loop. The control flow stays reducible.

use dde_graph::Node;

use crate::analysis::cfg::Cfg;
use crate::analysis::walk::small_closure;
use crate::cost::tuning::hoisting::LARGEST_TAIL;
use crate::llvm::Opcode;
use crate::memory::masks::shares_float_mask;
use crate::{edit, memory};

pub struct Tail {
    /// In topological order, from the join.
    pub nodes: Vec<Node>,
    target: Node,
    pub size: usize,
}

impl Tail {
    /// The blocks from the immediate dominator of `target` down to it, if they may be copied.
    pub fn to(cfg: &Cfg, target: Node) -> Option<Self> {
        let join = cfg.immediate_dominator(target).filter(|&join| cfg.preds(join).len() > 1)?;
        let mut size = 0;
        // Each block has an instruction, so the bound on those holds for blocks too.
        let unordered = small_closure(cfg.preds(target), LARGEST_TAIL.get(), |node| {
            let block = cfg.block(node);
            (node != target && edit::can_copy(block)).then_some(())?;
            let body = || block.insts().skip_while(|inst| inst.is_phi());
            size += body().count();
            let may_copy = size <= LARGEST_TAIL.get()
                && body().all(memory::may_duplicate)
                && !body().any(shares_float_mask);
            may_copy.then(|| if node == join { &[] } else { cfg.preds(node) }.iter().copied())
        })?;

        let mut nodes = vec![join];
        while nodes.len() < unordered.len() {
            let is_ready = |node: &&Node| {
                !nodes.contains(node) && cfg.preds(**node).iter().all(|pred| nodes.contains(pred))
            };
            nodes.push(*unordered.iter().find(is_ready)?);
        }
        let returns_to_join = cfg.preds(join).iter().any(|pred| nodes.contains(pred));
        (!returns_to_join).then_some(Self { nodes, target, size })
    }

    pub fn join(&self) -> Node {
        self.nodes[0]
    }

    /// The one edge into the join whose copy parts the `unavailable` edges from the others.
    pub fn edge_to_part(&self, cfg: &Cfg, unavailable: &[Node]) -> Option<Node> {
        let join = self.join();
        let (back, forward): (Vec<Node>, Vec<Node>) =
            cfg.preds(join).iter().partition(|&&pred| cfg.dominates(join, pred));
        let from = if back.is_empty() {
            let others: Vec<Node> =
                forward.into_iter().filter(|p| !unavailable.contains(p)).collect();
            match (unavailable, &others[..]) {
                (&[only], _) | (_, &[only]) => only,
                _ => return None,
            }
        } else {
            // The target becomes the header, so every way round the loop must pass it.
            let rotates = back.iter().all(|&latch| cfg.dominates(self.target, latch));
            *unavailable
                .first()
                .filter(|_| rotates && forward.len() == 1 && forward == unavailable)?
        };
        let exit = cfg.block(from).terminator().opcode();
        (matches!(exit, Opcode::Br | Opcode::Switch) && edit::can_insert_on_edge(cfg, from, join))
            .then_some(from)
    }
}
