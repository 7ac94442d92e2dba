//! Is this memory there, here? Whether an instruction may run on a path that does not need it.
//!
//! Arithmetic may, unless it can trap; a store never may. A load may where its bytes are known to
//! exist: LLVM knows that they did and nothing has freed them since, or every path from the point, or
//! every path to it, has a *witness*. That is an access to the same bytes, or to a later field of the
//! same object, with nothing in between that could allocate or free memory.
//!
//! An access that sinks must find its memory still there. Alias analysis cannot say so: `noalias`, on
//! an argument, a result or a scope, promises who touches the bytes, and not who may free them.

use dde_graph::Node;
use smallvec::{SmallVec, smallvec};

use super::address::{self, Address};
use super::derivation::all_objects;
use super::effect::Actions;
use super::hoisting::{Hoisted, Operands};
use super::summary::{Step, Summary};
use super::{Memory, Mobility, escape, is_lifetime_marker};
use crate::analysis::cfg::Cfg;
use crate::analysis::walk::Walk;
use crate::llvm::{ArgumentAttributes, Attributes, Function, Inst, Intrinsic, Opcode, Value};

/// How many instructions are looked at, between the entry and a load of an argument's memory.
const MOST_INSTRUCTIONS: usize = 200;
/// How many blocks and steps a witness is looked for in, in each direction.
const REACH: usize = 40;
/// A later field vouches for the bytes before it only in an object smaller than any page.
const LARGEST_RECORD: i64 = 4096;

/// Leave to compute an expression that is not anticipated.
#[derive(Clone, Copy)]
pub struct Speculation {
    /// For a load, the alignment that is known to hold.
    pub alignment: Option<u32>,
}

impl Memory {
    /// Whether a pure instruction, with its present operands, may run wherever they are defined.
    pub fn cannot_trap(self, inst: Inst) -> bool {
        self.mobility(inst) == Mobility::Pure && self.llvm.is_safe_to_speculate(inst, None)
    }

    /// Whether it is a load whose base cannot move. What makes an address safe may be a promise that
    /// its definition would lose by moving.
    pub fn is_load_from_fixed_base(self, inst: Inst) -> bool {
        let base = || self.function.base_and_offset(inst.operand(0)).0.as_inst();
        inst.opcode() == Opcode::Load
            && base().is_none_or(|it| self.mobility(it) == Mobility::Pinned)
    }

    /// Whether a load, with its present address, may run at the end of the node.
    pub fn may_load_after(self, load: Inst, cfg: &Cfg, node: Node) -> bool {
        let end = cfg.block(node).terminator();
        load.opcode() == Opcode::Load
            && self.llvm.is_safe_to_speculate(load, Some(end))
            && self.is_unfreed_after(load.operand(0).underlying_object(), cfg, node)
    }

    /// `dereferenceable` speaks of the entry, and an `alloca` is there only between its markers.
    fn is_unfreed_after(self, object: Value, cfg: &Cfg, node: Node) -> bool {
        if let Some(inst) = object.as_inst() {
            let is_unmarked = || {
                inst.users()
                    .enumerate()
                    .all(|(n, user)| n < MOST_INSTRUCTIONS && !is_lifetime_marker(user))
            };
            return inst.is_static_alloca() && is_unmarked();
        }
        let attributes = self.llvm.argument_attributes(object);
        object.is_global()
            || attributes.contains(ArgumentAttributes::NEVER_FREED)
            || (!attributes.is_empty() && self.frees_nothing_up_to(cfg, node))
    }

    fn frees_nothing_up_to(self, cfg: &Cfg, last: Node) -> bool {
        let (mut nodes, mut allowance) = (Walk::new([last]), MOST_INSTRUCTIONS);
        while let Some(node) = nodes.next() {
            for inst in cfg.block(node).insts() {
                allowance -= 1;
                let may_free =
                    self.actions(inst).intersects(Actions::ALLOCATES_OR_FREES | Actions::BARRIER);
                if allowance == 0 || (may_free && self.object_marked(inst).is_none()) {
                    return false;
                }
            }
            nodes.extend(cfg.preds(node).iter().copied().take(MOST_INSTRUCTIONS));
        }
        true
    }

    /// Whether the obstacle may end the storage behind the pointer, even if it seems not to touch it.
    /// No pointer stands for all memory that has escaped.
    pub(super) fn may_end_storage(
        self,
        (obstacle, actions): (Inst, Actions),
        pointer: Option<Value>,
    ) -> bool {
        let all = |test: &dyn Fn(Value) -> bool| pointer.map(|it| all_objects(it, test));
        if is_lifetime_marker(obstacle) || !actions.intersects(Actions::CHANGES) {
            return false;
        }
        let may_release = actions.intersects(Actions::ALLOCATES_OR_FREES | Actions::BARRIER);
        if may_release && self.may_release_unseen(obstacle, actions) {
            return all(&|object| self.ends_only_by_name(object, obstacle)) != Some(true);
        }
        // An arena takes its memory back, wipes it and hands it out again, and frees nothing. It
        // cannot do that through an allocation of this function, or through a local that it never saw.
        let may_be_arena = || {
            let is_ours = |object: Value| {
                escape::is_local(object)
                    && (!escape::is_alloca(object) || self.is_thread_private(object))
            };
            let written = self.location_written(obstacle);
            may_release || written.is_some_and(|at| !all_objects(at.pointer, is_ours))
        };
        all(&|object| !self.is_from_arena(object)) == Some(false) && may_be_arena()
    }

    /// Whether it may free storage, or let another thread do so, in a way that aliasing may not show.
    fn may_release_unseen(self, obstacle: Inst, actions: Actions) -> bool {
        let llvm = self.llvm;
        let is_seen = |pointer: Value| {
            pointer.ty().is_pointer()
                && all_objects(pointer, |object| self.ends_only_by_name(object, obstacle))
        };
        if actions.contains(Actions::BARRIER) {
            return true;
        } else if let Some(pointer) = llvm.freed_pointer(obstacle) {
            return !is_seen(pointer);
        } else if llvm.is_removable_allocation(obstacle) {
            return false;
        }
        // To free is to write, so a call that writes only through its arguments frees only those.
        let attributes = llvm.attributes(obstacle);
        let frees_unseen = || {
            attributes.contains(Attributes::WRITES_OTHER)
                || !obstacle.arguments().all(|it| it.ty().is_number() || is_seen(it))
        };
        actions.contains(Actions::SYNCHRONIZES)
            || (!attributes.contains(Attributes::NO_FREE) && frees_unseen())
    }

    /// Whether the obstacle can end the object only through a pointer to it, as alias analysis sees.
    fn ends_only_by_name(self, object: Value, obstacle: Inst) -> bool {
        let has_scopes =
            || obstacle.has_metadata("noalias") || obstacle.has_metadata("alias.scope");
        match object.as_inst() {
            Some(inst) if inst.opcode() == Opcode::Alloca => {
                inst.is_static_alloca() || obstacle.intrinsic() != Intrinsic::StackRestore
            }
            Some(_) => {
                escape::is_local(object)
                    && !self.is_from_arena(object)
                    && (!has_scopes() || self.is_thread_private(object))
            }
            None => {
                let attributes = self.llvm.argument_attributes(object);
                object.is_constant() || attributes.contains(ArgumentAttributes::NEVER_FREED)
            }
        }
    }

    /// Fresh memory from a function that is no known allocator. Nothing says how its life ends.
    pub(super) fn is_from_arena(self, object: Value) -> bool {
        escape::is_local(object)
            && object.as_inst().is_some_and(|inst| {
                inst.callee().is_some() && self.llvm.allocator_family(inst).is_empty()
            })
    }
}

impl Hoisted {
    /// Asks about the edge from `from` to `to`, or about the bottom of `from`.
    pub fn speculation(
        &self,
        cfg: &Cfg,
        summary: &Summary,
        operands: Operands,
        from: Node,
        to: Option<Node>,
    ) -> Option<Speculation> {
        let (memory, inst) = (self.memory, self.inst);
        let is_safe = |is_safe: bool| is_safe.then_some(Speculation { alignment: None });
        match (operands, self.place) {
            _ if self.mobility == Mobility::Writer => None,
            (Operands::At(address), Some(place)) => {
                if address == place.address
                    && address.index.is_none()
                    && memory.may_load_after(inst, cfg, from)
                {
                    return is_safe(true);
                }
                let search = Search { memory, cfg, summary, address, size: place.size? as i64 };
                let next = to.as_ref().map_or(cfg.succs(from), std::slice::from_ref);
                let alignment = search.below(next).or_else(|| search.above(from))?;
                Some(Speculation { alignment: Some(alignment.min(inst.alignment())) })
            }
            // LLVM's answer holds for the divisor that the instruction has now.
            (Operands::Translated, _) if inst.opcode().is_division() => None,
            _ => is_safe(memory.cannot_trap(inst)),
        }
    }
}

/// A search for witnesses. It gives the alignment that all of them prove.
struct Search<'a> {
    memory: Memory,
    cfg: &'a Cfg,
    summary: &'a Summary,
    address: Address,
    size: i64,
}

enum Finding {
    Witness { alignment: u32 },
    Obstacle,
}

impl Search<'_> {
    /// A cycle without a witness may run for ever. It uses up the allowance, and so fails.
    fn below(&self, starts: &[Node]) -> Option<u32> {
        let mut worklist = SmallVec::<[Node; 8]>::from_slice(starts);
        let (mut least, mut allowance) = (u32::MAX, REACH);
        while let Some(node) = worklist.pop() {
            if self.is_defined_in(node) {
                return None;
            }
            match self.scan(self.summary.steps(node).iter(), &mut allowance) {
                Some(Finding::Witness { alignment }) => least = least.min(alignment),
                None if (1..=allowance).contains(&self.cfg.succs(node).len()) => {
                    worklist.extend_from_slice(self.cfg.succs(node));
                }
                _ => return None,
            }
        }
        Some(least)
    }

    fn above(&self, start: Node) -> Option<u32> {
        let mut nodes: SmallVec<[Node; 8]> = smallvec![start];
        let (mut least, mut allowance, mut next) = (u32::MAX, REACH, 0);
        while let Some(&node) = nodes.get(next) {
            next += 1;
            match self.scan(self.summary.steps(node).iter().rev(), &mut allowance) {
                Some(Finding::Witness { alignment }) => least = least.min(alignment),
                None if self.is_defined_in(node) => return None,
                None if (1..=allowance).contains(&self.cfg.preds(node).len()) => {
                    for pred in self.cfg.preds(node) {
                        if !nodes.contains(pred) {
                            nodes.push(*pred);
                        }
                    }
                }
                _ => return None,
            }
        }
        Some(least)
    }

    /// Past its definition, a value is that of another iteration.
    fn is_defined_in(&self, node: Node) -> bool {
        let mut definitions = self.address.values().filter_map(Value::as_inst);
        definitions.any(|inst| inst.block() == self.cfg.block(node))
    }

    fn scan<'s>(
        &self,
        mut steps: impl Iterator<Item = &'s Step>,
        allowance: &mut usize,
    ) -> Option<Finding> {
        *allowance = allowance.saturating_sub(1);
        steps.find_map(|step| {
            *allowance = allowance.saturating_sub(1);
            let obstacles =
                Actions::ALLOCATES_OR_FREES | Actions::BARRIER | Actions::MAY_NOT_CONTINUE;
            if *allowance == 0 || step.actions(self.memory).intersects(obstacles) {
                return Some(Finding::Obstacle);
            }
            self.alignment_proven_by(step).map(|alignment| Finding::Witness { alignment })
        })
    }

    fn alignment_proven_by(&self, step: &Step) -> Option<u32> {
        let (function, access, place) = (self.cfg.function, step.inst, step.place?);
        let distance = self.address.span_of(place.address, place.size)?.offset;
        if distance + (place.size? as i64) < self.size || access.is_erased() {
            return None;
        }
        let is_earlier_field = || {
            self.address.index.is_none()
                && self.address.offset >= 0
                && self.address.offset + distance < LARGEST_RECORD
                && is_in_bounds_of(function, access, self.address)
        };
        let common = (distance | i64::from(access.alignment())).trailing_zeros();
        (distance <= 0 || is_earlier_field()).then_some(1 << common)
    }
}

/// Whether the access promises that the base of `address` points into the object that it touches.
fn is_in_bounds_of(function: Function, access: Inst, address: Address) -> bool {
    let mut pointer = address::pointer_of(access);
    while pointer != address.base {
        match function.address_step(pointer) {
            Some(step) if step.in_bounds => pointer = step.base,
            _ => return false,
        }
    }
    true
}
