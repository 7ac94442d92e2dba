//! Marking: the closure of the function's effects under value, control and memory dependence.

use cranelift_entity::EntitySet;
use dde_graph::chains::{Marker, Occurrence};
use dde_graph::{ControlDependence, Node};
use rustc_hash::FxHashSet;

use super::cells::Cells;
use super::control::{self, Control};
use crate::analysis::cfg::Cfg;
use crate::llvm::{Inst, Opcode, Value};
use crate::memory::{Memory, may_spin};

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
    cells: &'a Cells,
    marker: &'a mut Marker<'program>,
    live: Live,
    has_live_phi: EntitySet<Node>,
    worklist: Vec<Inst>,
}

pub fn mark(
    memory: Memory,
    cfg: &Cfg,
    control: &Control,
    cells: &Cells,
    marker: &mut Marker,
) -> Live {
    let mut marking = Marking {
        cfg,
        control,
        dependence: ControlDependence::new(&control.graph, &control.post_dominators),
        cells,
        marker,
        live: Live::default(),
        has_live_phi: EntitySet::new(),
        worklist: Vec::new(),
    };

    marking.mark_effects(memory);
    marking.propagate();
    marking.mark_endless_loops();
    marking.live
}

impl Marking<'_, '_> {
    fn mark_effects(&mut self, memory: Memory) {
        let has_effect = |inst: Inst| {
            let is_branch = matches!(inst.opcode(), Opcode::Br | Opcode::Switch);
            memory.effect(inst).is_observable()
                || inst.is_eh_pad()
                || (inst.is_terminator() && !is_branch)
        };
        for inst in self.cfg.function.insts() {
            if has_effect(inst) && !self.cells.decides(inst) {
                self.mark_inst(inst);
            }
        }
        for &observation in self.cells.observations() {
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
        for (from, to) in self.cfg.retreating_edges() {
            let branch = self.cfg.block(from).terminator();
            let is_kept = self.live.contains(branch)
                || (control::is_jump(branch) && self.live.contains_node(from));
            if !is_kept && may_spin(self.cfg, from, to) {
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
            if let Some(needs) = self.cells.needs_of(inst) {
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
        let Self { marker, cells, live, worklist, .. } = self;
        marker.mark(live_use, |definition| {
            let writers = cells.writers_of(definition).iter();
            worklist.extend(writers.filter(|&&writer| live.insts.insert(writer)));
        });
    }
}
