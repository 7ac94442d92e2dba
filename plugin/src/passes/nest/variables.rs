//! What LICM will keep in registers, once the plain rounds are a loop.

use dde_graph::Node;

use super::rounds::Rounds;
use crate::llvm::{Block, Inst, Opcode};
use crate::memory::address::pointer_of;
use crate::memory::escape::Escapes;
use crate::memory::store::Store;
use crate::passes::context::Context;
use crate::view::budget::Budgeted;
use crate::view::cfg::Cfg;

pub struct Variables {
    /// The locations that every plain round writes, and nothing else in one may touch.
    pub count: usize,
    /// The blocks to rotate to the end of the round, so that most of those writes come before any exit.
    pub lead: Vec<Block>,
}

impl Variables {
    pub fn of(cx: &Context, cfg: &Cfg, rounds: &Rounds) -> Budgeted<Option<Self>> {
        let (header, escapes) = (rounds.body.header(), Escapes::default());
        let latches = || cfg.preds(header).iter().filter(|&&pred| rounds.is_plain(pred));
        let leaves = |node: Node| cfg.succs(node).iter().any(|&next| !rounds.is_plain(next));

        // The stretches of a round between its exits: the first node of each, and its variables.
        let (mut stretches, mut has_left) = (vec![(header, 0)], false);
        for &node in &rounds.plain {
            if latches().all(|&latch| cfg.dominates(node, latch)) {
                stretches.extend(std::mem::take(&mut has_left).then_some((node, 0)));
                for inst in cfg.block(node).insts().filter(|it| it.opcode() == Opcode::Store) {
                    let (_, count) = stretches.last_mut().expect("the header begins one");
                    *count += usize::from(is_variable(cx, cfg, rounds, &escapes, inst)?);
                }
            }
            has_left |= leaves(node);
        }
        let rotated = |&(first, count): &(Node, usize)| {
            Some(Self { count, lead: rounds.acyclic(cfg, |node| !cfg.dominates(first, node))? })
        };
        // Of equal ones the first, which needs the shortest lead.
        let choices = stretches.iter().rev().filter(|stretch| stretch.1 > 0).filter_map(rotated);
        Ok(choices.max_by_key(|choice| choice.count))
    }
}

fn is_variable(
    cx: &Context,
    cfg: &Cfg,
    rounds: &Rounds,
    escapes: &Escapes,
    inst: Inst,
) -> Budgeted<bool> {
    if rounds.body.defines(cfg, cx.function.base_and_offset(inst.operand(1)).0) {
        return Ok(false);
    }
    let Some(store) = Store::new(cx.memory, cfg, escapes, inst, &cx.budget)? else {
        return Ok(false);
    };
    let is_own = |it: &Inst| {
        matches!(it.opcode(), Opcode::Load | Opcode::Store) && store.is_at(pointer_of(*it))
    };
    let insts = rounds.plain.iter().flat_map(|&node| cfg.block(node).insts());
    for other in insts.filter(|other| !is_own(other)) {
        if store.event(other, &cx.budget)?.is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}
