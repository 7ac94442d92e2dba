//! Carries out a plan: computes the expression where it was unavailable, and removes the occurrence.

use super::cut::{Insertion, Plan};
use super::expression::{Expression, Occurrence};
use super::region::{Region, START};
use crate::analysis::cfg::Cfg;
use crate::edit;
use crate::llvm::{Builder, Function, Inst, Opcode, SsaVariable, Value};
use crate::memory::address;

/// Returns the new computations.
pub fn apply(cfg: &mut Cfg, occurrence: &Occurrence, region: &Region, plan: &Plan) -> Vec<Inst> {
    let (function, inst) = (cfg.function, occurrence.inst);
    let source_of = |&index: &usize| region.visits[index].source();
    let sources: Vec<Inst> = plan.held.iter().filter_map(source_of).collect();
    let copies: Vec<Inst> = plan.insertions.iter().map(|at| insert(cfg, occurrence, at)).collect();
    if occurrence.opcode == Opcode::Store {
        edit::erase_with_operands(function, inst);
        return copies;
    }

    // A source's flags and metadata may make it poison where the occurrence was not.
    for &source in sources.iter().filter(|source| source.opcode() == occurrence.opcode) {
        function.intersect(source, inst);
    }
    if let Some(source) = region.visits[START].source() {
        replace(function, inst, address::content_of(source));
        return copies;
    }
    let mut temporary = SsaVariable::new(function, inst.ty(), &inst.name());
    for &definition in sources.iter().chain(&copies) {
        temporary.define(definition.block(), address::content_of(definition));
    }
    replace(function, inst, temporary.at_entry(inst.block()));
    edit::remove_trivial_phis(function, &temporary.phis());
    copies
}

fn insert(cfg: &mut Cfg, occurrence: &Occurrence, insertion: &Insertion) -> Inst {
    let function = cfg.function;
    let before = match insertion.to {
        Some(to) => edit::insertion_point_on_edge(cfg, insertion.from, to),
        None => cfg.block(insertion.from).terminator(),
    };
    let copy = edit::copy_before(function, &[occurrence.inst], before);
    let operands = match insertion.expression {
        Expression::Load(address) => vec![address.build(&Builder::before(function, copy))],
        Expression::Store(address, value) => {
            vec![value, address.build(&Builder::before(function, copy))]
        }
        Expression::Operation(ref operands) => operands.to_vec(),
    };
    for (index, operand) in (0..).zip(operands) {
        function.set_operand(copy, index, operand);
    }
    if let Some(speculation) = insertion.speculation {
        function.drop_ub_implying(copy);
        if let Some(alignment) = speculation.alignment {
            function.set_alignment(copy, alignment);
        }
    }
    copy
}

/// Also erases what only `old` used, such as the phi that an earlier link of a chain left.
fn replace(function: Function, old: Inst, new: Value) {
    function.replace_all_uses(old, new);
    edit::erase_with_operands(function, old);
}
