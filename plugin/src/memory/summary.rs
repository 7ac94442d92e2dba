//! Each block as the few instructions that can kill an expression or hold it down.
//!
//! Many searches pass each block, so LLVM is asked about an instruction only once.

use std::cell::OnceCell;

use cranelift_entity::SecondaryMap;
use dde_graph::Node;
use rustc_hash::FxHashMap;

use super::address::{self, Address};
use super::effect::Actions;
use super::{Memory, Mobility};
use crate::analysis::cfg::Cfg;
use crate::llvm::{Inst, Opcode};

/// An instruction that concerns memory, calls something, or begins an exception handler.
pub struct Step {
    pub inst: Inst,
    pub opcode: Opcode,
    pub place: Option<Place>,
    actions: OnceCell<Actions>,
}

/// Where a plain load or store goes.
#[derive(Clone, Copy)]
pub struct Place {
    /// It may name a value that has since been replaced, and then equals no other address.
    pub address: Address,
    /// `None` if it depends on the machine.
    pub(super) size: Option<u64>,
}

impl Place {
    pub(super) fn of(memory: Memory, inst: Inst) -> Option<Self> {
        let is_plain = matches!(inst.opcode(), Opcode::Load | Opcode::Store)
            && memory.mobility(inst) != Mobility::Pinned;
        is_plain.then(|| Self {
            address: Address::of(memory.function, inst),
            size: memory.function.store_size(address::content_of(inst).ty()),
        })
    }
}

impl Step {
    fn of(memory: Memory, inst: Inst) -> Option<Self> {
        let opcode = inst.opcode();
        let is_inert = opcode.is_computation()
            || matches!(opcode, Opcode::Phi | Opcode::Br | Opcode::Switch | Opcode::Ret);
        (!is_inert).then(|| Self {
            inst,
            opcode,
            place: Place::of(memory, inst),
            actions: OnceCell::new(),
        })
    }

    pub fn may_change_memory(&self, memory: Memory) -> bool {
        self.actions(memory).intersects(Actions::CHANGES)
    }

    pub(super) fn is_at(&self, address: Address) -> bool {
        self.place.is_some_and(|place| place.address == address) && !self.inst.is_erased()
    }

    /// Those of a call take a look at many attributes, so they wait until a search gets here.
    pub(super) fn actions(&self, memory: Memory) -> Actions {
        match (self.place, self.opcode) {
            (Some(_), Opcode::Store) => Actions::WRITES,
            (Some(_), _) => Actions::READS,
            _ if self.inst.is_erased() => Actions::empty(),
            _ => *self.actions.get_or_init(|| memory.actions(self.inst)),
        }
    }
}

pub struct Summary {
    memory: Memory,
    steps: SecondaryMap<Node, std::ops::Range<usize>>,
    all: Vec<Step>,
    position: FxHashMap<Inst, usize>,
}

impl Summary {
    pub fn new(memory: Memory, cfg: &Cfg) -> Self {
        let mut this = Self {
            memory,
            steps: SecondaryMap::new(),
            all: Vec::new(),
            position: FxHashMap::default(),
        };
        this.position.reserve(cfg.function.size() as usize / 2);
        for node in cfg.nodes() {
            this.read_block(cfg, node);
        }
        this
    }

    /// Must follow every insertion into the block.
    pub fn read_block(&mut self, cfg: &Cfg, node: Node) {
        let start = self.all.len();
        for step in cfg.block(node).insts().filter_map(|inst| Step::of(self.memory, inst)) {
            self.position.insert(step.inst, self.all.len());
            self.all.push(step);
        }
        self.steps[node] = start..self.all.len();
    }

    /// Takes note of the address that a load or store has now.
    pub fn read_address(&mut self, inst: Inst) -> Option<&Step> {
        let step = &mut self.all[*self.position.get(&inst)?];
        step.place.as_mut()?.address = Address::of(self.memory.function, inst);
        Some(step)
    }

    /// From the top down. Some may have been erased.
    pub fn steps(&self, node: Node) -> &[Step] {
        &self.all[self.steps[node].clone()]
    }

    /// The steps above `inst` in its node, unless the nearest is more than `reach` away.
    pub fn steps_above(&self, node: Node, inst: Inst, reach: usize) -> Option<&[Step]> {
        let start = self.steps[node].start;
        if let Some(&end) = self.position.get(&inst) {
            return Some(&self.all[start..end]);
        }
        let mut above = inst.preceding();
        match above.by_ref().take(reach).find_map(|inst| self.position.get(&inst)) {
            Some(&last) => Some(&self.all[start..=last]),
            None => above.next().is_none().then_some(&[]),
        }
    }
}
