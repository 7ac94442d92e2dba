//! Where `dde-combine<quick>` looks.
//!
//! LLVM's own passes find all that holds without assuming it round a loop, and scalar evolution all
//! there is to a counter. That leaves the other loop variables, and what can be assumed of one is what
//! holds at its start: that it is in a range, or equals another.

use smallvec::SmallVec;

use crate::cost::tuning::combine::LARGEST_FUNCTION;
use crate::llvm::{Inst, Opcode, Value};
use crate::view::cfg::Cfg;

pub fn is_promising(cfg: &Cfg) -> bool {
    let mut headers = cfg.nodes().filter(|&node| cfg.preds(node).iter().any(|&pred| pred >= node));
    cfg.function.size() <= LARGEST_FUNCTION
        && headers.any(|header| {
            let start_of = |phi: Inst| {
                let mut entries = phi.incoming().filter(|&(_, from)| cfg.node(from) < Some(header));
                Some((phi, entries.next()?.0))
            };
            let variables: SmallVec<[(Inst, Value); 8]> =
                cfg.block(header).phis().filter_map(start_of).collect();
            variables.iter().any(|&(phi, start)| {
                let has_same_start = |other: &(Inst, Value)| other.0 != phi && other.1 == start;
                let is_bounded =
                    start.is_constant() || start.as_inst().is_some_and(Inst::has_range_rule);
                !is_counter(phi, start) && (is_bounded || variables.iter().any(has_same_start))
            })
        })
}

/// Whether every way round the loop adds a constant to it.
fn is_counter(phi: Inst, start: Value) -> bool {
    let is_step = |step: Inst| {
        matches!(step.opcode(), Opcode::Add | Opcode::GetElementPtr)
            && step.operand(0) == *phi
            && step.operands().skip(1).all(Value::is_constant)
    };
    phi.operands().all(|next| next == start || next.as_inst().is_some_and(is_step))
}
