//! Escape analysis: local objects, and where in the function they have escaped.
//!
//! LLVM's alias analysis asks whether an object escapes anywhere. A local that is handed to one
//! cold call is then at the mercy of every call. This asks whether it has escaped *yet*: until an
//! escaping use has run, only the instructions that name the object can touch it.

use std::cell::RefCell;
use std::rc::Rc;

use cranelift_entity::EntitySet;
use dde_graph::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Memory;
use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::analysis::walk::Walk;
use crate::llvm::{ArgumentAttributes, CallTraits, Inst, Intrinsic, Opcode, PointerUse, Value};

/// An object with more uses than this counts as escaped everywhere.
const MOST_USES: u32 = 1000;

/// Whether the value is the start of memory that this function made: an `alloca` or an allocation.
pub fn is_local(object: Value) -> bool {
    object.as_inst().is_some_and(|inst| {
        inst.opcode() == Opcode::Alloca
            || (inst.call_traits().contains(CallTraits::FRESH_RESULT) && inst.ty().is_pointer())
    })
}

pub fn is_alloca(object: Value) -> bool {
    object.as_inst().is_some_and(|inst| inst.opcode() == Opcode::Alloca)
}

impl Memory {
    /// Every use of the pointer and of those derived from it, unless there are more than `most`.
    /// An escaping use is listed twice, once as each kind.
    pub fn pointer_uses(self, pointer: Value, most: u32) -> Option<Vec<PointerUse>> {
        self.llvm.pointer_uses(pointer, most)
    }

    /// Whether the object dies with the function's frame.
    pub fn is_on_stack(self, object: Value) -> bool {
        is_alloca(object)
            || self.llvm.argument_attributes(object).contains(ArgumentAttributes::BY_VALUE)
    }

    /// An argument whose memory has no other name on entry.
    pub(super) fn is_own_argument(self, object: Value) -> bool {
        let own = ArgumentAttributes::BY_VALUE | ArgumentAttributes::NO_ALIAS;
        self.llvm.argument_attributes(object).intersects(own)
    }

    /// Whether no other thread can touch the object at any time in the call.
    pub(super) fn is_thread_private(self, object: Value) -> bool {
        const MOST_USES: u32 = 100;
        (is_local(object) || self.is_own_argument(object))
            && self
                .pointer_uses(object, MOST_USES)
                .is_some_and(|uses| uses.iter().all(|it| !it.escapes))
    }
}

/// The [`Escape`] of each object that has been asked about.
#[derive(Default)]
pub struct Escapes(RefCell<FxHashMap<Value, Option<Rc<Escape>>>>);

impl Escapes {
    /// `None` unless the object is local.
    pub fn of(
        &self,
        memory: Memory,
        cfg: &Cfg,
        object: Value,
        budget: &Budget,
    ) -> Budgeted<Option<Rc<Escape>>> {
        if !is_local(object) {
            return Ok(None);
        }
        if let Some(escape) = self.0.borrow().get(&object) {
            return Ok(escape.clone());
        }
        let escape = budget.uncapped(|| Escape::of(memory, cfg, object, budget))?.map(Rc::new);
        self.0.borrow_mut().insert(object, escape.clone());
        Ok(escape)
    }

    /// Must follow every edit.
    pub fn clear(&mut self) {
        self.0.get_mut().clear();
    }
}

/// Who can reach one local object. It holds until a user of the object is added or moved, or an
/// edge is split.
pub struct Escape {
    users: FxHashSet<Inst>,
    escapes: FxHashSet<Inst>,
    first_escape_in: FxHashMap<Node, Inst>,
    escaped_at_entry: EntitySet<Node>,
}

impl Escape {
    /// `None` if the object is not local, or has too many uses to follow. Also if it comes from no known
    /// allocator: its maker may keep the address, as `fopen` does.
    pub fn of(memory: Memory, cfg: &Cfg, object: Value, budget: &Budget) -> Budgeted<Option<Self>> {
        if !is_local(object) || memory.is_from_arena(object) {
            return Ok(None);
        }
        let uses = memory.pointer_uses(object, MOST_USES);
        budget.spend(uses.as_ref().map_or(MOST_USES as usize, Vec::len))?;
        let Some(uses) = uses else { return Ok(None) };

        let mut first_escape_in: FxHashMap<Node, Inst> = FxHashMap::default();
        for escape in uses.iter().filter(|this| this.escapes).map(|this| this.user) {
            let Some(node) = cfg.node_of(escape) else { continue };
            let first = first_escape_in.entry(node).or_insert(escape);
            if escape.comes_before(*first) {
                *first = escape;
            }
        }
        // An allocation in a loop makes a new object each time, but alias analysis cannot tell the
        // old one from the new, so the escape is carried round the loop for those too.
        let starts = first_escape_in.keys().flat_map(|&node| cfg.succs(node)).copied();
        let escaped_at_entry = cfg.closure(starts, |node| cfg.succs(node), |_| true);
        budget.spend(escaped_at_entry.iter().map(|node| cfg.succs(node).len()).sum())?;
        let users = uses.iter().map(|this| this.user).collect();
        let escapes = uses.iter().filter(|this| this.escapes).map(|this| this.user).collect();
        Ok(Some(Self { users, escapes, first_escape_in, escaped_at_entry }))
    }

    /// Whether an operand of `inst` points into the object.
    pub(super) fn is_named_by(&self, inst: Inst) -> bool {
        self.users.contains(&inst)
    }

    pub(super) fn escapes_through(&self, inst: Inst) -> bool {
        self.escapes.contains(&inst)
    }

    pub(super) fn ever_escapes(&self) -> bool {
        !self.first_escape_in.is_empty()
    }

    /// Whether anyone may look at the address of an `alloca` between `start` and the end of its life.
    pub(super) fn may_show_address_after(&self, start: Inst, budget: &Budget) -> Budgeted<bool> {
        let shows_it = |user: Inst| {
            let is_call = user.callee().is_some() && user.intrinsic() == Intrinsic::None;
            is_call || user.opcode() == Opcode::ICmp || self.escapes_through(user)
        };
        let mut starts = Walk::new([start]);
        'paths: while let Some(start) = starts.next() {
            for inst in std::iter::once(start).chain(start.following()) {
                budget.spend(1)?;
                if self.is_named_by(inst) && shows_it(inst) {
                    return Ok(true);
                } else if self.is_named_by(inst) && inst.intrinsic() == Intrinsic::LifetimeEnd {
                    continue 'paths;
                }
            }
            starts.extend(start.block().successors().filter_map(|block| block.insts().next()));
        }
        Ok(false)
    }

    /// Whether the object may have escaped by the time that `inst`, in `node`, has run.
    pub fn has_escaped(&self, node: Node, inst: Inst) -> bool {
        self.escaped_at_entry.contains(node)
            || self.first_escape_in.get(&node).is_some_and(|&first| !inst.comes_before(first))
    }

    /// Whether `inst`, in `node`, can get at the object at all.
    pub(super) fn is_within_reach_of(&self, node: Node, inst: Inst) -> bool {
        self.users.contains(&inst) || self.has_escaped(node, inst)
    }
}
