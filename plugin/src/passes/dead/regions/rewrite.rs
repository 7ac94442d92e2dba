//! Carries out a plan: cuts the region out, and puts it or a copy in at each destination.

use super::needs::Gate;
use super::plan::Plan;
use super::region::Region;
use super::target::Target;
use crate::analysis::cfg::Cfg;
use crate::edit::{self, Copier, Diamond};
use crate::llvm::{Block, Builder, Function, Inst, Opcode, Use};

pub fn apply(cfg: &mut Cfg, region: &Region, plan: &Plan) {
    let (function, members) = (cfg.function, region.insts(cfg));
    let (head, tail) = (cfg.block(region.head), cfg.block(region.tail));
    let (moved, copied) = plan.destinations.split_last().expect("there is a destination");
    for &result in members.iter().chain(&moved.followers).chain(&plan.unneeded).rev() {
        end_debug_uses_outside(cfg, region, result);
    }

    let open = |target: &Target| match *target {
        Target::StartOf(_) => target.place(cfg),
        Target::Edge(from, to) => edit::insertion_point_on_edge(cfg, from, to),
        Target::Behind(gate, ref uses) => open_arm(function, gate, uses),
    };
    let places: Vec<Inst> = plan.destinations.iter().map(|it| &it.target).map(open).collect();
    let uses_of_copies: Vec<Vec<Use>> = (copied.iter().zip(&places))
        .map(|(to, &place)| uses_below(cfg, members.iter().chain(&to.followers), place))
        .collect();

    let first = function.split_block_before(head.terminator());
    let rest = function.split_block_before(tail.first_insertion_point().expect("it is no pad"));
    function.end_with_jump(head, rest);
    // Until it is put in, the region leads only to itself.
    function.end_with_jump(tail, first);
    let inside = region.inside.iter().map(|&node| cfg.block(node));
    let blocks: Vec<Block> = [first].into_iter().chain(inside).chain([tail]).collect();
    let put_in = |first: Block, last: Block, place: Inst| {
        let above = place.block();
        let below = function.split_block_before(place);
        function.end_with_jump(above, first);
        function.end_with_jump(last, below);
    };
    for ((destination, &place), uses) in copied.iter().zip(&places).zip(uses_of_copies) {
        let entry = function.new_block_before(place.block());
        let mut copier = Copier::new(function, &blocks, entry, place.block());
        copier.copy_blocks();
        put_in(entry, copier.block(tail).expect("it was copied"), place);
        destination.followers.iter().for_each(|&follower| copier.copy_before(follower, place));
        for this in uses {
            let copy = copier.value(this.user().operand(this.index()));
            function.set_operand(this.user(), this.index(), copy);
        }
    }
    let place = places[copied.len()];
    put_in(first, tail, place);
    moved.followers.iter().for_each(|&follower| edit::sink_before(function, follower, place));
    plan.unneeded.iter().for_each(|&follower| function.erase(follower));
}

/// The uses of the values in the blocks that the block of `place` dominates.
fn uses_below<'a>(cfg: &Cfg, values: impl Iterator<Item = &'a Inst>, place: Inst) -> Vec<Use> {
    let top = cfg.node_of(place).expect("the target is reachable");
    let is_below = |this: &Use| cfg.node(this.block()).is_some_and(|node| cfg.dominates(top, node));
    values.flat_map(|value| value.uses()).filter(is_below).collect()
}

/// A debug record that the region leaves behind would stand above its value.
fn end_debug_uses_outside(cfg: &Cfg, region: &Region, value: Inst) {
    for position in value.debug_use_positions() {
        if cfg.node_of(position).is_none_or(|node| !region.inside.contains(&node)) {
            cfg.function.redirect_debug_uses(position, *value, value.ty().poison());
        }
    }
}

/// Makes a block above the uses that runs only if the gate is open, and gives its end.
fn open_arm(function: Function, gate: Gate, uses: &[Use]) -> Inst {
    let (first, open) = (uses[0].user(), gate.is_open_if);
    // A select on poison is harmless, but a branch is not.
    let condition = Builder::before(function, first).freeze(gate.condition);
    let diamond = Diamond::open(function, first, condition, [open, !open]);
    function.copy_metadata(diamond.branch, first, "prof");
    for &this in uses {
        let (user, value) = (this.user(), this.user().operand(this.index()));
        // Only a select keeps the poison of its other side out of its result.
        let idle =
            if user.opcode() == Opcode::Select { value.ty().poison() } else { value.ty().zero() };
        let phi = diamond.join(function, [(open, value), (!open, idle)]);
        function.set_operand(user, Gate::condition_index(this), condition);
        function.set_operand(user, this.index(), *phi);
    }
    diamond.side(open).terminator()
}
