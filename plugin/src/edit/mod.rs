//! How is it edited? Finding a place, copying, repairing SSA form and debug records, and erasing.

mod blocks;
mod branches;
mod copier;
mod places;
mod ssa;

pub use self::blocks::{can_copy, copy_for_edge, duplicate, erase_cut_off, join_edges};
pub use self::branches::{Diamond, add_predecessor, dispatch, fold_branch};
pub use self::copier::Copier;
pub use self::places::{
    can_insert_on_edge, insertion_point_on_edge, is_last_call, is_outside_funclets,
};
pub use self::ssa::{
    merge_with_copy, merge_with_sibling, propagate_copies, remove_dead_cycle, remove_trivial_phis,
    rewrite_uses,
};
use crate::analysis::cfg::Cfg;
use crate::llvm::{Function, Inst, Value};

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

/// Moves an instruction down into another block, which holds all its uses.
pub fn sink_before(function: Function, inst: Inst, before: Inst) {
    function.salvage_debug_uses(inst);
    function.move_before(inst, before);
    function.drop_location(inst);
}

/// Hands the debug records of `old` to whichever of `copies` dominates them. Each copy must equal
/// `old` wherever it dominates. Erasing `old` salvages or ends the rest.
pub fn transfer_debug_uses(cfg: &Cfg, old: Inst, copies: &[Inst]) {
    /// Bounds the product of records and copies.
    const MOST_COPIES: usize = 16;
    for position in old.debug_use_positions() {
        let dominates = |copy: &&Inst| match (cfg.node_of(**copy), cfg.node_of(position)) {
            (Some(upper), Some(lower)) if upper == lower => copy.comes_before(position),
            (Some(upper), Some(lower)) => cfg.dominates(upper, lower),
            _ => false,
        };
        if let Some(copy) = copies.iter().take(MOST_COPIES).find(dominates) {
            cfg.function.redirect_debug_uses(position, *old, copy.value());
        }
    }
}

/// Erases the instruction, and then those of its operands that this leaves without a use.
pub fn erase_with_operands(function: Function, inst: Inst) {
    let mut dead = vec![inst];
    while let Some(next) = dead.pop() {
        if !next.is_erased() && (next == inst || function.is_trivially_dead(next)) {
            dead.extend(next.operands().filter_map(Value::as_inst));
            function.erase(next);
        }
    }
}

/// Erases the instruction and its operands likewise, if nothing needs it any more.
pub fn erase_if_dead(function: Function, inst: Inst) {
    if !inst.is_erased() && inst.is_unused() && function.is_trivially_dead(inst) {
        erase_with_operands(function, inst);
    }
}
