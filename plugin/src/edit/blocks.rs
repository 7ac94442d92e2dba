//! Tail duplication, joining edges, and erasing the blocks that an edit has cut off.

use dde_graph::Node;

use super::{Copier, insertion_point_on_edge, merge_with_copy, remove_trivial_phis};
use crate::analysis::cfg::Cfg;
use crate::llvm::{Block, Function, Inst};

/// Whether the edits here can copy the block. Each of its values may need a phi, which only data can
/// have, and finding those phis takes the square of their number. Joining its copy to its successors
/// takes the square of theirs.
pub fn can_copy(block: Block) -> bool {
    const LARGEST_BLOCK: usize = 128;
    const MOST_CASES: usize = 256;
    let fits_a_phi = |inst: Inst| inst.ty().is_void() || inst.ty().is_data();
    block.insts().enumerate().all(|(count, inst)| count < LARGEST_BLOCK && fits_a_phi(inst))
        && block.successors().nth(1 + MOST_CASES).is_none()
}

/// Gives the edge from `from` to the first of the nodes its own copy of them all. They must be in
/// topological order, and end in branches or switches. The view is made anew.
pub fn duplicate(cfg: &mut Cfg, nodes: &[Node], from: Node) {
    let entry = insertion_point_on_edge(cfg, from, nodes[0]).block();
    let originals: Vec<Block> = nodes.iter().map(|&node| cfg.block(node)).collect();
    copy_into(cfg.function, entry, &originals);
    *cfg = Cfg::new(cfg.function);
}

/// Gives the edges from `from` to `block` their own copy of it. Both must end in branches or switches.
pub fn copy_for_edge(function: Function, from: Block, block: Block) -> Block {
    let copy = join_edges(function, &[from], block);
    let phis: Vec<Inst> = copy.phis().collect();
    remove_trivial_phis(function, &phis);
    copy_into(function, copy, &[block]);
    copy
}

/// Replaces the jump from `entry` to the first of the blocks by a copy of them all.
fn copy_into(function: Function, entry: Block, originals: &[Block]) {
    let join = originals[0];
    let mut copier = Copier::new(function, originals, entry, join);
    for phi in join.phis() {
        copier.assume(*phi, phi.incoming_from(entry).expect("a phi covers each edge"));
    }
    function.remove_incoming(join, entry, 0);
    copier.copy_blocks();

    let mut phis: Vec<Inst> = join.phis().collect();
    let insts: Vec<Inst> = originals.iter().flat_map(|block| block.insts()).collect();
    for inst in insts.into_iter().filter(|inst| !inst.ty().is_void()) {
        let copy = (copier.block(inst.block()).expect("it was copied"), copier.value(*inst));
        phis.extend(merge_with_copy(function, inst, copy, |block| originals.contains(&block)));
    }
    remove_trivial_phis(function, &phis);
}

/// Erases the unreachable blocks, if edits have cut off some that the view still has.
pub fn erase_cut_off(outdated: &Cfg) {
    let dead = Cfg::new(outdated.function).unreachable_blocks();
    if dead.iter().any(|&block| outdated.node(block).is_some()) {
        outdated.function.erase_blocks(&dead);
    }
}

/// Has the edges from `preds`, which end in branches, switches or invokes, meet in a new block before
/// `to`, and gives that block.
pub fn join_edges(function: Function, preds: &[Block], to: Block) -> Block {
    let join = function.new_block_before(to);
    function.end_with_jump(join, to);
    preds.iter().for_each(|&pred| function.redirect(pred, to, join));
    for phi in to.phis() {
        let joined = function.insert_phi(join, phi.ty());
        for &pred in preds {
            let value = phi.incoming_from(pred).expect("a phi covers each edge");
            function.add_incoming(joined, value, pred);
        }
        function.add_incoming(phi, *joined, join);
    }
    preds.iter().for_each(|&pred| function.remove_incoming(to, pred, 0));
    join
}
