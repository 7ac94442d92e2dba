//! Which objects a pointer comes from.

use std::cell::OnceCell;

use cranelift_entity::EntitySet;
use dde_graph::Node;
use rustc_hash::FxHashSet;

use crate::llvm::{Inst, Opcode, PointerUse, Value};
use crate::view::cfg::Cfg;

/// The most phis, selects and offsets between a pointer and its objects.
const MOST_DERIVATIONS: usize = 32;

/// Whether `pointer` is `base` plus offsets.
pub fn is_offset_from(pointer: Value, base: Value) -> bool {
    let parent = |pointer: &Value| {
        let offset = pointer.as_inst().filter(|inst| inst.opcode() == Opcode::GetElementPtr);
        offset.map(|offset| offset.operand(0))
    };
    std::iter::successors(Some(pointer), parent).take(MOST_DERIVATIONS).any(|at| at == base)
}

/// Whether the pointer comes from these objects alone.
pub fn points_only_to(pointer: Value, objects: &FxHashSet<Value>) -> bool {
    let (mut seen, mut next) = (vec![pointer], 0);
    while let Some(&value) = seen.get(next) {
        next += 1;
        let Some(inst) = value.as_inst() else { return false };
        let sources = match inst.opcode() {
            _ if objects.contains(&value) => continue,
            Opcode::GetElementPtr => 0..1,
            Opcode::Select => 1..3,
            Opcode::Phi => 0..inst.operand_count(),
            _ => return false,
        };
        for source in sources.map(|index| inst.operand(index)) {
            if seen.len() == MOST_DERIVATIONS {
                return false;
            } else if !seen.contains(&source) {
                seen.push(source);
            }
        }
    }
    true
}

/// The pointers that may point into an object, from its uses. A loaded pointer is none of them,
/// though its load is a user.
pub fn derived_pointers(origin: Inst, uses: &[PointerUse]) -> FxHashSet<Value> {
    let users = uses.iter().map(|this| this.user).filter(|user| user.opcode() != Opcode::Load);
    users.chain([origin]).map(Inst::value).collect()
}

/// Tells the origins that stand for one object at a time.
#[derive(Default)]
pub struct Origins {
    in_cycle: OnceCell<EntitySet<Node>>,
}

impl Origins {
    /// Made in a loop, it is many objects, and a phi or an escape may keep an earlier one.
    pub fn may_be_many(&self, cfg: &Cfg, home: Node, uses: &[PointerUse]) -> bool {
        home != cfg.entry()
            && uses.iter().any(|this| this.escapes || this.user.is_phi())
            && self.in_cycle.get_or_init(|| cfg.maybe_in_cycle()).contains(home)
    }
}

/// Whether a value that compares equal to the constant may stand for it. Equal pointers may differ in
/// provenance, but null has none to lose.
pub fn equality_is_identity(constant: Value) -> bool {
    !constant.ty().is_pointer() || constant.is_zero()
}
