//! A heap block as one unit: its allocation, the writes into it, and its release.
//!
//! If nothing reads the block, all of that may be left out together, and the allocation counts as
//! having succeeded. A call counts as a write or a release by its attributes, or by a body that the
//! linker cannot replace.

use rustc_hash::FxHashSet;

use super::effect::Actions;
use super::{Memory, Mobility, is_ordinary_call};
use crate::llvm::{Attributes, Inst, Intrinsic, Opcode, Value};

/// No object lies below this address, where Rust's empty containers point.
const FIRST_PAGE: i64 = 4096;
/// The most pointers in one web.
const MOST_POINTERS: usize = 64;

/// What an instruction does with a pointer into a block.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// It computes another pointer into the block.
    Offsets,
    TestsForNull,
    /// It does nothing but write there.
    Fills,
    Releases,
    Uses,
}

/// Blocks that share pointers, through phis and selects, and that nothing reads.
pub struct DeadBlocks {
    pub allocations: Vec<Inst>,
    pub offsets: Vec<Inst>,
    /// The writes and the releases.
    pub effects: Vec<Inst>,
}

pub(super) fn is_prelude(call: Inst) -> bool {
    let is_shim = |symbol: &[u8]| symbol.ends_with(b"__rust_no_alloc_shim_is_unstable_v2");
    call.opcode() == Opcode::Call
        && call.callee().and_then(|it| it.with_symbol(is_shim)) == Some(true)
}

impl Memory {
    /// A call or an invoke of an allocator that may be left out.
    pub fn is_omissible_allocation(self, inst: Inst) -> bool {
        !self.is_sanitized && inst.opcode() != Opcode::Alloca && self.is_origin(inst)
    }

    /// The call that Rust puts before each allocation. It does nothing, and is there for the linker.
    pub fn prelude_of(self, allocation: Inst) -> Option<Inst> {
        allocation.previous().filter(|&call| is_prelude(call))
    }

    /// `is_inside` tells the pointers into blocks of the allocation's kind.
    fn role(self, inst: Inst, allocation: Inst, is_inside: impl Fn(Value) -> bool) -> Role {
        let is_only_first =
            || is_inside(inst.operand(0)) && !inst.operands().skip(1).any(&is_inside);
        match inst.opcode() {
            Opcode::GetElementPtr if is_only_first() => Role::Offsets,
            Opcode::ICmp if inst.operand(1).is_zero() && inst.is_equality() => Role::TestsForNull,
            Opcode::Store
                if self.mobility(inst) == Mobility::Writer && !is_inside(inst.operand(0)) =>
            {
                Role::Fills
            }
            Opcode::Call if self.is_fill(inst) && is_only_first() => Role::Fills,
            Opcode::Call if !is_ordinary_call(inst) || !inst.is_unused() => Role::Uses,
            Opcode::Call if self.released_by(inst, allocation).is_some_and(&is_inside) => {
                Role::Releases
            }
            Opcode::Call if self.writes_only_into(inst, &is_inside) => Role::Fills,
            _ => Role::Uses,
        }
    }

    /// What the call releases to the allocation's allocator, if it does nothing else.
    fn released_by(self, call: Inst, allocation: Inst) -> Option<Value> {
        let freed_by = |call: Inst| {
            let is_alike =
                || self.llvm.allocator_family(call) == self.llvm.allocator_family(allocation);
            self.llvm.freed_pointer(call).filter(|_| is_ordinary_call(call) && is_alike())
        };
        freed_by(call).or_else(|| {
            let callee = self.function.inlinable_callee(call)?;
            // LLVM 18 has calls for debug information.
            let mut body =
                callee.entry().insts().filter(|inst| inst.intrinsic() != Intrinsic::Positional);
            let freed = freed_by(body.next()?)
                .filter(|_| body.next().is_some_and(|it| it.opcode() == Opcode::Ret))?;
            call.arguments().nth(callee.parameters().position(|parameter| parameter == freed)?)
        })
    }

    /// Whether the call surely returns, and can change nothing but what its arguments point to, which
    /// are all inside.
    pub(super) fn writes_only_into(self, call: Inst, is_inside: impl Fn(Value) -> bool) -> bool {
        let elsewhere = Attributes::WRITES_OTHER | Attributes::WRITES_HIDDEN;
        let stops = Actions::MAY_NOT_CONTINUE | Actions::BARRIER | Actions::SYNCHRONIZES;
        let attributes = self.llvm.attributes(call);
        !attributes.intersects(elsewhere)
            && attributes.contains(Attributes::NO_FREE)
            && !self.actions(call).intersects(stops)
            && call.arguments().all(|argument| argument.ty().is_number() != is_inside(argument))
    }

    /// The allocation's block with those that share a pointer with it, unless something reads one.
    pub fn dead_blocks(self, allocation: Inst) -> Option<DeadBlocks> {
        use Opcode::{GetElementPtr, IntToPtr, Phi, PtrToInt, Select};
        let sources = |inst: Inst| match inst.opcode() {
            GetElementPtr | IntToPtr | PtrToInt => Some(0..1),
            Select => Some(1..3),
            Phi => Some(0..inst.operand_count()),
            _ => None,
        };
        let mut dead =
            DeadBlocks { allocations: Vec::new(), offsets: Vec::new(), effects: Vec::new() };
        let (mut web, mut users, mut next) = (vec![allocation], Vec::new(), 0);
        while let Some(&pointer) = web.get(next) {
            next += 1;
            let mut joined = Vec::new();
            for source in sources(pointer).into_iter().flatten().map(|index| pointer.operand(index))
            {
                match source.as_inst() {
                    Some(inst) => joined.push(inst),
                    None if source.is_undef() => {}
                    None => (0..FIRST_PAGE).contains(&source.as_address()?).then_some(())?,
                }
            }
            if sources(pointer).is_none() {
                let is_alike =
                    self.llvm.allocator_family(pointer) == self.llvm.allocator_family(allocation);
                (self.is_omissible_allocation(pointer) && is_alike)
                    .then(|| dead.allocations.push(pointer))?;
            }
            for this in pointer.uses() {
                match sources(this.user()) {
                    Some(range) if range.contains(&this.index()) => joined.push(this.user()),
                    Some(_) => return None,
                    None if matches!(
                        this.user().opcode(),
                        Opcode::Load | Opcode::Ret | Opcode::Invoke
                    ) =>
                    {
                        return None;
                    }
                    None => users.push(this.user()),
                }
            }
            for inst in joined {
                web.extend((!web.contains(&inst)).then_some(inst));
            }
            (web.len() <= MOST_POINTERS).then_some(())?;
        }
        let inside: FxHashSet<Value> = web.iter().map(|pointer| pointer.value()).collect();
        for user in users {
            match self.role(user, allocation, |value| inside.contains(&value)) {
                Role::Fills | Role::Releases => dead.effects.push(user),
                Role::TestsForNull => {}
                Role::Offsets | Role::Uses => return None,
            }
        }
        dead.offsets.extend(web.into_iter().filter(|pointer| pointer.opcode() == GetElementPtr));
        Some(dead)
    }
}
