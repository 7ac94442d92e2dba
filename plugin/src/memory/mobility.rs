//! Which functions may be touched, and which instructions may move at all.

use bitflags::bitflags;
use dde_graph::Node;

use super::attributes::{Class, strictest};
use super::effect::Actions;
use super::{Memory, masks, sanitizers};
use crate::analysis::cfg::Cfg;
use crate::llvm::{CallTraits, FunctionTraits, Inst, Intrinsic, Opcode, Type};

bitflags! {
    /// What keeps a pass from a function, unless the pass allows for it.
    #[derive(Clone, Copy)]
    pub struct Hazards: u8 {
        /// A second return takes a path that the control flow graph does not have.
        const SETJMP = 1;
        /// Pinned code must run as it does, even if its result is not needed.
        const SANITIZER = 1 << 1;
        /// A change anywhere may have the back end branch on a secret.
        const FRAGILE_MASK = 1 << 2;
        /// For a pass that leaves each instruction where it is, and the control flow too.
        const MOVES_NOTHING = Self::SETJMP.bits() | Self::FRAGILE_MASK.bits();
    }
}

/// What an instruction is to a pass that moves code.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Mobility {
    /// Its result depends on its operands alone. It may trap, so it may be left out on a path that
    /// does not need it, but added to one only if it is safe to speculate.
    Pure,
    /// Likewise, but it reads memory: a plain load, or a call that only reads and surely returns.
    Reader,
    /// A plain store, `memset`, `memcpy` or `memmove`.
    Writer,
    Pinned,
}

impl Memory {
    /// Why a pass may not touch this function, worded to follow "it".
    pub fn reason_to_skip(self, allowed: Hazards) -> Option<&'static str> {
        if let Class::Untouchable(reason) = strictest(&self.function.symbol().attributes()) {
            Some(reason)
        } else if self.function.traits().contains(FunctionTraits::GARBAGE_COLLECTED) {
            Some("holds pointers for a garbage collector")
        } else if self.is_sanitized && !allowed.contains(Hazards::SANITIZER) {
            Some("is built for a sanitizer")
        } else if !allowed.contains(Hazards::FRAGILE_MASK)
            && let Some(reason) = masks::fragility(self.function)
        {
            Some(reason)
        } else {
            (!allowed.contains(Hazards::SETJMP) && self.function.calls_setjmp())
                .then_some("calls setjmp")
        }
    }

    pub fn mobility(self, inst: Inst) -> Mobility {
        let is_plain = |content: Type, address: u32| {
            content.is_data()
                && !self.actions(inst).contains(Actions::BARRIER)
                && !inst.operand(address).is_swift_error()
        };
        match inst.opcode() {
            _ if self.is_sanitized && sanitizers::may_check(inst) => Mobility::Pinned,
            _ if masks::shares_float_mask(inst) => Mobility::Pinned,
            opcode if opcode.is_computation() && inst.ty().is_data() => Mobility::Pure,
            Opcode::Load if is_plain(inst.ty(), 0) => Mobility::Reader,
            Opcode::Store if is_plain(inst.operand(0).ty(), 1) => Mobility::Writer,
            // A call that returns a fresh object gives another result each time.
            Opcode::Call if inst.call_traits().is_empty() => self.call_mobility(inst),
            // That includes `freeze`: two copies of one could pick different values.
            _ => Mobility::Pinned,
        }
    }

    fn call_mobility(self, call: Inst) -> Mobility {
        let actions = self.actions(call);
        if call.is_block_operation() && !actions.contains(Actions::BARRIER) {
            return Mobility::Writer;
        }
        let takes_data = || call.operands().all(|it| it.ty().is_data() && !it.is_swift_error());
        let is_value = (Actions::READS | Actions::COPIES_ARGUMENT).contains(actions)
            && matches!(call.intrinsic(), Intrinsic::None | Intrinsic::Other)
            && call.ty().is_data()
            && takes_data();
        match is_value {
            true if actions.is_empty() => Mobility::Pure,
            true => Mobility::Reader,
            false => Mobility::Pinned,
        }
    }

    /// Whether it may move, and is needed for its result alone.
    pub fn is_value(self, inst: Inst) -> bool {
        matches!(self.mobility(inst), Mobility::Pure | Mobility::Reader)
    }

    /// Whether it may sink past anything, so that nothing on its way needs a look.
    pub fn sinks_freely(self, inst: Inst) -> bool {
        self.mobility(inst) == Mobility::Pure && !self.names_local(inst)
    }

    /// Whether a phi for an operand could put a branch on a secret. The back end tests whether a
    /// division is short, unless it can tell from how the operands are made.
    pub fn may_branch_if_joined(self, inst: Inst) -> bool {
        inst.opcode().is_division()
    }
}

/// Whether a call may be copied, moved or dropped as far as its own rules go.
pub fn is_ordinary_call(call: Inst) -> bool {
    call.opcode() == Opcode::Call && !has_own_rules(call)
}

/// Whether a call or an invoke has a trait that restricts what may be done with it.
pub fn has_own_rules(call: Inst) -> bool {
    !(call.call_traits() - CallTraits::FRESH_RESULT).is_empty()
}

pub fn is_lifetime_marker(inst: Inst) -> bool {
    matches!(inst.intrinsic(), Intrinsic::LifetimeStart | Intrinsic::LifetimeEnd)
}

/// Whether it claims to write only so that it stays where it is.
pub fn is_hint(inst: Inst) -> bool {
    matches!(inst.intrinsic(), Intrinsic::Assume | Intrinsic::NoAliasScopeDecl)
}

/// Whether each of two paths that share the instruction may have its own copy instead.
pub fn may_duplicate(inst: Inst) -> bool {
    match inst.opcode() {
        Opcode::Br | Opcode::Store => true,
        Opcode::Load | Opcode::Freeze => inst.ty().is_data(),
        Opcode::Call => {
            is_ordinary_call(inst)
                && (inst.ty().is_void() || inst.ty().is_data())
                && !matches!(inst.intrinsic(), Intrinsic::NoAliasScopeDecl | Intrinsic::Positional)
        }
        opcode => opcode.is_computation() && inst.ty().is_data(),
    }
}

/// Whether a defined run that has no effect may take this retreating edge forever.
pub fn may_spin(cfg: &Cfg, from: Node, to: Node) -> bool {
    let is_finite = || cfg.dominates(to, from) && cfg.function.loop_is_finite(cfg.block(to));
    !cfg.function.traits().contains(FunctionTraits::MUST_PROGRESS) && !is_finite()
}

/// Whether a block operation may be done in pieces. One piece of a `memmove` could overwrite the
/// source of the next.
pub fn may_run_in_pieces(operation: Inst) -> bool {
    operation.intrinsic() != Intrinsic::MemMove
}
