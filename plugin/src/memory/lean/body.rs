//! The order of a function's blocks, and where its values are live. It serves for callees too.

use std::cell::RefCell;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::llvm::{Block, Inst, Value};
use crate::view::budget::{Budget, Budgeted};

/// What is known about the function and its callees. It must be made anew after an edit.
#[derive(Default)]
pub struct Bodies(RefCell<FxHashMap<Block, Rc<Body>>>);

pub(super) struct Body {
    /// In reverse postorder.
    numbers: FxHashMap<Block, usize>,
    preds: Vec<Vec<usize>>,
    live_in: RefCell<FxHashMap<Value, FixedBitSet>>,
}

impl Bodies {
    pub(super) fn of(&self, entry: Block, budget: &Budget) -> Budgeted<Rc<Body>> {
        if let Some(body) = self.0.borrow().get(&entry) {
            return Ok(body.clone());
        }
        let body = Rc::new(Body::new(entry));
        budget.spend(body.preds.len())?;
        self.0.borrow_mut().insert(entry, body.clone());
        Ok(body)
    }
}

impl Body {
    fn new(entry: Block) -> Self {
        let (mut numbers, mut order) = (FxHashMap::from_iter([(entry, 0)]), Vec::new());
        let mut stack = vec![(entry, entry.successors())];
        while let Some((block, successors)) = stack.last_mut() {
            match successors.next() {
                Some(next) if numbers.insert(next, 0).is_none() => {
                    stack.push((next, next.successors()))
                }
                Some(_) => {}
                None => {
                    order.push(*block);
                    stack.pop();
                }
            }
        }
        order.reverse();
        numbers.extend(order.iter().copied().zip(0..));
        let mut preds = vec![Vec::new(); order.len()];
        for (from, block) in order.iter().enumerate() {
            block.successors().for_each(|to| preds[numbers[&to]].push(from));
        }
        Self { numbers, preds, live_in: RefCell::default() }
    }

    /// The block must be reachable.
    pub fn number(&self, block: Block) -> usize {
        self.numbers[&block]
    }

    /// Whether an edge leads back to it. Every cycle has such a block.
    pub fn is_header(&self, block: Block) -> bool {
        let number = self.number(block);
        self.preds[number].iter().any(|&pred| pred >= number)
    }

    /// The blocks from whose start a path leads into one of `ends`, without touching `barrier`.
    pub fn leading_to(
        &self,
        ends: impl Iterator<Item = Block>,
        barrier: Option<Block>,
    ) -> FixedBitSet {
        let number = |block: Block| self.numbers.get(&block).copied();
        let (barrier, mut next) = (barrier.and_then(number), Vec::from_iter(ends.flat_map(number)));
        let mut blocks = FixedBitSet::with_capacity(self.preds.len());
        while let Some(block) = next.pop() {
            if Some(block) != barrier && !blocks.put(block) {
                next.extend(&self.preds[block]);
            }
        }
        blocks
    }

    /// A phi of the block itself is not.
    pub fn is_live_in(&self, value: Value, block: Block) -> bool {
        let home = value.as_inst().map(Inst::block);
        let mut known = self.live_in.borrow_mut();
        let blocks = || self.leading_to(value.uses().map(|this| this.block()), home);
        known.entry(value).or_insert_with(blocks).contains(self.number(block))
    }

    /// The value must have been defined.
    pub fn is_live_before(&self, value: Value, inst: Inst) -> bool {
        let block = inst.block();
        let mut uses = value.uses().filter(|this| this.block() == block);
        uses.any(|this| this.user().is_phi() || !this.user().comes_before(inst))
            || block.successors().any(|next| self.is_live_in(value, next))
    }
}
