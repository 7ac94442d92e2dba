//! The assignments that SSA form hides: a constant in a phi is `x = constant` on an edge.
//!
//! On a critical edge the back end puts it above the branch, where it is dead on the other paths.
//! If the branch has just found a variable to hold that constant, the assignment is not needed at
//! all. Otherwise, if the edge is rare, it gets a block of its own.

use dde_graph::Node;
use inkwell::IntPredicate;

use super::knob;
use crate::budget::Budgeted;
use crate::context::whereabouts;
use crate::llvm::{Builder, Inst, Opcode, Value};
use crate::passes::sinking::{Scene, Site};

pub fn sink(scene: &mut Scene) -> Budgeted<()> {
    for to in scene.cfg.nodes() {
        let mut assignments: Vec<(Node, Inst, u32)> = Vec::new();
        for phi in scene.cfg.block(to).phis() {
            scene.budget.spend(phi.operand_count() as usize)?;
            for (index, (value, from)) in (0..).zip(phi.incoming()) {
                let Some(from) =
                    scene.cfg.node(from).filter(|_| value.is_constant() && !value.is_undef())
                else {
                    continue;
                };
                if !reuse_tested_variable(scene, phi, index, from, to) {
                    assignments.push((from, phi, index));
                }
            }
        }
        assignments.sort_by_key(|&(from, ..)| from);
        for on_edge in assignments.chunk_by(|a, b| a.0 == b.0) {
            sink_onto_edge(scene, on_edge, to);
        }
    }
    Ok(())
}

/// Gives the phi, in place of a constant, the variable that the branch found equal to it.
fn reuse_tested_variable(scene: &Scene, phi: Inst, index: u32, from: Node, to: Node) -> bool {
    let cfg = &scene.cfg;
    let tested = || {
        let branch = cfg.block(from).terminator();
        let test = branch.condition().filter(|_| branch.opcode() == Opcode::Br)?.as_inst()?;
        let &[if_true, if_false] = cfg.succs(from) else { return None };
        let when_equal = match test.int_predicate()? {
            IntPredicate::EQ => if_true,
            IntPredicate::NE => if_false,
            _ => return None,
        };
        (when_equal == to && test.operand(1) == phi.operand(index)).then(|| test.operand(0))
    };
    // Equal pointers may differ in provenance, but null has none to lose.
    let is_same = |_: &Value| !phi.ty().is_pointer() || phi.operand(index).is_zero();
    let Some(variable) = tested().filter(is_same).filter(|variable| variable.as_inst().is_some())
    else {
        return false;
    };
    let is_folded = variable.has_one_use()
        && variable.as_inst().is_some_and(|inst| !inst.is_phi() && inst.opcode() != Opcode::Call);
    if knob("K_REUSE", 1.0) == 0.0 || (is_folded && knob("K_REUSE", 1.0) == 1.0) {
        return false;
    }
    let at = cfg.block(from).terminator();
    let is_allowed = scene.cx.change("Reused", at, || {
        "eliminated a constant that the tested variable already holds".into()
    });
    if is_allowed {
        scene.function.set_operand(phi, index, variable);
    }
    is_allowed
}

fn sink_onto_edge(scene: &mut Scene, assignments: &[(Node, Inst, u32)], to: Node) {
    let (cfg, from) = (&scene.cfg, assignments[0].0);
    let branch = cfg.block(from).terminator();
    if !scene.cx.may_grow() || branch.opcode() != Opcode::Br || !cfg.is_critical(from, to) {
        return;
    }
    let (above, on_edge) = (cfg.frequency(from), cfg.edge_frequency(from, to));
    let saved = assignments.len() as f64 * (above - on_edge);
    if saved < on_edge * knob("K_CJUMP", 3.0) || above < knob("K_CFREQ", 0.0) {
        return;
    }
    let text = || {
        format!(
            "sank {} constants to the edge to {}",
            assignments.len(),
            whereabouts(assignments[0].1)
        )
    };
    if scene.cx.change("Sunk", branch, text) {
        let builder =
            Builder::before(scene.function, scene.insertion_point(Site::OnEdge(from, to)));
        // The back end drops an empty block, so each constant becomes an instruction.
        for &(_, phi, index) in assignments {
            scene.function.set_operand(phi, index, builder.materialize(phi.operand(index)));
        }
    }
}
