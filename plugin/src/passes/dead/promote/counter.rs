//! A counter that tells the first round of a loop from the others, and so spares a flag.
//!
//! It never returns to its start, since a step that wraps is poison, and the latch branches on each
//! step. That also makes it a value that the source branches on.

use dde_graph::Node;
use inkwell::IntPredicate;

use crate::analysis::cfg::Cfg;
use crate::llvm::{Builder, Function, Inst, Opcode, Value};

#[derive(Clone, Copy)]
pub struct Counter {
    phi: Inst,
    start: Value,
}

impl Counter {
    pub fn of(cfg: &Cfg, header: Node) -> Option<Self> {
        let &[a, b] = cfg.preds(header) else { return None };
        let [entry, latch] = if cfg.dominates(header, a) { [b, a] } else { [a, b] };
        let (function, entry, latch) = (cfg.function, cfg.block(entry), cfg.block(latch));
        let test =
            latch.terminator().condition()?.as_inst().filter(|it| it.opcode() == Opcode::ICmp)?;
        cfg.block(header).phis().find_map(|phi| {
            let (start, step) = (phi.incoming_from(entry)?, phi.incoming_from(latch)?.as_inst()?);
            (test.operands().any(|it| it == *step)
                && advances(function, phi, step)
                && [start, *phi]
                    .into_iter()
                    .any(|it| function.is_defined_at(it, cfg.block(header).terminator())))
            .then_some(Self { phi, start })
        })
    }

    /// Whether this is not the first round.
    pub fn has_advanced(self, function: Function, before: Inst) -> Value {
        Builder::before(function, before).compare(IntPredicate::NE, *self.phi, self.start)
    }

    pub fn is_tested_by(self, condition: Value) -> bool {
        condition.as_inst().is_some_and(|test| {
            test.int_predicate() == Some(IntPredicate::NE)
                && test.operands().eq([*self.phi, self.start])
        })
    }
}

/// Whether the step adds a constant other than zero to the phi, and is poison if that wraps.
fn advances(function: Function, phi: Inst, step: Inst) -> bool {
    match step.opcode() {
        Opcode::Add => {
            step.operand(0) == *phi
                && step.operand(1).as_int().is_some_and(|it| it != 0)
                && (step.is_exact_sum(true) || step.is_exact_sum(false))
        }
        Opcode::GetElementPtr => function.address_step(*step).is_some_and(|it| {
            it.base == *phi && it.index.is_none() && it.offset != 0 && it.in_bounds
        }),
        _ => false,
    }
}
