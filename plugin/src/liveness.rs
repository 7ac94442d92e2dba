//! Where an SSA value is live, found on demand by walking up from its uses.

use dde_graph::Node;
use rustc_hash::FxHashSet;

use crate::budget::{Budget, Budgeted};
use crate::cfg::Cfg;
use crate::llvm::Value;

/// The node that defines a value. Arguments and constants are defined at the entry.
pub fn home(cfg: &Cfg, value: Value) -> Option<Node> {
    value.as_inst().map_or(Some(cfg.entry()), |inst| cfg.node_of(inst))
}

/// Visits each node at whose entry the value is live. The visitor says whether the node is new to it.
/// A phi uses its operand at the end of the incoming block.
pub fn walk_live_range(
    cfg: &Cfg,
    value: Value,
    budget: &Budget,
    mut is_first_visit: impl FnMut(Node) -> bool,
) -> Budgeted<()> {
    let home = home(cfg, value);
    let mut worklist: smallvec::SmallVec<[Node; 16]> = smallvec::SmallVec::new();
    for this in value.uses() {
        budget.spend(1)?;
        worklist.extend(cfg.node(this.incoming_block().unwrap_or_else(|| this.user().block())));
    }
    while let Some(node) = worklist.pop() {
        if Some(node) != home && is_first_visit(node) {
            budget.spend(cfg.preds(node).len())?;
            worklist.extend_from_slice(cfg.preds(node));
        }
    }
    Ok(())
}

/// The nodes at whose entry the value is live.
pub fn live_in(cfg: &Cfg, value: Value, budget: &Budget) -> Budgeted<FxHashSet<Node>> {
    let mut nodes = FxHashSet::default();
    walk_live_range(cfg, value, budget, |node| nodes.insert(node))?;
    Ok(nodes)
}
