//! `dde-nest`: makes the rounds of a loop that make no call into an inner loop of their own.
//!
//! A rare call keeps in memory whatever it might see. So each path through a call gets its own copy of
//! the rest of the round, and goes back to a new header above the old one:
//!
//! ```text
//!   do { s->n++; if (rare) call(); } while (more);
//!
//!   outer: do { s->n++; if (rare) { call(); if (more) goto outer; else break; } } while (more);
//! ```
//!
//! Nothing moves, and no path changes. LLVM's LICM then keeps the variables of the inner loop in
//! registers: it loads them at the new header and stores them at the exits, one of which is the call.

use dde_graph::Node;

use super::context::Context;
use super::info::{Body, Entry, Pass, Promise};
use crate::cost::tuning::nesting::{LARGEST_FUNCTION, LARGEST_LOOP, LARGEST_TAIL, MOST_CALL_SHARE};
use crate::edit;
use crate::llvm::{Block, FunctionTraits, Inst, Opcode};
use crate::memory::address::pointer_of;
use crate::memory::escape::Escapes;
use crate::memory::store::Store;
use crate::memory::{self, Hazards};
use crate::view::budget::Budgeted;
use crate::view::cfg::Cfg;
use crate::view::loops::Loop;

pub const ENTRY: Entry = Entry {
    name: "dde-nest",
    about: "gives the rounds of a loop that make no call a loop of their own, for LICM",
    options: &[],
    variants: &[("", Promise::Nothing)],
    body: Body::Pass(Pass {
        remarks_as: c"dde-nest",
        budget: 200,
        allows_for: Hazards::empty(),
        run,
    }),
};

fn run(cx: &Context) -> Budgeted<()> {
    let mut cfg = Cfg::new(cx.function);
    if !cx.may_add_branches() || cfg.len() > LARGEST_FUNCTION {
        return Ok(());
    }
    for header in
        Loop::headers(&cfg).into_iter().map(|node| cfg.block(node)).collect::<Vec<Block>>()
    {
        let Some(rounds) = Rounds::of(cx, &cfg, header) else { continue };
        let Some(tails) = rounds.tails(&cfg) else { continue };
        let variables = rounds.variables(cx, &cfg)?;
        let text = || {
            format!(
                "parted this loop from its calls, so that {variables} of its variables can stay in registers"
            )
        };
        if variables > 0
            && rounds.calls_seldom(cx, &cfg)
            && cx.change("Nested", header.terminator(), text)
        {
            rounds.nest(&mut cfg, &tails);
            cfg.renew(&cx.budget)?;
        }
    }
    Ok(())
}

/// An innermost loop, of which some rounds make a call.
struct Rounds {
    body: Loop,
    /// The nodes of the rounds that make none.
    plain: Vec<Node>,
}

/// The plain nodes from one that a call leads to, down to the end of the round.
struct Tail {
    from: Block,
    blocks: Vec<Block>,
}

impl Rounds {
    fn of(cx: &Context, cfg: &Cfg, header: Block) -> Option<Self> {
        let calls = |node: Node| {
            cfg.block(node)
                .insts()
                .any(|inst| cx.function.is_lowered_to_call(inst) && inst.may_write())
        };
        let header = cfg.node(header).filter(|&node| !calls(node))?;
        let body = Loop::at(cfg, header);
        let goes_forward = |&node: &Node| {
            cfg.succs(node).iter().all(|&it| it > node || it == header || !body.contains(it))
        };
        (body.nodes.len() <= LARGEST_LOOP && body.nodes.iter().all(goes_forward)).then_some(())?;

        let mut plain = vec![header];
        for &node in &body.nodes[1..] {
            plain.extend(
                (cfg.preds(node).iter().any(|it| plain.contains(it)) && !calls(node))
                    .then_some(node),
            );
        }
        for index in (0..plain.len()).rev() {
            if !cfg.succs(plain[index]).iter().any(|next| plain.contains(next)) {
                plain.remove(index);
            }
        }
        let can_redirect = |&pred: &Node| {
            matches!(cfg.block(pred).terminator().opcode(), Opcode::Br | Opcode::Switch)
        };
        (!plain.is_empty()
            && plain.len() < body.nodes.len()
            && cfg.preds(header).iter().all(can_redirect))
        .then_some(Self { body, plain })
    }

    /// `None` if they are too large, or may not be copied.
    fn tails(&self, cfg: &Cfg) -> Option<Vec<Tail>> {
        let (mut tails, mut size) = (Vec::new(), 0);
        for &from in self.body.nodes.iter().filter(|node| !self.plain.contains(node)) {
            for &join in cfg.succs(from).iter().filter(|it| self.plain[1..].contains(it)) {
                let mut nodes = vec![join];
                for &node in self.body.nodes.iter().filter(|&&node| node > join) {
                    nodes.extend(
                        cfg.preds(node).iter().any(|it| nodes.contains(it)).then_some(node),
                    );
                }
                let blocks: Vec<Block> = nodes.iter().map(|&node| cfg.block(node)).collect();
                let insts =
                    || blocks.iter().flat_map(|block| block.insts()).filter(|it| !it.is_phi());
                size += insts().count();
                let may_copy = nodes.iter().all(|node| self.plain.contains(node))
                    && insts().all(memory::may_duplicate)
                    && cfg.block(from).terminator().opcode() != Opcode::Switch
                    && edit::can_insert_on_edge(cfg, from, join);
                (may_copy && size <= LARGEST_TAIL).then_some(())?;
                tails.push(Tail { from: cfg.block(from), blocks });
            }
        }
        Some(tails)
    }

    /// How many locations every round writes before it can leave the plain nodes, and
    /// nothing else in those may touch. LICM can promote these.
    fn variables(&self, cx: &Context, cfg: &Cfg) -> Budgeted<usize> {
        let (function, escapes) = (cx.function, Escapes::default());
        let insts = || self.plain.iter().flat_map(|&node| cfg.block(node).insts());
        let leaves = |&&node: &&Node| cfg.succs(node).iter().any(|next| !self.plain.contains(next));
        let comes_first = |inst: Inst| {
            cfg.node_of(inst).is_some_and(|home| {
                self.plain.iter().filter(leaves).all(|&it| cfg.dominates(home, it))
            })
        };
        let mut count = 0;
        for inst in insts().filter(|inst| inst.opcode() == Opcode::Store) {
            if self.body.defines(cfg, function.base_and_offset(inst.operand(1)).0)
                || !comes_first(inst)
            {
                continue;
            }
            let Some(store) = Store::new(cx.memory, cfg, &escapes, inst, &cx.budget)? else {
                continue;
            };
            let is_own = |it: &Inst| {
                matches!(it.opcode(), Opcode::Load | Opcode::Store) && store.is_at(pointer_of(*it))
            };
            let mut is_variable = true;
            for other in insts().filter(|other| !is_own(other)) {
                is_variable = is_variable && store.event(other, &cx.budget)?.is_none();
            }
            count += usize::from(is_variable);
        }
        Ok(count)
    }

    /// Without a profile it takes calls to be rare. If they are not, the round has the loads and stores
    /// that it had.
    fn calls_seldom(&self, cx: &Context, cfg: &Cfg) -> bool {
        let edges =
            self.plain.iter().flat_map(|&from| cfg.succs(from).iter().map(move |&to| (from, to)));
        let to_calls = edges.filter(|(_, to)| self.body.contains(*to) && !self.plain.contains(to));
        !cx.traits.contains(FunctionTraits::PROFILED)
            || to_calls.map(|(from, to)| cfg.edge_frequency(from, to)).sum::<f64>()
                < MOST_CALL_SHARE * cfg.frequency(self.body.header())
    }

    fn nest(&self, cfg: &mut Cfg, tails: &[Tail]) {
        let (function, header) = (cfg.function, cfg.block(self.body.header()));
        let plain: Vec<Block> = self.plain.iter().map(|&node| cfg.block(node)).collect();
        for tail in tails {
            let node = |block: Block| cfg.node(block).expect("the loop stays reachable");
            let (from, nodes) =
                (node(tail.from), Vec::from_iter(tail.blocks.iter().copied().map(node)));
            edit::duplicate(cfg, &nodes, from);
        }
        let preds = cfg.preds(cfg.node(header).expect("the loop stays reachable")).iter();
        let others: Vec<Block> =
            preds.map(|&it| cfg.block(it)).filter(|it| !plain.contains(it)).collect();
        edit::join_edges(function, &others, header);
    }
}
