//! Carries out a plan: computes the expression where it was lacking, and removes the occurrence.

use super::address;
use super::cut::{Insertion, Plan};
use super::expression::{Expression, Occurrence};
use super::region::{Region, START, State};
use crate::cfg::Cfg;
use crate::edit;
use crate::llvm::{Function, Inst, Opcode, SsaVariable, Value};

/// Returns the new computations.
pub fn apply(cfg: &mut Cfg, occurrence: &Occurrence, region: &Region, plan: &Plan) -> Vec<Inst> {
    let (function, inst) = (cfg.function, occurrence.inst);
    let sources: Vec<Inst> = (plan.held.iter())
        .filter_map(|&index| match region.visits[index].state {
            State::Available(source) => Some(source),
            _ => None,
        })
        .collect();
    let copies: Vec<Inst> = plan.insertions.iter().map(|at| insert(cfg, occurrence, at)).collect();
    if occurrence.opcode == Opcode::Store {
        edit::erase_with_operands(function, inst);
        return copies;
    }

    // A source's flags and metadata may make it poison where the occurrence was not.
    for &source in sources.iter().filter(|source| source.opcode() == occurrence.opcode) {
        function.intersect(source, inst);
    }
    if let State::Available(source) = region.visits[START].state {
        replace(function, inst, address::content_of(source));
        return copies;
    }
    let mut temporary = SsaVariable::new(function, inst.ty(), &inst.name());
    for &definition in sources.iter().chain(&copies) {
        temporary.define(definition.block(), address::content_of(definition));
    }
    replace(function, inst, temporary.at_entry(inst.block()));
    remove_trivial_phis(function, &temporary.phis());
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
        Expression::Load(address) => vec![address.build_before(function, copy)],
        Expression::Store(address, value) => vec![value, address.build_before(function, copy)],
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
    function.replace_all_uses(*old, new);
    edit::erase_with_operands(function, old);
}

/// Replaces each phi that merges one value with itself, as an invariant's phi does.
pub fn remove_trivial_phis(function: Function, phis: &[Inst]) {
    let mut worklist = phis.to_vec();
    while let Some(phi) = worklist.pop() {
        if phi.is_erased() {
            continue;
        }
        let mut others = phi.operands().filter(|&value| value != *phi);
        if let Some(only) = others.next()
            && others.all(|value| value == only)
        {
            worklist.extend(phi.users().filter(|user| user.is_phi()));
            function.replace_all_uses(*phi, only);
            function.erase(phi);
        }
    }
}

/// Erases the phi if only phis that are as useless use it: a value carried round a loop for nobody.
pub fn remove_dead_cycle(function: Function, phi: Inst) {
    const LARGEST_CYCLE: usize = 16;
    let mut cycle = vec![phi];
    let mut next = 0;
    while let Some(&member) = cycle.get(next) {
        next += 1;
        if member.is_erased() || !member.is_phi() {
            return;
        }
        for user in member.users() {
            if !cycle.contains(&user) {
                cycle.push(user);
            }
            if cycle.len() > LARGEST_CYCLE {
                return;
            }
        }
    }
    for member in cycle {
        if !member.is_erased() {
            edit::erase_with_operands(function, member);
        }
    }
}
