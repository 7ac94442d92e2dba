//! Whole edits to the control flow: copying blocks, joining edges, and choosing a block by number.

use dde_graph::Node;
use inkwell::IntPredicate;
use rustc_hash::FxHashMap;

use super::{insertion_point_on_edge, merge_with_copy, remove_trivial_phis};
use crate::llvm::{Block, Builder, Function, Inst, Value};
use crate::view::cfg::Cfg;

/// Gives the edge from `from` to the first of the nodes its own copy of them all. They must be in
/// topological order, and end in branches. The view is made anew.
pub fn duplicate(cfg: &mut Cfg, nodes: &[Node], from: Node) {
    let (function, join) = (cfg.function, cfg.block(nodes[0]));
    let entry = insertion_point_on_edge(cfg, from, nodes[0]).block();
    let originals: Vec<Block> = nodes.iter().map(|&node| cfg.block(node)).collect();
    let mut copier = Copier { function, values: FxHashMap::default(), blocks: vec![(join, entry)] };
    for &block in &originals[1..] {
        copier.blocks.push((block, function.new_block_before(join)));
    }
    for phi in join.phis() {
        copier.values.insert(*phi, phi.incoming_from(entry).expect("a phi covers each edge"));
    }
    function.remove_incoming(join, entry, 0);
    for &node in nodes {
        let preds = cfg.preds(node).iter().map(|&pred| cfg.block(pred));
        copier.copy_block(cfg.block(node), &preds.collect::<Vec<_>>());
    }

    let mut phis: Vec<Inst> = join.phis().collect();
    let insts: Vec<Inst> = originals.iter().flat_map(|block| block.insts()).collect();
    for inst in insts.into_iter().filter(|inst| !inst.ty().is_void()) {
        let copy = (copier.block(inst.block()).expect("it was copied"), copier.value(*inst));
        phis.extend(merge_with_copy(function, inst, copy, |block| originals.contains(&block)));
    }
    remove_trivial_phis(function, &phis);
    *cfg = Cfg::new(function);
}

/// Has the edges from `preds`, which end in branches or switches, meet in a new block before `to`.
pub fn join_edges(function: Function, preds: &[Block], to: Block) {
    let join = function.new_block_before(to);
    function.end_with_jump(join, to);
    preds.iter().for_each(|&pred| function.redirect(pred, to, join));
    for phi in to.phis() {
        let joined = function.insert_phi(join, phi.ty());
        for &pred in preds {
            function.add_incoming(
                joined,
                phi.incoming_from(pred).expect("a phi covers each edge"),
                pred,
            );
        }
        function.add_incoming(phi, *joined, join);
    }
    preds.iter().for_each(|&pred| function.remove_incoming(to, pred, 0));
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

struct Copier {
    function: Function,
    values: FxHashMap<Value, Value>,
    /// Each block of the tail with its copy. The join comes first.
    blocks: Vec<(Block, Block)>,
}

impl Copier {
    fn value(&self, original: Value) -> Value {
        self.values.get(&original).copied().unwrap_or(original)
    }

    fn block(&self, original: Block) -> Option<Block> {
        self.blocks.iter().find(|pair| pair.0 == original).map(|pair| pair.1)
    }

    fn copy_block(&mut self, block: Block, preds: &[Block]) {
        let function = self.function;
        let copy = self.block(block).expect("the block is in the tail");
        let targets: Vec<Block> =
            block.successors().map(|to| self.block(to).unwrap_or(to)).collect();
        let mut exit = function.end_with_jump(copy, targets[0]);
        for inst in block.insts().filter(|inst| !inst.is_terminator()) {
            if !inst.is_phi() {
                let clone = function.clone_before(inst, exit);
                for (index, operand) in (0..).zip(inst.operands()) {
                    function.set_operand(clone, index, self.value(operand));
                }
                self.values.insert(*inst, *clone);
            } else if block != self.blocks[0].0 {
                let clone = function.insert_phi(copy, inst.ty());
                for (&pred, from) in
                    preds.iter().filter_map(|pred| Some((pred, self.block(*pred)?)))
                {
                    let value = inst.incoming_from(pred).expect("a phi covers each edge");
                    function.add_incoming(clone, self.value(value), from);
                }
                self.values.insert(*inst, *clone);
            }
        }
        if let Some(condition) = block.terminator().condition() {
            exit = function.end_with_branch(copy, self.value(condition), targets[0], targets[1]);
            function.copy_metadata(exit, block.terminator(), "prof");
        }
        function.copy_metadata(exit, block.terminator(), "llvm.loop");

        let mut outside: Vec<Block> =
            block.successors().filter(|&to| self.block(to).is_none()).collect();
        outside.dedup();
        for phi in outside.into_iter().flat_map(Block::phis) {
            let value = phi.incoming_from(block).expect("a phi covers each edge");
            function.add_incoming(phi, self.value(value), copy);
        }
    }
}
