//! Each block as the few instructions that can kill an expression or hold it down.
//!
//! Many searches pass each block, so LLVM is asked about an instruction only once.

use std::cell::OnceCell;

use cranelift_entity::SecondaryMap;
use dde_graph::Node;
use rustc_hash::FxHashMap;

use super::address::{self, Address};
use crate::cfg::Cfg;
use crate::legality::{self, Mobility};
use crate::llvm::{Effects, Function, Inst, Opcode, Type};

/// An instruction that concerns memory, calls something, or begins an exception handler.
pub struct Step {
    pub inst: Inst,
    pub opcode: Opcode,
    /// For a plain load or store.
    pub place: Option<Place>,
    traits: OnceCell<Traits>,
}

#[derive(Clone, Copy, Default)]
pub struct Traits {
    pub reads: bool,
    pub writes: bool,
    pub synchronizes: bool,
    pub is_barrier: bool,
    pub may_not_continue: bool,
}

#[derive(Clone, Copy)]
pub struct Place {
    /// It may name a value that has since been replaced, and then equals no other address.
    pub address: Address,
    pub ty: Type,
    pub size: Option<i64>,
}

impl Step {
    fn of(function: Function, inst: Inst) -> Option<Self> {
        let opcode = inst.opcode();
        if opcode.is_computation()
            || matches!(opcode, Opcode::Phi | Opcode::Br | Opcode::Switch | Opcode::Ret)
        {
            return None;
        }
        let is_plain = matches!(opcode, Opcode::Load | Opcode::Store)
            && legality::mobility(inst) != Mobility::Pinned;
        let place = is_plain.then(|| Place {
            address: Address::of(function, inst),
            ty: address::content_of(inst).ty(),
            size: address::size_of(function, inst),
        });
        Some(Self { inst, opcode, place, traits: OnceCell::new() })
    }

    /// Those of a call take a look at many attributes, so they wait until a search gets here.
    pub fn traits(&self) -> Traits {
        if self.place.is_none() && self.traits.get().is_none() && self.inst.is_erased() {
            return Traits::default();
        }
        if self.place.is_some() {
            let writes = self.opcode == Opcode::Store;
            return Traits { reads: !writes, writes, ..Traits::default() };
        }
        *self.traits.get_or_init(|| {
            let effects = self.inst.effects();
            Traits {
                reads: effects.contains(Effects::READS),
                writes: effects.contains(Effects::WRITES),
                synchronizes: effects.contains(Effects::SYNCHRONIZES),
                is_barrier: legality::is_barrier(self.inst),
                may_not_continue: legality::may_not_continue(self.inst),
            }
        })
    }
}

#[derive(Default)]
pub struct Summary {
    steps: SecondaryMap<Node, std::ops::Range<usize>>,
    all: Vec<Step>,
    position: FxHashMap<Inst, usize>,
}

impl Summary {
    pub fn new(cfg: &Cfg) -> Self {
        let mut this = Self::default();
        this.position.reserve(cfg.function.size() as usize / 2);
        for node in cfg.nodes() {
            this.read_block(cfg, node);
        }
        this
    }

    /// Must follow every insertion into the block.
    pub fn read_block(&mut self, cfg: &Cfg, node: Node) {
        let start = self.all.len();
        for step in cfg.block(node).insts().filter_map(|inst| Step::of(cfg.function, inst)) {
            self.position.insert(step.inst, self.all.len());
            self.all.push(step);
        }
        self.steps[node] = start..self.all.len();
    }

    /// Takes note of the address that a load or store has now.
    pub fn read_address(&mut self, function: Function, inst: Inst) -> Option<&Step> {
        let step = &mut self.all[*self.position.get(&inst)?];
        step.place.as_mut()?.address = Address::of(function, inst);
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
