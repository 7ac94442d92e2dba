//! Insertion points: where code can go.

use dde_graph::Node;

use crate::analysis::cfg::Cfg;
use crate::llvm::{Inst, Opcode};

/// Whether code can be put on the edge, at one of its ends or in a block of its own.
pub fn can_insert_on_edge(cfg: &Cfg, from: Node, to: Node) -> bool {
    if ends_in_jump(cfg, from) {
        true
    } else if cfg.preds(to).len() == 1 {
        is_outside_funclets(cfg, from, to)
    } else {
        cfg.is_critical(from, to) && cfg.can_split(from, to)
    }
}

fn ends_in_jump(cfg: &Cfg, node: Node) -> bool {
    cfg.succs(node).len() == 1
        && matches!(cfg.block(node).terminator().opcode(), Opcode::Br | Opcode::Switch)
}

/// Whether the edge neither enters nor leaves a Windows exception handler. A call inside one needs
/// an operand bundle that a call outside must not have.
pub fn is_outside_funclets(cfg: &Cfg, from: Node, to: Node) -> bool {
    let first = cfg.block(to).insts().find(|inst| !inst.is_phi());
    let is_known = |inst: Inst| inst.opcode() != Opcode::Unknown;
    is_known(cfg.block(from).terminator()) && first.is_some_and(is_known)
}

/// The instruction before which code runs exactly when the edge is taken. A critical edge is split,
/// and is then no longer an edge of the graph.
pub fn insertion_point_on_edge(cfg: &mut Cfg, from: Node, to: Node) -> Inst {
    assert!(can_insert_on_edge(cfg, from, to));
    if ends_in_jump(cfg, from) {
        return cfg.block(from).terminator();
    }
    if cfg.preds(to).len() > 1 {
        let middle = cfg.split_edge(from, to);
        return cfg.block(middle).terminator();
    }
    // The code may feed the phis of `to`, so they must go. With one predecessor they are copies.
    let (function, from, to) = (cfg.function, cfg.block(from), cfg.block(to));
    for phi in to.phis() {
        function.replace_all_uses(phi, phi.incoming_from(from).expect("a phi covers each edge"));
        function.erase(phi);
    }
    to.first_insertion_point().expect("only a catchswitch has none")
}

/// Whether it is a call that the function returns from at once. Nothing may come between a `musttail`
/// call and its return, and nothing should after any other tail call.
pub fn is_last_call(inst: Inst) -> bool {
    inst.callee().is_some() && inst.following().take(2).any(|next| next.opcode() == Opcode::Ret)
}
