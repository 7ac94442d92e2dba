//! How is it edited? Finding a place, copying, repairing SSA form and debug records, and erasing.

use dde_graph::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::cfg::Cfg;
use crate::llvm::{Block, Function, Inst, Opcode, SsaVariable, Value};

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
        function.replace_all_uses(*phi, phi.incoming_from(from).expect("a phi covers each edge"));
        function.erase(phi);
    }
    to.first_insertion_point().expect("only a catchswitch has none")
}

/// Copies an instruction to stand for all of `originals`, which are the same operation. The copy has
/// the first one's operands, and only the flags and metadata that hold for all.
pub fn copy_before(function: Function, originals: &[Inst], before: Inst) -> Inst {
    let copy = function.clone_before(originals[0], before);
    for &other in &originals[1..] {
        function.intersect(copy, other);
    }
    if originals.len() > 1 || originals[0].block() != before.block() {
        function.drop_location(copy);
    }
    copy
}

/// Gives each use of `old` the one of `definitions` that reaches it, through new phis where several
/// do. Returns the new phis.
///
/// A block may hold one new definition, above all its uses of `old`. Below that it may hold one that
/// is itself among `old`, listed later; that one keeps its uses in the block.
pub fn rewrite_uses(function: Function, old: &[Inst], definitions: &[(Block, Value)]) -> Vec<Inst> {
    let is_old: FxHashSet<Value> = old.iter().map(|inst| inst.value()).collect();
    let mut variable = SsaVariable::new(function, old[0].ty(), &old[0].name());
    let (mut new_in, mut kept_in) = (FxHashMap::default(), FxHashMap::default());
    for &(block, value) in definitions {
        variable.define(block, value);
        if is_old.contains(&value) { &mut kept_in } else { &mut new_in }.insert(block, value);
    }
    let uses =
        old.iter().flat_map(|inst| inst.uses()).filter(|this| !is_old.contains(&this.user()));
    let uses: Vec<_> =
        uses.map(|this| (this.user(), this.index(), this.incoming_block())).collect();
    for (user, index, incoming) in uses {
        let block = user.block();
        let value = match incoming {
            Some(from) => variable.at_exit(from),
            None if kept_in.get(&block) == Some(&user.operand(index)) => continue,
            None if kept_in.contains_key(&block) && !new_in.contains_key(&block) => {
                variable.at_entry(block)
            }
            None => new_in.get(&block).copied().unwrap_or_else(|| variable.at_exit(block)),
        };
        function.set_operand(user, index, value);
    }
    variable.phis()
}

/// Hands the debug records of `old` to whichever of `heirs` dominates them. Each heir must equal
/// `old` wherever it dominates. Erasing `old` salvages or ends the rest.
pub fn bequeath_debug_uses(cfg: &Cfg, old: Inst, heirs: &[Inst]) {
    /// Bounds the product of records and heirs.
    const MOST_HEIRS: usize = 16;
    for record in old.debug_uses() {
        let position = record.position();
        let dominates = |heir: &&Inst| match (cfg.node_of(**heir), cfg.node_of(position)) {
            (Some(upper), Some(lower)) if upper == lower => heir.comes_before(position),
            (Some(upper), Some(lower)) => cfg.dominates(upper, lower),
            _ => false,
        };
        if let Some(heir) = heirs.iter().take(MOST_HEIRS).find(dominates) {
            cfg.function.redirect_debug_use(record, *old, heir.value());
        }
    }
}

/// Erases the instruction, and then those of its operands that this leaves without a use.
pub fn erase_with_operands(function: Function, inst: Inst) {
    let mut doomed = vec![inst];
    while let Some(next) = doomed.pop() {
        if !next.is_erased() && (next == inst || function.is_trivially_dead(next)) {
            doomed.extend(next.operands().filter_map(Value::as_inst));
            function.erase(next);
        }
    }
}
