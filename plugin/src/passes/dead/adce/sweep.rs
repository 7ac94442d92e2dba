//! Sweeping: dead instructions go, and a dead branch jumps to its nearest live post-dominator.
//!
//! No live node lies between the two, or it would depend on the branch. So the jump skips only dead
//! code, and whatever the target uses was defined before the branch.
//!
//! The sweep counts as one change, because half of it is not sound: a dead load that stayed would
//! miss the dead store that went.

use cranelift_entity::{EntitySet, SecondaryMap};
use dde_graph::Node;

use super::control::{self, Control};
use super::mark::Live;
use crate::analysis::cfg::Cfg;
use crate::edit;
use crate::llvm::Inst;
use crate::memory::Mobility;
use crate::pass::context::{Context, describe};

/// Erases the blocks that the entry does not reach. False if the user's limit forbids it.
pub fn unreachable_blocks(cx: &Context, cfg: &Cfg) -> bool {
    let dead = cfg.unreachable_blocks();
    let Some(first) = dead.first() else { return true };
    let text = || format!("removed {}", counted(dead.len(), "unreachable block", "s"));
    let is_allowed = cx.change("Unreachable", first.terminator(), text);
    if is_allowed {
        cx.function.erase_blocks(&dead);
    }
    is_allowed
}

/// False if the user's limit forbids the sweep.
pub fn dead_code(cx: &Context, cfg: &Cfg, control: &Control, live: &Live) -> bool {
    let dead = cfg.insts().filter(|&inst| !live.contains(inst) && !control::is_jump(inst));
    let (branches, values): (Vec<Inst>, Vec<Inst>) = dead.partition(|inst| inst.is_terminator());

    let write = values.iter().find(|&&inst| cx.memory.mobility(inst) == Mobility::Writer);
    let Some(&first) = write.or(branches.first()).or(values.first()) else { return true };
    let text = || {
        let kinds =
            [(values.len(), "dead instruction", "s"), (branches.len(), "dead branch", "es")];
        let found = kinds.into_iter().filter(|kind| kind.0 > 0);
        let what: Vec<_> =
            found.map(|(count, noun, plural)| counted(count, noun, plural)).collect();
        let what = what.join(" and ");
        match write {
            Some(&write) => format!("removed {what}: nothing needs this {}", describe(write)),
            None => format!("removed {what}"),
        }
    };
    if !cx.change(if write.is_some() { "DeadWrite" } else { "DeadCode" }, first, text) {
        return false;
    }

    // Users go before their operands, so that debug records can be salvaged along a chain.
    values.iter().rev().for_each(|&inst| cx.function.erase(inst));
    if !branches.is_empty() {
        bypass_dead_branches(cfg, control, live);
    }
    true
}

fn counted(count: usize, noun: &str, plural: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { plural })
}

fn bypass_dead_branches(cfg: &Cfg, control: &Control, live: &Live) {
    let mut nearest_live: SecondaryMap<Node, Option<Node>> = SecondaryMap::new();
    for &node in control.post_dominators.top_down() {
        let parent = control.post_dominators.parent(node);
        nearest_live[node] =
            parent.and_then(|p| if live.contains_node(p) { Some(p) } else { nearest_live[p] });
    }

    let function = cfg.function;
    let mut reached = EntitySet::with_capacity(cfg.len());
    let mut worklist = vec![cfg.entry()];
    while let Some(node) = worklist.pop() {
        if !reached.insert(node) {
            continue;
        }
        let block = cfg.block(node);
        if live.contains(block.terminator()) || control::is_jump(block.terminator()) {
            worklist.extend(cfg.succs(node));
            continue;
        }
        let (target, phi_values) =
            control.destination(nearest_live[node].expect("every exit is live"));
        for &succ in cfg.succs(node) {
            function.remove_incoming(cfg.block(succ), block, 0);
        }
        function.end_with_jump(block, cfg.block(target));
        for &(phi, value) in phi_values.iter().filter(|(phi, _)| live.contains(*phi)) {
            function.add_incoming(phi, value, block);
        }
        worklist.push(target);
    }
    edit::erase_cut_off(cfg);
}
