//! Copy propagation. In SSA form a copy is a phi that, but for itself, has one operand.

use crate::analysis::cfg::Cfg;
use crate::edit;
use crate::llvm::Inst;
use crate::pass::context::Context;

/// Every block of the function must be reachable: only then does the operand dominate the phi.
pub fn propagate(cx: &Context, cfg: &Cfg) {
    let mut worklist: Vec<Inst> = cfg.nodes().flat_map(|node| cfg.block(node).phis()).collect();
    worklist.reverse();
    while let Some(phi) = worklist.pop() {
        let Some(original) = edit::only_value(phi) else { continue };
        if !cx.change("Copy", phi, || "replaced a phi by its only value".into()) {
            return;
        }
        worklist.extend(phi.users().filter(|user| user.is_phi()));
        cx.function.replace_all_uses(phi, original);
        cx.function.erase(phi);
    }
}
