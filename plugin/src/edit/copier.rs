//! Cloning a set of blocks, which may hold cycles.

use rustc_hash::FxHashMap;

use crate::llvm::{Block, Function, Inst, Value};

pub struct Copier {
    function: Function,
    values: FxHashMap<Value, Value>,
    /// Each block with its copy.
    blocks: Vec<(Block, Block)>,
}

impl Copier {
    /// The first block is copied into `first`, and the others into new blocks, laid out `before` one.
    /// They must end in branches or switches.
    pub fn new(function: Function, originals: &[Block], first: Block, before: Block) -> Self {
        let others = originals[1..].iter().map(|&block| (block, function.new_block_before(before)));
        let blocks = [(originals[0], first)].into_iter().chain(others).collect();
        Self { function, values: FxHashMap::default(), blocks }
    }

    /// Gives a phi of the first block its value in the copy.
    pub fn assume(&mut self, phi: Value, value: Value) {
        self.values.insert(phi, value);
    }

    pub fn value(&self, original: Value) -> Value {
        self.values.get(&original).copied().unwrap_or(original)
    }

    pub fn block(&self, original: Block) -> Option<Block> {
        self.blocks.iter().find(|pair| pair.0 == original).map(|pair| pair.1)
    }

    /// The copy is entered only at its first block, and leaves by the same edges as the original.
    pub fn copy_blocks(&mut self) {
        let function = self.function;
        let mut clones = Vec::new();
        for (index, &(block, copy)) in self.blocks.iter().enumerate() {
            let end = function.end_with_copy(copy, block.terminator());
            for inst in block.insts().filter(|inst| index > 0 || !inst.is_phi()) {
                let clone = match inst {
                    _ if inst.is_phi() => function.insert_phi(copy, inst.ty()),
                    _ if inst.is_terminator() => end,
                    _ => function.clone_before(inst, end),
                };
                self.values.insert(*inst, *clone);
                clones.push((inst, clone));
            }
        }
        for &(block, copy) in &self.blocks {
            self.connect(block, copy);
        }
        for (inst, clone) in clones.into_iter().filter(|(inst, _)| !inst.is_phi()) {
            self.rename_operands(inst, clone);
        }
    }

    /// Copies an instruction from outside the blocks, to use the copies made so far.
    pub fn copy_before(&mut self, inst: Inst, before: Inst) {
        let clone = super::copy_before(self.function, &[inst], before);
        self.rename_operands(inst, clone);
        self.values.insert(*inst, *clone);
    }

    fn rename_operands(&self, original: Inst, clone: Inst) {
        for (index, operand) in (0..).zip(original.operands()) {
            if let Some(&copy) = self.values.get(&operand) {
                self.function.set_operand(clone, index, copy);
            }
        }
    }

    /// Has the edges out of `copy` lead to copies where there are any, and gives their phis a value.
    fn connect(&self, block: Block, copy: Block) {
        let mut done = Vec::new();
        for to in block.successors() {
            if done.contains(&to) {
                continue;
            }
            done.push(to);
            let inside = self.block(to).filter(|_| to != self.blocks[0].0);
            if let Some(inside) = inside {
                self.function.redirect(copy, to, inside);
            }
            for phi in to.phis() {
                let value = phi.incoming_from(block).expect("a phi covers each edge");
                let phi = inside.and_then(|_| self.value(*phi).as_inst()).unwrap_or(phi);
                self.function.add_incoming(phi, self.value(value), copy);
            }
        }
    }
}
