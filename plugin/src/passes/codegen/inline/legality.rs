//! May a callee's body take the place of a call?
//!
//! Nothing is reordered, so it is enough that LLVM allows it, that this body is the one that would run,
//! that nobody can tell the two frames apart, and that the stack does not grow much. LLVM's inliner asks
//! for less. But a program that has always been built with a large function out of line may count on
//! that without saying `noinline`.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::analysis::walk::closure;
use crate::cost::frequency::{Language, language};
use crate::llvm::{Block, CallTraits, Callee, Function, Inst, Linkage, Opcode, Symbol, Value};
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
    /// A [`risk`] of each loop that has one, by its header. `None` is the code outside loops.
    risks: OnceCell<FxHashMap<Option<Block>, &'static str>>,
}

impl Caller {
    pub fn new(function: Function, memory: Memory) -> Self {
        Self {
            function,
            memory,
            stack_left: MOST_STACK_BYTES,
            may_end_in_jump: OnceCell::new(),
            risks: OnceCell::new(),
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
        if callee.insts().any(|inst| masks::is_wide_choice(function, inst)) {
            return Err("chooses between values that are wider than a register");
        }
        if let Some(reason) = self.risk_of_branch(call, callee) {
            return Err(reason);
        }
        if callee.insts().any(|inst| self.may_cost_jump(inst)) {
            return Err("may keep its caller from ending in a jump");
        }
        let take = |left: u64, inst| left.checked_sub(self.stack_bytes(inst)?);
        self.stack_left =
            callee.insts().try_fold(self.stack_left, take).ok_or("needs too much stack")?;
        Ok(())
    }

    /// A [`risk`] in the callee, in the call's loop or among its arguments.
    fn risk_of_branch(&self, call: Inst, callee: Callee) -> Option<&'static str> {
        let function = self.function;
        let loop_of = |inst: Inst| function.loop_header(inst.block());
        let with_loop = |inst| risk(function, inst).map(|reason| (loop_of(inst), reason));
        let find_risks = || function.insts().filter_map(with_loop).collect();
        let source = |value: Value| {
            let is_copy = |it: &Inst| matches!(it.opcode(), Opcode::ZExt | Opcode::SExt);
            value.as_inst().filter(is_copy).map(|it| it.operand(0))
        };
        let passed = closure(call.arguments(), usize::MAX, source).unwrap_or_default();
        let mut insts = callee.insts().chain(passed.into_iter().filter_map(Value::as_inst));
        insts
            .find_map(|inst| risk(function, inst))
            .or_else(|| self.risks.get_or_init(find_risks).get(&loop_of(call)).copied())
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

/// How inlining nearby may have it branch on a secret, where `dde-cmov` cannot help. Worded to follow "it".
fn risk(function: Function, inst: Inst) -> Option<&'static str> {
    if inst.opcode() == Opcode::FCmp && masks::is_secret_float_mask(function, inst) {
        Some("may come to share a comparison that chooses a float")
    } else if masks::may_test_operands(function, inst) {
        Some("may have a division come to test its operands")
    } else {
        masks::may_become_switch(function, inst).then_some("may have joined tests become a switch")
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
