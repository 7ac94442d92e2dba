//! Marking: the closure of the function's effects under value, control and memory dependence.

use cranelift_entity::EntitySet;
use dde_graph::chains::{Marker, Occurrence};
use dde_graph::{ControlDependence, Node};
use rustc_hash::FxHashSet;

use super::control::{self, Control};
use super::memory::Memory;
use crate::cfg::Cfg;
use crate::llvm::{Effects, Inst, Opcode, Value};

#[derive(Default)]
pub struct Live {
    insts: FxHashSet<Inst>,
    /// The nodes of [`Control::graph`] that must run when they do now.
    nodes: EntitySet<Node>,
}

impl Live {
    pub fn contains(&self, inst: Inst) -> bool {
        self.insts.contains(&inst)
    }

    pub fn contains_node(&self, node: Node) -> bool {
        self.nodes.contains(node)
    }
}

struct Marking<'a, 'program> {
    cfg: &'a Cfg,
    control: &'a Control,
    dependence: ControlDependence,
    memory: &'a Memory,
    marker: &'a mut Marker<'program>,
    live: Live,
    has_live_phi: EntitySet<Node>,
    worklist: Vec<Inst>,
}

pub fn mark(cfg: &Cfg, control: &Control, memory: &Memory, marker: &mut Marker) -> Live {
    let mut marking = Marking {
        cfg,
        control,
        dependence: ControlDependence::new(&control.graph, &control.post_dominators),
        memory,
        marker,
        live: Live::default(),
        has_live_phi: EntitySet::new(),
        worklist: Vec::new(),
    };

    marking.mark_effects();
    marking.propagate();
    marking.mark_endless_loops();
    marking.live
}

/// Whether the instruction matters even if nothing uses its result.
pub fn has_effect(inst: Inst) -> bool {
    match inst.opcode() {
        Opcode::Br | Opcode::Switch | Opcode::Phi => false,
        opcode if opcode.is_computation() => false,
        _ => {
            inst.effects().intersects(Effects::WRITES | Effects::UNWINDS | Effects::DIVERGES)
                || inst.is_terminator()
                || inst.is_eh_pad()
        }
    }
}

impl Marking<'_, '_> {
    fn mark_effects(&mut self) {
        for inst in self.cfg.function.insts() {
            if has_effect(inst) && !self.memory.decides(inst) {
                self.mark_inst(inst);
            }
        }
        for &observation in self.memory.observations() {
            self.mark_use(observation);
        }
        for &exit in self.control.post_dominators.exits() {
            self.mark_node(exit);
            if self.control.is_block(exit) {
                self.mark_branch(exit);
            }
        }
    }

    /// Never ending is an effect too. It is asked about last, and only of loops that would go.
    fn mark_endless_loops(&mut self) {
        for (from, to) in control::retreating_edges(self.cfg) {
            let branch = self.cfg.block(from).terminator();
            let is_kept = self.live.contains(branch)
                || (control::is_jump(branch) && self.live.contains_node(from));
            if !is_kept && control::may_spin(self.cfg, from, to) {
                self.mark_inst(branch);
                self.propagate();
            }
        }
    }

    fn propagate(&mut self) {
        while let Some(inst) = self.worklist.pop() {
            for operand in inst.operands().filter_map(Value::as_inst) {
                self.mark_inst(operand);
            }
            let node = self.cfg.node_of(inst).expect("every block is reachable");
            self.mark_node(node);
            if inst.is_phi() && self.has_live_phi.insert(node) {
                for &arrival in self.control.graph.preds(node) {
                    self.mark_node(arrival);
                }
            }
            if let Some(needs) = self.memory.needs_of(inst) {
                needs.uses.iter().for_each(|&live_use| self.mark_use(live_use));
                needs.insts.iter().for_each(|&other| self.mark_inst(other));
            }
        }
    }

    fn mark_inst(&mut self, inst: Inst) {
        if self.live.insts.insert(inst) {
            self.worklist.push(inst);
        }
    }

    fn mark_branch(&mut self, node: Node) {
        self.mark_inst(self.cfg.block(node).terminator());
    }

    fn mark_node(&mut self, node: Node) {
        if self.live.nodes.insert(node) {
            let mut branches = Vec::new();
            self.dependence.take_branches_of(node, |branch| branches.push(branch));
            for branch in branches {
                // The arrival that closes an endless loop decides between the loop and the exit.
                if self.control.is_block(branch) {
                    self.mark_branch(branch);
                }
            }
        }
    }

    fn mark_use(&mut self, live_use: Occurrence) {
        let Self { marker, memory, live, worklist, .. } = self;
        marker.mark(live_use, |definition| {
            let writers = memory.writers_of(definition).iter();
            worklist.extend(writers.filter(|&&writer| live.insts.insert(writer)));
        });
    }
}
