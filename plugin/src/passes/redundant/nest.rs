//! `dde-nest`: loop nesting by tail duplication, to enable scalar promotion. The rounds of a loop
//! that make no call become an inner loop of their own.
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
//! And if the way to the call is a guard that only the call changes, the test is unswitched: the outer
//! loop gets a copy of it, and the inner one, where it comes out as it did before, loses it.

use dde_graph::Node;

use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::analysis::loops::Loop;
use crate::analysis::walk::small_closure;
use crate::cost::reserved;
use crate::cost::tuning::nesting::{
    COPIED_PER_VARIABLE, LARGEST_FUNCTION, LARGEST_LOOP, MOST_CALL_SHARE, MOST_COPIED,
};
use crate::edit;
use crate::llvm::{Block, Function, FunctionTraits, Inst, Opcode, Value};
use crate::memory::Hazards;
use crate::memory::address::pointer_of;
use crate::memory::escape::Escapes;
use crate::memory::masks::needs_no_move;
use crate::memory::region::may_duplicate_block;
use crate::memory::store::Store;
use crate::pass::context::Context;
use crate::pass::entry::{Body, Entry, Pass, Promise};

pub const ENTRY: Entry = Entry {
    name: "dde-nest",
    about: "gives the rounds of a loop that make no call a loop of their own, for LICM",
    options: &[],
    variants: &[("", Promise::Nothing)],
    body: Body::Pass(Pass { budget: 200, allows_for: Hazards::empty(), run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    let mut headers = cx.function.loop_headers();
    headers.retain(|&header| is_promising(cx, header));
    if headers.is_empty()
        || !cx.may_add_branches()
        || cx.function.blocks().count() > LARGEST_FUNCTION.get()
    {
        return Ok(());
    }
    let Some(mut cfg) = Cfg::to_reshape(cx.function) else { return Ok(()) };
    for header in headers {
        let Some(rounds) = Rounds::of(&cfg, header) else { continue };
        let Some(tails) = rounds.tails(&cfg) else { continue };
        let is_guarded = rounds.has_settled_guard(&cfg);
        let count = rounds.variables(cx, &cfg)? + usize::from(is_guarded);
        let copied = || tails.iter().flat_map(|tail| &tail.blocks);
        let size = copied().flat_map(|block| block.insts()).filter(|it| !it.is_phi()).count();
        let text = || {
            format!(
                "parted this loop from its calls, so that {count} of its variables can stay in registers"
            )
        };
        if count > 0
            && size <= MOST_COPIED.get() + count * COPIED_PER_VARIABLE.get()
            && copied().all(|&block| may_duplicate_block(block))
            && !rounds.make_a_choice(&cfg)
            && rounds.calls_seldom(cx, &cfg)
            && cx.change("Nested", header.terminator(), text)
        {
            nest(&mut cfg, &rounds, &tails, is_guarded);
            reserved::forgo(cx.function, header);
            cfg.renew(&cx.budget)?;
        }
    }
    Ok(())
}

/// Whether the loop is small, and has a call: right after its header, or beside a store to one address.
fn is_promising(cx: &Context, header: Block) -> bool {
    let (function, blocks) = (cx.function, cx.function.loop_blocks(header));
    if blocks.len() > LARGEST_LOOP.get() || makes_call(function, header) {
        return false;
    }
    let (calls, others): (Vec<Block>, Vec<Block>) =
        blocks.iter().partition(|&&block| makes_call(function, block));
    let stores =
        others.into_iter().flat_map(Block::insts).filter(|it| it.opcode() == Opcode::Store);
    let mut bases = stores.map(|store| function.base_and_offset(store.operand(1)).0.as_inst());
    let is_guarded = header.successors().any(|next| calls.contains(&next));
    is_guarded
        || (!calls.is_empty()
            && bases.any(|base| base.is_none_or(|base| !blocks.contains(&base.block()))))
}

fn nest(cfg: &mut Cfg, rounds: &Rounds, tails: &[Tail], is_guarded: bool) {
    let (function, header) = (cfg.function, cfg.block(rounds.body.header()));
    let plain: Vec<Block> = rounds.plain.iter().map(|&node| cfg.block(node)).collect();
    let node = |cfg: &Cfg, block: Block| cfg.node(block).expect("the loop stays reachable");
    // The last first, so that no copy leads through a later call back into the plain blocks.
    for tail in tails.iter().rev() {
        let from = edit::join_edges(function, &tail.from, tail.blocks[0]);
        *cfg = Cfg::new(function);
        let nodes: Vec<Node> = tail.blocks.iter().map(|&block| node(cfg, block)).collect();
        edit::duplicate(cfg, &nodes, node(cfg, from));
    }
    let preds = cfg.preds(node(cfg, header)).iter().map(|&it| cfg.block(it));
    let others: Vec<Block> = preds.filter(|it| !plain.contains(it)).collect();
    let outer = edit::join_edges(function, &others, header);
    if is_guarded {
        let side =
            header.successors().find(|next| plain.contains(next)).expect("a plain round goes on");
        edit::copy_for_edge(function, outer, header);
        let test = header.terminator().operand(0).as_inst().expect("it is computed");
        edit::fold_branch(function, header, side);
        edit::erase_if_dead(function, test);
    }
}

/// A loop of which some rounds make a call.
struct Rounds {
    body: Loop,
    /// The nodes of the rounds that make none, in order.
    plain: Vec<Node>,
}

/// The plain blocks from one that calls lead to, down to the end of the round.
struct Tail {
    from: Vec<Block>,
    blocks: Vec<Block>,
}

fn makes_call(function: Function, block: Block) -> bool {
    block.insts().any(|inst| match inst.opcode() {
        Opcode::Call => inst.may_write() && function.is_lowered_to_call(inst),
        opcode => matches!(opcode, Opcode::Invoke | Opcode::Unknown),
    })
}

impl Rounds {
    fn of(cfg: &Cfg, header: Block) -> Option<Self> {
        let header = cfg.node(header).filter(|&node| cfg.loop_header(node) == Some(node))?;
        let body = Loop::at(cfg, header);
        let is_free = |node| body.contains(node) && !makes_call(cfg.function, cfg.block(node));
        let entered = cfg.closure([header], |node| cfg.succs(node), is_free);
        let latches = cfg.preds(header).iter().copied();
        let returning = cfg.closure(latches, |node| cfg.preds(node), |node| entered.contains(node));
        let plain = body.nodes.iter().copied().filter(|&node| returning.contains(node)).collect();
        let this = Self { body, plain };

        // An inner loop must lie wholly inside the plain nodes, or outside.
        let is_orderly = |&from: &Node| {
            let is_inner = |&&to: &&Node| to <= from && to != header && this.body.contains(to);
            let mut inner_headers = cfg.succs(from).iter().filter(is_inner);
            inner_headers
                .all(|&to| cfg.dominates(to, from) && this.is_plain(to) == this.is_plain(from))
        };
        (this.is_plain(header)
            && this.plain.len() < this.body.nodes.len()
            && this.body.nodes.iter().all(is_orderly)
            && cfg.preds(header).iter().all(|&pred| can_redirect(cfg.block(pred))))
        .then_some(this)
    }

    fn is_plain(&self, node: Node) -> bool {
        self.plain.binary_search(&node).is_ok()
    }

    /// In the order of their first blocks. `None` if one holds a loop, or cannot be entered.
    fn tails(&self, cfg: &Cfg) -> Option<Vec<Tail>> {
        let mut tails = Vec::new();
        for &join in &self.plain[1..] {
            let calls = cfg.preds(join).iter().filter(|&&pred| !self.is_plain(pred));
            let from: Vec<Block> = calls.map(|&pred| cfg.block(pred)).collect();
            if from.is_empty() {
                continue;
            }
            from.iter().all(|&block| can_redirect(block)).then_some(())?;
            let is_later = |node| node != self.body.header() && self.is_plain(node);
            let reached = cfg.closure([join], |node| cfg.succs(node), is_later);
            let nodes = || self.plain.iter().copied().filter(|&node| reached.contains(node));
            let goes_on = |from| cfg.succs(from).iter().all(|&to| to > from || !is_later(to));
            nodes().all(goes_on).then_some(())?;
            tails.push(Tail { from, blocks: nodes().map(|node| cfg.block(node)).collect() });
        }
        Some(tails)
    }

    /// How many locations every round writes before it can leave the plain nodes, and nothing else in
    /// those may touch. LICM can promote these.
    fn variables(&self, cx: &Context, cfg: &Cfg) -> Budgeted<usize> {
        let (escapes, mut count) = (Escapes::default(), 0);
        let leaves = |&&node: &&Node| cfg.succs(node).iter().any(|&next| !self.is_plain(next));
        let comes_first =
            |&&node: &&Node| self.plain.iter().filter(leaves).all(|&it| cfg.dominates(node, it));
        let insts = self.plain.iter().filter(comes_first).flat_map(|&node| cfg.block(node).insts());
        for store in insts.filter(|inst| inst.opcode() == Opcode::Store) {
            count += usize::from(self.is_variable(cx, cfg, &escapes, store)?);
        }
        Ok(count)
    }

    /// Whether the header goes to a call by a variable that the plain rounds leave as it is.
    fn has_settled_guard(&self, cfg: &Cfg) -> bool {
        let header = self.body.header();
        let inputs = |value: Value| {
            let phi = value.as_inst().filter(|it| it.is_phi() && self.body.defines(cfg, value))?;
            let is_plain = |from| cfg.node(from).is_some_and(|node| self.is_plain(node));
            Some(Vec::from_iter(phi.incoming().filter(|it| is_plain(it.1)).map(|it| it.0)))
        };
        let is_in_header =
            |it: &&Value| it.as_inst().is_some_and(|it| it.block() == cfg.block(header));
        let is_settled = |value: Value| {
            let phis = small_closure(&[value], self.plain.len(), inputs);
            !self.body.defines(cfg, value)
                || phis.is_some_and(|it| it.iter().filter(is_in_header).count() == 1)
        };
        let (block, branch) = (cfg.block(header), cfg.block(header).terminator());
        let is_settled_test = |test: Inst| match self.body.defines(cfg, *test) {
            true => {
                matches!(test.opcode(), Opcode::ICmp | Opcode::Trunc)
                    && test.operands().all(is_settled)
            }
            false => true,
        };
        branch.opcode() == Opcode::Br
            && cfg
                .succs(header)
                .iter()
                .any(|&next| self.body.contains(next) && !self.is_plain(next))
            && branch.operand(0).as_inst().is_some_and(is_settled_test)
            && block.insts().filter(|it| !it.is_phi()).count() <= MOST_COPIED.get()
            && may_duplicate_block(block)
    }

    fn is_variable(
        &self,
        cx: &Context,
        cfg: &Cfg,
        escapes: &Escapes,
        inst: Inst,
    ) -> Budgeted<bool> {
        if self.body.defines(cfg, cx.function.base_and_offset(inst.operand(1)).0) {
            return Ok(false);
        }
        let Some(store) = Store::new(cx.memory, cfg, escapes, inst, &cx.budget)? else {
            return Ok(false);
        };
        let is_own = |it: &Inst| {
            matches!(it.opcode(), Opcode::Load | Opcode::Store) && store.is_at(pointer_of(*it))
        };
        for other in cfg.insts_in(&self.plain).filter(|other| !is_own(other)) {
            if store.event(other, &cx.budget)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether they hold what may become a conditional move. With its variables in registers, the back
    /// end might find it on the critical path, and branch on what the source did not.
    fn make_a_choice(&self, cfg: &Cfg) -> bool {
        !cfg.insts_in(&self.plain).all(|inst| needs_no_move(cfg.function, inst))
    }

    /// Without a profile it takes calls to be rare. If they are not, the round has the loads and stores
    /// that it had.
    fn calls_seldom(&self, cx: &Context, cfg: &Cfg) -> bool {
        let edges =
            self.plain.iter().flat_map(|&from| cfg.succs(from).iter().map(move |&to| (from, to)));
        let to_calls = edges.filter(|&(_, to)| self.body.contains(to) && !self.is_plain(to));
        !cx.traits.contains(FunctionTraits::PROFILED)
            || to_calls.map(|(from, to)| cfg.edge_frequency(from, to)).sum::<f64>()
                < MOST_CALL_SHARE.get() * cfg.frequency(self.body.header())
    }
}

fn can_redirect(block: Block) -> bool {
    matches!(block.terminator().opcode(), Opcode::Br | Opcode::Switch | Opcode::Invoke)
}
