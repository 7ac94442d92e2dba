//! A heap block as one unit: its allocation, the writes into it, and its release.
//!
//! If nothing reads the block, and nobody sees more of its address than that it is not null, all of that
//! may be left out together. The allocation then counts as having succeeded.

use rustc_hash::FxHashSet;

use super::effect::Actions;
use super::{Memory, Mobility, is_ordinary_call};
use crate::analysis::budget::{Budget, Budgeted};
use crate::llvm::{Attributes, Inst, Intrinsic, Opcode, Value};

/// The most pointers into blocks that go together.
const MOST_POINTERS: usize = 64;

/// Blocks that share pointers, through phis and selects, and that nothing reads.
#[derive(Default)]
pub struct DeadBlocks {
    pub allocations: Vec<Inst>,
    pub offsets: Vec<Inst>,
    /// The writes and the releases.
    pub effects: Vec<Inst>,
}

/// The call that Rust puts before each allocation. It does nothing, and is there for the linker.
pub(super) fn is_prelude(call: Inst) -> bool {
    let is_shim = |symbol: &[u8]| symbol.ends_with(b"__rust_no_alloc_shim_is_unstable_v2");
    call.opcode() == Opcode::Call
        && call.callee().and_then(|it| it.with_symbol(is_shim)) == Some(true)
}

/// The pointers that an offset, a select or a phi makes its own from.
fn sources(inst: Inst) -> Option<std::ops::Range<u32>> {
    match inst.opcode() {
        _ if !inst.ty().is_pointer() => None,
        Opcode::GetElementPtr => Some(0..1),
        Opcode::Select => Some(1..3),
        Opcode::Phi => Some(0..inst.operand_count()),
        _ => None,
    }
}

impl Memory {
    /// A call or an invoke of an allocator that may be left out, and count as having succeeded.
    pub fn is_omissible_allocation(self, inst: Inst) -> bool {
        !self.is_sanitized
            && inst.opcode() != Opcode::Alloca
            && self.is_origin(inst)
            // Its failure may be noticed behind a phi.
            && !self.llvm.size_may_overflow(inst)
    }

    pub fn prelude_of(self, allocation: Inst) -> Option<Inst> {
        allocation.previous().filter(|&call| is_prelude(call))
    }

    /// The allocation's block with those that share a pointer with it, unless something reads one.
    pub fn dead_blocks(self, allocation: Inst, budget: &Budget) -> Budgeted<Option<DeadBlocks>> {
        let family = self.llvm.allocator_family(allocation);
        let (mut dead, mut users) = (DeadBlocks::default(), Vec::new());
        let (mut inside, mut next) = (FxHashSet::<Value>::default(), vec![*allocation]);
        while let Some(pointer) = next.pop() {
            budget.spend(1)?;
            // No defined run writes through null, and to release it does nothing.
            let is_null = pointer.is_zero() && self.function.forbids_null(pointer.ty());
            if is_null || !inside.insert(pointer) {
                continue;
            }
            let Some(inst) = pointer.as_inst().filter(|_| inside.len() <= MOST_POINTERS) else {
                return Ok(None);
            };
            match sources(inst) {
                Some(range) => next.extend(range.map(|index| inst.operand(index))),
                None if self.is_omissible_allocation(inst)
                    && self.llvm.allocator_family(inst) == family =>
                {
                    dead.allocations.push(inst)
                }
                None => return Ok(None),
            }
            dead.offsets.extend(Some(inst).filter(|it| it.opcode() == Opcode::GetElementPtr));
            for user in inst.users() {
                budget.spend(1)?;
                match sources(user) {
                    Some(_) => next.push(*user),
                    None => users.push(user),
                }
            }
        }
        let is_inside = |value: Value| inside.contains(&value);
        for user in users {
            let is_effect = match user.opcode() {
                Opcode::ICmp if user.is_equality() && user.operand(1).is_zero() => continue,
                Opcode::Store => {
                    self.mobility(user) == Mobility::Writer && !is_inside(user.operand(0))
                }
                _ if self.is_fill(user) => !is_inside(user.operand(1)),
                _ if !is_ordinary_call(user) || !user.is_unused() => false,
                _ => match self.llvm.freed_pointer(user) {
                    Some(freed) => is_inside(freed) && self.llvm.allocator_family(user) == family,
                    None => self.writes_only_into(user, is_inside),
                },
            };
            if !is_effect {
                return Ok(None);
            }
            dead.effects.push(user);
        }
        Ok(Some(dead))
    }

    /// Whether the call surely returns, and can change nothing but what its arguments point to, which
    /// are all inside.
    fn writes_only_into(self, call: Inst, is_inside: impl Fn(Value) -> bool) -> bool {
        let elsewhere = Attributes::WRITES_OTHER | Attributes::WRITES_HIDDEN;
        let stops = Actions::MAY_NOT_CONTINUE | Actions::BARRIER | Actions::SYNCHRONIZES;
        let attributes = self.llvm.attributes(call);
        call.intrinsic() == Intrinsic::None
            && !attributes.intersects(elsewhere)
            && attributes.contains(Attributes::NO_FREE)
            && !self.actions(call).intersects(stops)
            && call.arguments().all(|argument| argument.ty().is_number() || is_inside(argument))
    }
}
