//! Duplication, for a redundancy that no motion can remove.
//!
//! Below a join, a branch may lead away from the occurrence, so that a path which lacks the value
//! has no safe place to compute it. One edge into the join then gets its own copy of the tail from
//! the join down to the occurrence's block, and the edges out of the copy are such places. At a loop
//! header this rotates the loop. The control flow stays reducible.

use dde_graph::Node;
use rustc_hash::FxHashMap;

use crate::cost::tuning::hoisting::LARGEST_TAIL;
use crate::llvm::{Block, Function, Inst, Opcode, SsaVariable, Value};
use crate::view::cfg::Cfg;
use crate::{edit, memory};

pub struct Tail {
    /// In topological order, from the join.
    nodes: Vec<Node>,
    target: Node,
    pub size: usize,
}

impl Tail {
    /// The blocks from the immediate dominator of `target` down to it, if they may be copied.
    pub fn to(cfg: &Cfg, target: Node) -> Option<Self> {
        let join = cfg.immediate_dominator(target).filter(|&join| cfg.preds(join).len() > 1)?;
        let mut unordered = cfg.preds(target).to_vec();
        let (mut size, mut next) = (0, 0);
        while let Some(&node) = unordered.get(next) {
            next += 1;
            let block = cfg.block(node);
            let body = || block.insts().skip_while(|inst| inst.is_phi()).take(LARGEST_TAIL + 1);
            size += body().count();
            if node == target || size > LARGEST_TAIL || !body().all(memory::may_duplicate) {
                return None;
            }
            for pred in cfg.preds(node).iter().filter(|_| node != join) {
                if !unordered.contains(pred) {
                    unordered.push(*pred);
                }
            }
        }

        let mut nodes = vec![join];
        while nodes.len() < unordered.len() {
            let is_ready = |node: &&Node| {
                !nodes.contains(node) && cfg.preds(**node).iter().all(|pred| nodes.contains(pred))
            };
            nodes.push(*unordered.iter().find(is_ready)?);
        }
        let returns_to_join = cfg.preds(join).iter().any(|pred| nodes.contains(pred));
        (!returns_to_join).then_some(Self { nodes, target, size })
    }

    pub fn join(&self) -> Node {
        self.nodes[0]
    }

    /// The one edge into the join whose copy parts the `unavailable` edges from the others.
    pub fn edge_to_part(&self, cfg: &Cfg, unavailable: &[Node]) -> Option<Node> {
        let join = self.join();
        let (back, forward): (Vec<Node>, Vec<Node>) =
            cfg.preds(join).iter().partition(|&&pred| cfg.dominates(join, pred));
        let from = if back.is_empty() {
            let others: Vec<Node> =
                forward.into_iter().filter(|p| !unavailable.contains(p)).collect();
            match (unavailable, &others[..]) {
                (&[only], _) | (_, &[only]) => only,
                _ => return None,
            }
        } else {
            // The target becomes the header, so every way round the loop must pass it.
            let rotates = back.iter().all(|&latch| cfg.dominates(self.target, latch));
            *unavailable
                .first()
                .filter(|_| rotates && forward.len() == 1 && forward == unavailable)?
        };
        let exit = cfg.block(from).terminator().opcode();
        (matches!(exit, Opcode::Br | Opcode::Switch) && edit::can_insert_on_edge(cfg, from, join))
            .then_some(from)
    }

    /// Gives the edge from `from` its own copy of the tail. The view is made anew.
    pub fn duplicate(&self, cfg: &mut Cfg, from: Node) {
        let (function, join) = (cfg.function, cfg.block(self.join()));
        let entry = edit::insertion_point_on_edge(cfg, from, self.join()).block();
        let originals: Vec<Block> = self.nodes.iter().map(|&node| cfg.block(node)).collect();
        let mut copier =
            Copier { function, values: FxHashMap::default(), blocks: vec![(join, entry)] };
        for &block in &originals[1..] {
            copier.blocks.push((block, function.new_block_before(join)));
        }
        for phi in join.phis() {
            copier.values.insert(*phi, phi.incoming_from(entry).expect("a phi covers each edge"));
        }
        function.remove_incoming(join, entry, 0);
        for &node in &self.nodes {
            let preds = cfg.preds(node).iter().map(|&pred| cfg.block(pred));
            copier.copy_block(cfg.block(node), &preds.collect::<Vec<_>>());
        }

        let mut phis: Vec<Inst> = join.phis().collect();
        let insts: Vec<Inst> = originals.iter().flat_map(|block| block.insts()).collect();
        for inst in insts.into_iter().filter(|inst| !inst.ty().is_void()) {
            phis.extend(copier.merge_with_copy(inst));
        }
        edit::remove_trivial_phis(function, &phis);
        *cfg = Cfg::new(function);
    }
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

    /// Gives each use below the tail whichever of `inst` and its copy ran. Returns the new phis.
    fn merge_with_copy(&self, inst: Inst) -> Vec<Inst> {
        let function = self.function;
        let mut variable = SsaVariable::new(function, inst.ty(), &inst.name());
        variable.define(inst.block(), *inst);
        variable.define(self.block(inst.block()).expect("it is on the way"), self.value(*inst));
        let uses = inst.uses().map(|this| {
            (
                this.user(),
                this.index(),
                this.incoming_block().unwrap_or_else(|| this.user().block()),
            )
        });
        for (user, index, block) in uses.collect::<Vec<_>>() {
            if self.block(block).is_none() {
                function.set_operand(user, index, variable.at_exit(block));
            }
        }
        // A debug record must not cause a phi: it takes one that is there, or ends.
        let phis = variable.phis();
        for position in inst.debug_use_positions() {
            let block = position.block();
            if self.block(block).is_none() {
                let phi = phis.iter().find(|phi| phi.block() == block);
                function.redirect_debug_uses(
                    position,
                    *inst,
                    phi.map_or(inst.ty().poison(), |phi| **phi),
                );
            }
        }
        phis
    }
}
