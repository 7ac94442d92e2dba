//! A glance at the loop headers, to tell whether optimism could find what LLVM's passes have not.
//!
//! That takes a cycle of values. Scalar evolution has said all there is about a counter with a
//! constant step, and a value that comes afresh from memory each time can only have a twin.

use dde_graph::Node;
use smallvec::SmallVec;

use crate::cfg::Cfg;
use crate::llvm::{Inst, Opcode, Value};

/// A header with more variables than this that might be twins counts as promising unseen.
const MOST_COMPARED: usize = 16;

pub fn is_promising(cfg: &Cfg) -> bool {
    let is_header = |&node: &Node| cfg.preds(node).iter().any(|&pred| pred >= node);
    cfg.nodes().filter(is_header).any(|header| has_promising_variable(cfg, header))
}

fn has_promising_variable(cfg: &Cfg, header: Node) -> bool {
    let mut starts: SmallVec<[(Value, bool); MOST_COMPARED]> = SmallVec::new();
    for phi in cfg.block(header).phis() {
        let (mut start, mut is_counter) = (None, true);
        for (value, from) in phi.incoming() {
            if cfg.node(from).is_none_or(|from| from < header) {
                start = Some(value);
            } else if !is_constant_step(phi, value) {
                if !is_fresh(value) {
                    return true;
                }
                is_counter = false;
            }
        }
        let start = start.expect("the header is reached from outside its loop");
        let may_be_twin =
            |&(other, counts): &(Value, bool)| other == start && !(counts && is_counter);
        if starts.len() == MOST_COMPARED || starts.iter().any(may_be_twin) {
            return true;
        }
        starts.push((start, is_counter));
    }
    false
}

fn is_constant_step(phi: Inst, next: Value) -> bool {
    next.as_inst().is_some_and(|step| {
        matches!(step.opcode(), Opcode::Add | Opcode::GetElementPtr)
            && step.operand(0) == *phi
            && step.operands().skip(1).all(Value::is_constant)
    })
}

fn is_fresh(value: Value) -> bool {
    value.as_inst().is_some_and(|inst| match inst.opcode() {
        Opcode::Load => true,
        Opcode::Call | Opcode::Invoke => !inst.effects().is_empty(),
        _ => false,
    })
}
