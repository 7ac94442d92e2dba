//! May a callee's body take the place of a call?
//!
//! Nothing is reordered, so it is enough that LLVM allows it, that this body is the one that would run,
//! that nobody can tell the two frames apart, and that the stack does not grow much. LLVM's inliner asks
//! for less. But a program that has always been built with a large function out of line may count on
//! that without saying `noinline`.

use std::cell::OnceCell;

use crate::cost::frequency::{Language, language};
use crate::llvm::{CallTraits, Callee, Function, Inst, Linkage, Opcode, Symbol};
use crate::memory::attributes::{Class, strictest};
use crate::memory::{Memory, has_own_rules, masks};
use crate::passes::codegen::lowering::may_be_tail_call;
use crate::passes::codegen::ordinary::{
    has_plain_attributes, is_called_plainly, is_placed_freely, is_plain_call, runs_anywhere,
};

/// Bytes of stack that all its callees may bring to a caller. They are there for as long as that runs,
/// and so at each level of a recursion.
const MOST_STACK_BYTES: u64 = 256;
/// Bytes: the stack's alignment on each known platform. A frame that needs more cannot end in a jump.
const STACK_ALIGNMENT: u64 = 16;
/// Bytes of the widest register. A larger value lives on the stack.
const WIDEST_VALUE: u64 = 64;
/// The arguments that each known platform passes in registers, and the bytes of any further one.
const REGISTER_ARGUMENTS: usize = 6;
const SLOT_BYTES: u64 = 8;

/// A function that callees are inlined into.
pub struct Caller {
    function: Function,
    memory: Memory,
    stack_left: u64,
    may_end_in_jump: OnceCell<bool>,
    has_choice: OnceCell<bool>,
    keeps_secrets: bool,
}

impl Caller {
    pub fn new(function: Function, memory: Memory, keeps_secrets: bool) -> Self {
        Self {
            function,
            memory,
            stack_left: MOST_STACK_BYTES,
            may_end_in_jump: OnceCell::new(),
            has_choice: OnceCell::new(),
            keeps_secrets,
        }
    }

    /// Makes room for the callee, or says why the call must stay a call, worded to follow "it".
    pub fn admit(&mut self, call: Inst, callee: Callee) -> Result<(), &'static str> {
        let function = self.function;
        let symbol = call.called_symbol().expect("it has a callee");
        let forbids_copies = |inst: Inst| {
            inst.call_traits().intersects(CallTraits::CONVERGENT | CallTraits::NO_DUPLICATE)
        };
        if has_own_rules(call)
            || !function.can_inline(call)
            || !function.attributes_allow_inlining(call)
            || callee.insts().any(forbids_copies)
        {
            return Err("cannot be inlined");
        }
        if !is_final(symbol) {
            return Err("may be replaced when the program is loaded");
        }
        if ![symbol, function.symbol()].into_iter().all(has_plain_attributes) {
            return Err("is instrumented, or hardened at its entry or exit");
        }
        if !is_called_plainly(symbol) || strictest(&call.call_attributes()) != Class::Plain {
            return Err("is called in a way of its own");
        }
        if !is_placed_freely(symbol) {
            return Err("has a place of its own in the binary");
        }
        if !callee.insts().all(runs_anywhere) {
            return Err("may look at its frame or its own code");
        }
        if self.keeps_secrets && self.has_choice(callee) {
            return Err("has or would meet a choice that may become a branch on a secret");
        }
        if callee.insts().any(|inst| self.may_cost_jump(inst)) {
            return Err("may keep its caller from ending in a jump");
        }
        let take = |left: u64, inst| left.checked_sub(self.stack_bytes(inst)?);
        self.stack_left =
            callee.insts().try_fold(self.stack_left, take).ok_or("needs too much stack")?;
        Ok(())
    }

    /// Whether either function has what LLVM might come to branch on, once it sees the two together.
    fn has_choice(&self, callee: Callee) -> bool {
        let function = self.function;
        let is_choice = |inst: Inst| {
            masks::may_become_branch(function, inst)
                || function.is_for_x86_64() && masks::may_branch_on_parts(*inst)
        };
        callee.insts().any(is_choice)
            || *self.has_choice.get_or_init(|| function.insts().any(is_choice))
    }

    /// Whether it may have the frame realigned, in a caller that has a tail call to lose.
    fn may_cost_jump(&self, inst: Inst) -> bool {
        let function = self.function;
        let is_wide = |ty| function.store_size(ty) > Some(STACK_ALIGNMENT);
        let may_realign = match inst.opcode() {
            Opcode::Alloca => inst.local_alignment() > STACK_ALIGNMENT,
            // The back end takes some vectors through a slot that is as aligned as they are wide.
            _ => inst.operands().chain([*inst]).any(|value| is_wide(value.ty())),
        };
        may_realign && *self.may_end_in_jump.get_or_init(|| function.insts().any(may_be_tail_call))
    }

    /// What it adds to a frame, if that is known.
    fn stack_bytes(&self, inst: Inst) -> Option<u64> {
        match inst.opcode() {
            Opcode::Alloca => {
                let size = self.memory.exact_size(*inst).filter(|_| inst.is_static_alloca())?;
                size.checked_add(inst.local_alignment().saturating_sub(STACK_ALIGNMENT))
            }
            _ if self.function.store_size(inst.ty()) > Some(WIDEST_VALUE) => None,
            Opcode::Call | Opcode::Invoke => {
                let on_stack = inst.arguments().skip(REGISTER_ARGUMENTS).count() as u64;
                is_plain_call(inst).then_some(on_stack * SLOT_BYTES)
            }
            _ => Some(0),
        }
    }
}

/// Whether every body that the loader may choose for it means the same as the one in this file.
fn is_final(symbol: Symbol) -> bool {
    match symbol.linkage() {
        Linkage::Local | Linkage::Equivalent => true,
        // rustc marks no public function as local, but gives no two bodies one mangled name.
        Linkage::External => {
            !symbol.is_preemptible() || symbol.with_name(language) == Language::Rust
        }
        Linkage::Weak | Linkage::Other => false,
    }
}
