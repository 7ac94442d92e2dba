//! Local scheduling: each value as late in its block as it can be, just before its first use.
//!
//! Pinned instructions keep their order, and a value only ever moves down past them, so nothing is
//! speculated. A read, or a mention of a local, stays above the next write. A value that frees more registers than it takes
//! does not wait either.

use rustc_hash::FxHashMap;

use crate::edit;
use crate::llvm::{Block, Inst, Value};
use crate::memory::Memory;
use crate::pass::context::Context;

/// Returns whether the order changed.
pub fn arrange(cx: &Context, block: Block) -> bool {
    let old: Vec<Inst> = block.insts().collect();
    let mut order = Order::default();
    for &inst in &old {
        if cx.memory.is_value(inst) && !inst.is_unused() && !edit::is_last_call(inst) {
            order.defer(inst, !cx.memory.sinks_freely(inst));
        } else {
            order.pin(cx.memory, inst);
        }
    }
    let new = order.emitted;
    let Some(first) = old.iter().zip(&new).position(|(old, new)| *old != new.0) else {
        return false;
    };
    if !cx.change("Reordered", old[first], || "moved values down to their first uses".into()) {
        return false;
    }
    for pair in new[first..].windows(2).rev() {
        if pair[0].1 && pair[0].0.next() != Some(pair[1].0) {
            cx.function.move_before(pair[0].0, pair[1].0);
        }
    }
    true
}

#[derive(Default)]
struct Order {
    /// Each instruction, and whether it floats.
    emitted: Vec<(Inst, bool)>,
    /// The values that wait for a use, each with the number of registers that it would free.
    waiting: FxHashMap<Inst, usize>,
    /// Those that are due at the end of the block, before the next write, and at once.
    all: Vec<Inst>,
    reads: Vec<Inst>,
    urgent: Vec<Inst>,
}

impl Order {
    fn defer(&mut self, inst: Inst, is_read: bool) {
        let last_uses = inst.operands().filter(|operand| operand.has_one_use());
        let held = |operand: Value| operand.as_inst().and_then(|it| self.waiting.get(&it).copied());
        let freed: usize = last_uses.map(|operand| held(operand).unwrap_or(1)).sum();
        if freed > 1 {
            self.urgent.push(inst);
        } else if is_read {
            self.reads.push(inst);
        }
        // A read will soon be due, and then holds a register of its own.
        self.waiting.insert(inst, if is_read { 1 } else { freed.min(1) });
        self.all.push(inst);
    }

    fn pin(&mut self, memory: Memory, inst: Inst) {
        let mut due = std::mem::take(&mut self.urgent);
        if memory.effect(inst).may_change_memory() {
            due.append(&mut self.reads);
        }
        if inst.is_terminator() || edit::is_last_call(inst) {
            // The condition goes last, next to the branch that it folds into.
            let is_for_later = |value: &Inst| Some(value.value()) != inst.condition();
            due = self.all.drain(..).filter(is_for_later).collect();
        }
        if !inst.is_phi() {
            due.extend(inst.operands().filter_map(Value::as_inst));
        }
        due.into_iter().for_each(|value| self.emit(value));
        self.emitted.push((inst, false));
    }

    /// Emits the value if it still waits, after those of its operands that do.
    fn emit(&mut self, value: Inst) {
        let mut stack = vec![(value, false)];
        while let Some((inst, has_operands)) = stack.pop() {
            if has_operands {
                self.emitted.push((inst, true));
            } else if self.waiting.remove(&inst).is_some() {
                stack.push((inst, true));
                stack
                    .extend(inst.operands().rev().filter_map(Value::as_inst).map(|it| (it, false)));
            }
        }
    }
}
