//! Allocations that the language lets us delay or leave out, together with their releases.
//!
//! Whether an allocation fails is not for the program to predict, so one that is left out counts as
//! having succeeded. One that may still fail must find, when it does, the program as it was. A request
//! that must fail is no such allocation.

use super::effect::Actions;
use super::{Direction, Memory, Mobility, escape, is_ordinary_call};
use crate::llvm::{Access, Inst, Intrinsic, Opcode, Value};

pub struct Allocation {
    memory: Memory,
    pub inst: Inst,
    actions: Actions,
    family: String,
    /// The calls that do nothing with the memory but release it.
    pub releases: Vec<Inst>,
}

/// The call that Rust puts before each allocation. It does nothing, and is there for the linker.
pub fn is_prelude(call: Inst) -> bool {
    let is_shim = |symbol: &[u8]| symbol.ends_with(b"__rust_no_alloc_shim_is_unstable_v2");
    call.opcode() == Opcode::Call
        && call.callee().and_then(|it| it.with_symbol(is_shim)) == Some(true)
}

impl Memory {
    /// An `alloca`, or a call or invoke of an allocator that may be left out.
    pub fn is_origin(self, inst: Inst) -> bool {
        match inst.opcode() {
            Opcode::Alloca => true,
            Opcode::Call | Opcode::Invoke => {
                escape::is_local(*inst) && self.may_count_as_success(inst)
            }
            _ => false,
        }
    }

    /// Whether `inst` begins or ends the life of the object that `origin` makes, and may go with it.
    pub fn marks_life_of(self, inst: Inst, origin: Inst) -> bool {
        if escape::is_alloca(*origin) {
            return self.object_marked(inst) == Some(*origin);
        }
        is_ordinary_call(inst)
            && inst.is_unused()
            && self.llvm.freed_pointer(inst) == Some(*origin)
            && self.is_same_family(inst, origin)
    }

    /// What a call to `free` or its like releases. Never a reallocation.
    pub fn pointer_released(self, call: Inst) -> Option<Value> {
        self.llvm.freed_pointer(call)
    }

    /// Whether the two calls allocate or release by the same allocator.
    pub fn is_same_family(self, a: Inst, b: Inst) -> bool {
        self.llvm.allocator_family(a) == self.llvm.allocator_family(b)
    }

    /// Whether it is an allocation that comes filled with zeros.
    pub fn is_zeroed_allocation(self, inst: Inst) -> bool {
        self.is_origin(inst) && inst.callee().is_some() && self.llvm.is_zeroed_allocation(inst)
    }

    /// The bytes that `new` was asked for, beyond which it is undefined to write. `malloc` may give more.
    pub fn exact_length(self, inst: Inst) -> Option<Value> {
        self.llvm
            .allocated_size(inst)
            .filter(|_| self.llvm.allocator_family(inst).starts_with("_Zn"))
    }

    /// Whether it is an allocation that may be left out even if its failure is noticed behind a phi.
    pub fn is_omissible_allocation(self, inst: Inst) -> bool {
        !self.is_sanitized
            && inst.opcode() != Opcode::Alloca
            && self.is_origin(inst)
            && !self.llvm.size_may_overflow(inst)
    }

    /// Whether it is a call to an allocator that may be moved or left out.
    pub fn is_movable_allocation(self, inst: Inst) -> bool {
        !self.is_sanitized && is_ordinary_call(inst) && self.may_count_as_success(inst)
    }

    /// A program that would notice the failure may leave it to the allocator to refuse a count.
    fn may_count_as_success(self, inst: Inst) -> bool {
        let is_noticed = || {
            inst.opcode() == Opcode::Invoke
                || self.actions(inst).contains(Actions::UNWINDS)
                || inst.users().any(|user| user.opcode() == Opcode::ICmp)
        };
        self.llvm.is_removable_allocation(inst)
            && !(self.llvm.size_may_overflow(inst) && is_noticed())
    }
}

impl Allocation {
    pub fn new(memory: Memory, inst: Inst) -> Option<Self> {
        memory.is_movable_allocation(inst).then(|| Self {
            memory,
            inst,
            actions: memory.actions(inst),
            family: memory.llvm.allocator_family(inst),
            releases: inst.users().filter(|&user| memory.marks_life_of(user, inst)).collect(),
        })
    }

    /// Whether a path that has left it out may still run a release, on null. A replaced
    /// `operator delete` would count that call, and Rust forbids it.
    pub fn may_release_null(&self) -> bool {
        self.family == "malloc"
    }

    /// `has_failure_path` says that a branch on the result moves too, with all that lies behind it.
    pub fn may_sink_past(&self, inst: Inst, has_failure_path: bool) -> bool {
        let (memory, ours) = (self.memory, (self.inst, self.actions));
        let may_fail = has_failure_path || self.actions.intersects(Actions::MAY_NOT_CONTINUE);
        // Such as the string of `strdup`.
        let reads_argument = || self.inst.arguments().any(|argument| !argument.ty().is_number());
        match (inst.opcode(), inst.intrinsic()) {
            _ if memory.actions(inst).is_empty() => true,
            (Opcode::Load, _) if memory.mobility(inst) == Mobility::Reader => {
                !memory.changes_read(ours, (inst, Actions::READS), Direction::Up)
            }
            (Opcode::Store, _) if !may_fail => memory.plain_accesses(inst).1.is_some_and(|to| {
                memory.access(ours, to, Access::WRITES, Direction::Up).is_empty()
            }),
            (
                _,
                Intrinsic::LifetimeStart | Intrinsic::LifetimeEnd | Intrinsic::NoAliasScopeDecl,
            ) => !has_failure_path && !reads_argument(),
            _ => false,
        }
    }
}
