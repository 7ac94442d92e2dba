//! The instructions that may concern memory, numbered so that walks skip all the others.

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap, entity_impl};
use dde_graph::Node;
use rustc_hash::FxHashMap;

use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::llvm::{Inst, Opcode};
use crate::memory::Memory;
use crate::pass::context::Context;

/// Any instruction but a phi or a computation. Those of a block are in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step(u32);
entity_impl!(Step);

pub struct Steps {
    list: PrimaryMap<Step, (Inst, Node)>,
    first_in: Vec<Step>,
    of_inst: FxHashMap<Inst, Step>,
    /// The steps that make a local object.
    pub origins: Vec<Step>,
    pub fills: Vec<Step>,
}

/// What a walk does after a step.
#[derive(PartialEq, Eq)]
pub enum Then {
    GoOn,
    Stop,
}

/// Whether there is any object to track. It needs no analysis.
pub fn has_objects(cx: &Context) -> bool {
    cx.function.insts().any(|inst| {
        cx.memory.is_origin(inst) || (inst.opcode() == Opcode::Call && cx.memory.is_fill(inst))
    })
}

impl Steps {
    pub fn new(memory: Memory, cfg: &Cfg) -> Self {
        let (mut list, mut first_in) = (PrimaryMap::new(), Vec::with_capacity(cfg.len()));
        let (mut origins, mut fills) = (Vec::new(), Vec::new());
        for node in cfg.nodes() {
            first_in.push(list.next_key());
            for inst in cfg.block(node).insts() {
                match inst.opcode() {
                    opcode if opcode == Opcode::Phi || opcode.is_computation() => continue,
                    _ if memory.is_origin(inst) => origins.push(list.next_key()),
                    Opcode::Call if memory.is_fill(inst) => fills.push(list.next_key()),
                    _ => {}
                }
                list.push((inst, node));
            }
        }
        let of_inst = list.iter().map(|(step, &(inst, _))| (inst, step)).collect();
        Self { list, first_in, of_inst, origins, fills }
    }

    pub fn inst(&self, step: Step) -> Inst {
        self.list[step].0
    }

    pub fn node(&self, step: Step) -> Node {
        self.list[step].1
    }

    pub fn of(&self, inst: Inst) -> Option<Step> {
        self.of_inst.get(&inst).copied()
    }

    pub fn first_in(&self, node: Node) -> Step {
        self.first_in[node.index()]
    }

    /// The next step of the same block.
    pub fn after(&self, step: Step) -> Option<Step> {
        let next = Step::new(step.index() + 1);
        self.list.get(next).filter(|(_, node)| *node == self.node(step)).map(|_| next)
    }

    /// Visits `starts` and what follows them along the edges that `is_open` allows, each step once.
    pub fn walk(
        &self,
        cfg: &Cfg,
        budget: &Budget,
        mut starts: Vec<Step>,
        is_open: impl Fn(Node, Node) -> bool,
        mut visit: impl FnMut(Step) -> Budgeted<Then>,
    ) -> Budgeted<()> {
        let mut seen = EntitySet::new();
        while let Some(step) = starts.pop() {
            budget.spend(1)?;
            if !seen.insert(step) || visit(step)? == Then::Stop {
                continue;
            }
            let node = self.node(step);
            match self.after(step) {
                Some(next) => starts.push(next),
                None => {
                    let open = cfg.succs(node).iter().filter(|&&succ| is_open(node, succ));
                    starts.extend(open.map(|&succ| self.first_in(succ)));
                }
            }
        }
        Ok(())
    }
}
