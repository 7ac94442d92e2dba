//! An induction variable that tells the first round of a loop from the others, and so spares a
//! flag.
//!
//! It never returns to its start, since a step that wraps is poison, and the latch branches on each
//! step. That also makes it a value that the source branches on.

use dde_graph::Node;
use inkwell::IntPredicate;

use crate::analysis::cfg::Cfg;
use crate::analysis::loops::Induction;
use crate::llvm::{Builder, Function, Inst, Opcode, Value};

#[derive(Clone, Copy)]
pub struct Counter(Induction);

impl Counter {
    pub fn of(cfg: &Cfg, header: Node) -> Option<Self> {
        let &[a, b] = cfg.preds(header) else { return None };
        let [entry, latch] = if cfg.dominates(header, a) { [b, a] } else { [a, b] };
        let (function, entry, latch) = (cfg.function, cfg.block(entry), cfg.block(latch));
        let test =
            latch.terminator().condition()?.as_inst().filter(|it| it.opcode() == Opcode::ICmp)?;
        let is_defined = |value| function.is_defined_at(value, cfg.block(header).terminator());
        let mut inductions = cfg.block(header).phis().filter_map(|phi| Induction::of(phi, entry));
        let counts = |it: &Induction| {
            test.operands().any(|operand| operand == *it.step)
                && advances(function, *it)
                && (is_defined(it.start) || is_defined(*it.phi))
        };
        inductions.find(counts).map(Self)
    }

    /// Whether this is not the first round.
    pub fn has_advanced(self, function: Function, before: Inst) -> Value {
        Builder::before(function, before).compare(IntPredicate::NE, *self.0.phi, self.0.start)
    }

    pub fn is_tested_by(self, condition: Value) -> bool {
        condition.as_inst().is_some_and(|test| {
            test.int_predicate() == Some(IntPredicate::NE)
                && test.operands().eq([*self.0.phi, self.0.start])
        })
    }
}

/// Whether the step adds a constant other than zero to the phi, and is poison if that wraps.
fn advances(function: Function, induction: Induction) -> bool {
    let Induction { phi, step, .. } = induction;
    if let Some(increment) = induction.increment() {
        return increment != 0 && (step.is_exact_sum(true) || step.is_exact_sum(false));
    }
    step.opcode() == Opcode::GetElementPtr
        && function.address_step(*step).is_some_and(|it| {
            it.base == *phi && it.index.is_none() && it.offset != 0 && it.in_bounds
        })
}
