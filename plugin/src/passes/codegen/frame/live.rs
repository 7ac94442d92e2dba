//! Which values are in registers where. A constant offset counts as a use of its base, as it does
//! in the back end, and an address in the frame needs no register.

use cranelift_entity::SecondaryMap;
use dde_graph::Node;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::legality::root;
use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::cost::pressure::Class;
use crate::llvm::{Inst, Value};
use crate::passes::codegen::lowering::is_call;

pub struct Live<'a> {
    cfg: &'a Cfg,
    /// Arguments first, and then instructions in reverse postorder.
    values: Vec<Value>,
    numbers: FxHashMap<Value, usize>,
    /// The values that need a general register.
    general: FixedBitSet,
    /// Above the node's phis.
    at_entry: SecondaryMap<Node, FixedBitSet>,
    /// The values that are live across some call.
    across_calls: FixedBitSet,
    pub demand: SecondaryMap<Node, Demand>,
}

/// The most general registers that a node needs at once.
#[derive(Clone, Copy, Default)]
pub struct Demand {
    pub anywhere: usize,
    /// The same if all arguments must be kept too.
    pub with_arguments: usize,
    pub across_a_call: usize,
}

impl<'a> Live<'a> {
    pub fn new(cfg: &'a Cfg, budget: &Budget) -> Budgeted<Self> {
        let insts = cfg.nodes().flat_map(|node| cfg.block(node).insts());
        let held = insts.filter(|it| it.ty().is_data() && !it.is_static_alloca()).map(Inst::value);
        let values = cfg.function.arguments().chain(held.filter(|&it| root(it) == it));
        let values: Vec<Value> = values.collect();
        let is_general = |value: Value| Class::of(value.ty()) == Class::General;
        let words = values.len().div_ceil(u64::BITS as usize);
        budget.spend(cfg.len() * words)?;

        let nothing = FixedBitSet::with_capacity(values.len());
        let mut general = nothing.clone();
        general.extend((0..values.len()).filter(|&number| is_general(values[number])));
        let mut this = Self {
            cfg,
            numbers: values.iter().copied().zip(0..).collect(),
            values,
            general,
            at_entry: SecondaryMap::with_default(nothing.clone()),
            across_calls: nothing,
            demand: SecondaryMap::new(),
        };
        let mut is_outdated: SecondaryMap<Node, bool> = SecondaryMap::with_default(true);
        while cfg.nodes().any(|node| is_outdated[node]) {
            for node in cfg.nodes().rev() {
                if std::mem::take(&mut is_outdated[node]) && this.update(node, budget)? {
                    cfg.preds(node).iter().for_each(|&pred| is_outdated[pred] = true);
                }
            }
            budget.spend(cfg.len())?;
        }
        Ok(this)
    }

    /// The values that the node takes from above, apart from the operands of its phis.
    pub fn at_entry(&self, node: Node) -> impl Iterator<Item = Value> {
        self.at_entry[node].ones().map(|number| self.values[number])
    }

    pub fn crosses_a_call(&self, value: Value) -> bool {
        self.number(value).is_some_and(|number| self.across_calls.contains(number))
    }

    fn number(&self, value: Value) -> Option<usize> {
        self.numbers.get(&root(value)).copied()
    }

    /// Walks up through the node, and says whether more is live at its entry than was known.
    fn update(&mut self, node: Node, budget: &Budget) -> Budgeted<bool> {
        let (cfg, block) = (self.cfg, self.cfg.block(node));
        let mut live = FixedBitSet::with_capacity(self.values.len());
        for &next in cfg.succs(node) {
            budget.spend(live.as_slice().len())?;
            live.union_with(&self.at_entry[next]);
            for phi in cfg.block(next).phis() {
                budget.spend(1 + phi.operand_count() as usize / 16)?;
                live.extend(phi.incoming_from(block).and_then(|value| self.number(value)));
            }
        }
        let arguments = ..cfg.function.arguments().count();
        let mut demand = Demand::default();
        for inst in block.insts_backward() {
            budget.spend(1 + live.as_slice().len() / 8)?;
            let general = live.intersection_count(&self.general);
            let dead =
                self.general.count_ones(arguments).saturating_sub(live.count_ones(arguments));
            demand.anywhere = demand.anywhere.max(general);
            demand.with_arguments = demand.with_arguments.max(general + dead);
            self.numbers.get(&inst).inspect(|&&number| live.remove(number));
            if is_call(cfg.function, inst) {
                let across = live.intersection_count(&self.general);
                demand.across_a_call = demand.across_a_call.max(across);
                self.across_calls.union_with(&live);
            }
            if !inst.is_phi() {
                live.extend(inst.operands().filter_map(|operand| self.number(operand)));
            }
        }
        self.demand[node] = demand;
        Ok(std::mem::replace(&mut self.at_entry[node], live) != self.at_entry[node])
    }
}
