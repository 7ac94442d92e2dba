//! Which objects a pointer comes from.

use std::cell::OnceCell;

use cranelift_entity::EntitySet;
use dde_graph::Node;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::analysis::cfg::Cfg;
use crate::llvm::{Inst, Opcode, PointerUse, Value};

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
    comes_only_from(pointer, MOST_DERIVATIONS, |source| objects.contains(&source))
}

/// Whether the pointer comes from arguments and constants alone, none of which can know a local. Alias
/// analysis sees that through one phi, but not through a nest of loops.
pub(super) fn comes_from_outside(pointer: Value) -> bool {
    comes_only_from(pointer, MOST_DERIVATIONS, |source| source.as_inst().is_none())
}

/// Whether the test holds for every object that the pointer may point into, and those are few.
pub(super) fn all_objects(pointer: Value, test: impl Fn(Value) -> bool) -> bool {
    comes_only_from(pointer, MOST_DERIVATIONS, |it| {
        inputs(it).is_none() && test(it.underlying_object())
    })
}

/// Most queries of alias analysis come here, so it does without the hash set of a `Walk`.
fn comes_only_from(pointer: Value, most: usize, mut is_source: impl FnMut(Value) -> bool) -> bool {
    let (mut seen, mut next) = (SmallVec::<[Value; 8]>::from_slice(&[pointer]), 0);
    while let Some(&value) = seen.get(next) {
        next += 1;
        if is_source(value) {
            continue;
        }
        let Some(inputs) = inputs(value) else { return false };
        for input in inputs {
            if seen.len() == most {
                return false;
            } else if !seen.contains(&input) {
                seen.push(input);
            }
        }
    }
    true
}

/// What an offset, a select or a phi makes its pointer from.
pub fn inputs(pointer: Value) -> Option<impl Iterator<Item = Value>> {
    let inst = pointer.as_inst()?;
    let operands = match inst.opcode() {
        Opcode::GetElementPtr => 0..1,
        Opcode::Select => 1..3,
        Opcode::Phi => 0..inst.operand_count(),
        _ => return None,
    };
    Some(operands.map(move |index| inst.operand(index)))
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
