//! Register pressure: whether one more value can stay in a register across a block.
//!
//! This is an estimate from the values that are live into each block, taken once for a function.

use cranelift_entity::SecondaryMap;
use dde_graph::Node;

use super::tuning::pressure::SCRATCH_REGISTERS;
use super::tuning::shared::SPILL;
use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::analysis::liveness::{self, LiveRanges};
use crate::cost;
use crate::llvm::{Function, Opcode, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    General,
    Vector,
}

impl Class {
    pub fn of(ty: Type) -> Self {
        if ty.is_float() || ty.is_vector() { Self::Vector } else { Self::General }
    }
}

/// Whether the function has a computed goto, as an interpreter does. No move fits on the edges of one, so
/// a value that lives longer in one handler may cost all the others a register.
pub fn is_unforeseeable(function: Function) -> bool {
    function.blocks().any(|block| block.terminator().opcode() == Opcode::IndirectBr)
}

pub struct Pressure {
    /// For each node and class, the registers that are still free. Negative where values spill.
    spare: SecondaryMap<Node, [i32; 2]>,
    /// How many of those that are not free hold nothing, but are lost to a call in the node.
    lost_to_calls: SecondaryMap<Node, [i32; 2]>,
}

impl Pressure {
    /// The estimate in `known`, which the first call takes. All later queries share it, so it is not
    /// charged to the cap of this one.
    pub fn of<'a>(
        known: &'a mut Option<Self>,
        cfg: &Cfg,
        budget: &Budget,
    ) -> Budgeted<&'a mut Self> {
        Ok(match known {
            Some(known) => known,
            none => none.insert(budget.uncapped(|| Self::new(cfg, budget))?),
        })
    }

    fn new(cfg: &Cfg, budget: &Budget) -> Budgeted<Self> {
        let function = cfg.function;
        let [general, vector] = [false, true].map(|vector| function.register_count(vector));
        let usable = [general, vector]
            .map(|count| count.saturating_sub(SCRATCH_REGISTERS.get() as u32) as i32);
        // The common conventions keep about three eighths of the general registers across a call.
        let across_calls = [(general * 3 / 8) as i32, 0];

        let mut spare = SecondaryMap::with_default(usable);
        let mut lost_to_calls = SecondaryMap::new();
        for node in cfg.nodes() {
            if cfg.block(node).insts().any(|inst| function.is_lowered_to_call(inst)) {
                spare[node] = across_calls;
                lost_to_calls[node] = [0, 1].map(|class| usable[class] - across_calls[class]);
            }
        }
        let insts = cfg.nodes().flat_map(|node| cfg.block(node).insts()).map(|inst| inst.value());
        let mut ranges = LiveRanges::new(cfg);
        let mut batches = [Vec::new(), Vec::new()];
        for value in function.arguments().chain(insts) {
            if liveness::leaves_its_block(value) && !cost::is_free_to_keep(function, value) {
                batches[Class::of(value.ty()) as usize].push(value);
            }
        }
        for (class, values) in batches.iter().enumerate() {
            for batch in values.chunks(LiveRanges::WIDTH) {
                ranges.count(batch, budget, |node, live| spare[node][class] -= live as i32)?;
            }
        }
        Ok(Self { spare, lost_to_calls })
    }

    /// How many more values of the class can cross the node in registers.
    pub fn spare(&self, node: Node, class: Class) -> i32 {
        self.spare[node][class as usize]
    }

    /// The same for a part of the node that has no call.
    fn spare_between_calls(&self, node: Node, class: Class) -> i32 {
        self.spare(node, class) + self.lost_to_calls[node][class as usize]
    }

    /// What it costs that one more value is live in a part of the node.
    pub fn cost_of_holding(&self, cfg: &Cfg, node: Node, class: Class, crosses_call: bool) -> f64 {
        let frequency = cfg.frequency(node);
        if crosses_call {
            // At best it takes a register that the function must save and restore.
            SPILL.get() * if self.spare(node, class) <= 0 { frequency } else { frequency.min(1.0) }
        } else if self.spare_between_calls(node, class) <= 0 {
            frequency
        } else {
            0.0
        }
    }

    /// Records that one more value crosses the node.
    pub fn occupy(&mut self, node: Node, class: Class) {
        self.spare[node][class as usize] -= 1;
    }
}
