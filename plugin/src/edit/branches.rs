//! Making a branch, and folding one.

use inkwell::IntPredicate;
use rustc_hash::FxHashSet;

use crate::llvm::{Block, Builder, Function, Inst, Value};

/// A block that has been split in two, with a branch between the halves.
pub struct Diamond {
    pub branch: Inst,
    /// For true and for false. A side without a block goes straight to the tail.
    pub arms: [Option<Block>; 2],
    pub tail: Block,
}

impl Diamond {
    /// Splits the block above `before` and branches on `condition`, as LLVM's
    /// `SplitBlockAndInsertIfThenElse` does. Each side that `has_arm` gets an empty block.
    pub fn open(function: Function, before: Inst, condition: Value, has_arm: [bool; 2]) -> Self {
        let (head, tail) = (before.block(), function.split_block_before(before));
        let arms = has_arm.map(|has_arm| has_arm.then(|| function.new_block_before(tail)));
        for arm in arms.into_iter().flatten() {
            function.end_with_jump(arm, tail);
        }
        let [then, otherwise] = arms.map(|arm| arm.unwrap_or(tail));
        Self { branch: function.end_with_branch(head, condition, then, otherwise), arms, tail }
    }

    /// Runs `inst` only if the condition `is` so.
    pub fn around(function: Function, inst: Inst, condition: Value, is: bool) -> Self {
        let this = Self::open(function, inst, condition, [is, !is]);
        function.move_before(inst, this.side(is).terminator());
        this
    }

    /// The block from which the tail is entered if the condition `is` so.
    pub fn side(&self, is: bool) -> Block {
        self.arms[usize::from(!is)].unwrap_or(self.branch.block())
    }

    /// A phi in the tail, with a value for each of the two sides.
    pub fn join(&self, function: Function, values: [(bool, Value); 2]) -> Inst {
        let phi = function.insert_phi(self.tail, values[0].1.ty());
        values.into_iter().for_each(|(is, value)| function.add_incoming(phi, value, self.side(is)));
        phi
    }
}

/// Has the phis of `block` take from a `new` predecessor what they take from an `old` one.
pub fn add_predecessor(function: Function, block: Block, new: Block, old: Block) {
    for phi in block.phis() {
        function.add_incoming(phi, phi.incoming_from(old).expect("a phi covers each edge"), new);
    }
}

/// Replaces the block's branch or switch by a jump to one of its successors, and gives the jump.
pub fn fold_branch(function: Function, block: Block, taken: Block) -> Inst {
    let mut seen = FxHashSet::default();
    for target in block.successors().filter(|&target| seen.insert(target)) {
        function.remove_incoming(target, block, (target == taken).into());
    }
    function.end_with_jump(block, taken)
}

/// Ends the block with tests that lead to `targets[number]`, the first target first.
pub fn dispatch(function: Function, mut block: Block, targets: &[Block], number: Value) {
    let (&last, others) = targets.split_last().expect("there is a target");
    for (index, &target) in (0..).zip(others) {
        let builder = Builder::before(function, function.end_with_jump(block, last));
        let is_this = builder.compare(IntPredicate::EQ, number, number.ty().int(index));
        let next = function.new_block_before(targets[0]);
        function.end_with_branch(block, is_this, target, next);
        block = next;
    }
    function.end_with_jump(block, last);
}
