//! Local objects, and where in the function they have escaped.
//!
//! LLVM's alias analysis asks whether an object escapes anywhere. A local that is handed to one
//! cold call is then at the mercy of every call. This asks whether it has escaped *yet*: until an
//! escaping use has run, only the instructions that name the object can touch it.

use cranelift_entity::EntitySet;
use dde_graph::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::{Budget, Budgeted};
use crate::cfg::Cfg;
use crate::llvm::{CallTraits, Inst, Opcode, Value};

/// An object with more uses than this counts as escaped everywhere.
const MOST_USES: u32 = 1000;

/// Whether the value is the start of memory that this function made: an `alloca` or an allocation.
pub fn is_local(object: Value) -> bool {
    object.as_inst().is_some_and(|inst| {
        inst.opcode() == Opcode::Alloca
            || (inst.call_traits().contains(CallTraits::FRESH_RESULT) && inst.ty().is_pointer())
    })
}

/// Whether the object dies with the function's frame.
pub fn is_on_stack(object: Value) -> bool {
    object.is_by_value_argument()
        || object.as_inst().is_some_and(|inst| inst.opcode() == Opcode::Alloca)
}

/// Who can reach one local object. It holds until a user of the object is added or moved, or an
/// edge is split.
pub struct Reach {
    users: FxHashSet<Inst>,
    escapes: FxHashSet<Inst>,
    first_escape_in: FxHashMap<Node, Inst>,
    escaped_at_entry: EntitySet<Node>,
}

impl Reach {
    /// `None` if the object is not local, or has too many uses to follow.
    pub fn of(cfg: &Cfg, object: Value, budget: &Budget) -> Budgeted<Option<Self>> {
        if !is_local(object) {
            return Ok(None);
        }
        let uses = cfg.function.pointer_uses(object, MOST_USES);
        budget.spend(uses.as_ref().map_or(MOST_USES as usize, Vec::len))?;
        let Some(uses) = uses else { return Ok(None) };

        let mut first_escape_in: FxHashMap<Node, Inst> = FxHashMap::default();
        let mut worklist = Vec::new();
        for escape in uses.iter().filter(|this| this.escapes).map(|this| this.user) {
            let Some(node) = cfg.node_of(escape) else { continue };
            let first = first_escape_in.entry(node).or_insert(escape);
            if escape.comes_before(*first) {
                *first = escape;
            }
            worklist.extend(cfg.succs(node));
        }
        // An allocation in a loop makes a new object each time, but alias analysis cannot tell the
        // old one from the new, so the escape is carried round the loop for those too.
        let mut escaped_at_entry = EntitySet::with_capacity(cfg.len());
        while let Some(node) = worklist.pop() {
            budget.spend(1)?;
            if escaped_at_entry.insert(node) {
                worklist.extend(
                    cfg.succs(node).iter().filter(|&&next| !escaped_at_entry.contains(next)),
                );
            }
        }
        let users = uses.iter().map(|this| this.user).collect();
        let escapes = uses.iter().filter(|this| this.escapes).map(|this| this.user).collect();
        Ok(Some(Self { users, escapes, first_escape_in, escaped_at_entry }))
    }

    /// Whether an operand of `inst` points into the object.
    pub fn is_named_by(&self, inst: Inst) -> bool {
        self.users.contains(&inst)
    }

    pub fn escapes_through(&self, inst: Inst) -> bool {
        self.escapes.contains(&inst)
    }

    pub fn ever_escapes(&self) -> bool {
        !self.first_escape_in.is_empty()
    }

    /// Whether the object may have escaped by the time that `inst`, in `node`, has run.
    pub fn has_escaped(&self, node: Node, inst: Inst) -> bool {
        self.escaped_at_entry.contains(node)
            || self.first_escape_in.get(&node).is_some_and(|&first| !inst.comes_before(first))
    }

    /// Whether `inst`, in `node`, can get at the object at all.
    pub fn is_within_reach_of(&self, node: Node, inst: Inst) -> bool {
        self.users.contains(&inst) || self.has_escaped(node, inst)
    }
}
