//! The rounds of a loop that make no call, and what they would gain as a loop of their own.

use dde_graph::Node;

use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::analysis::loops::Loop;
use crate::analysis::walk::small_closure;
use crate::cost::tuning::nesting::{MOST_CALL_SHARE, MOST_COPIED};
use crate::llvm::{Block, Function, FunctionTraits, Inst, Opcode, Value};
use crate::memory::address::pointer_of;
use crate::memory::escape::Escapes;
use crate::memory::masks::may_become_move;
use crate::memory::store::Store;
use crate::pass::context::Context;

/// A loop of which some rounds make a call.
pub struct Rounds {
    pub body: Loop,
    /// The nodes of the rounds that make none, in order.
    pub plain: Vec<Node>,
}

/// The plain blocks from one that calls lead to, down to the end of the round.
pub struct Tail {
    pub from: Vec<Block>,
    pub blocks: Vec<Block>,
}

#[derive(Clone, Copy)]
pub struct Guard {
    pub test: Inst,
    /// The atomic load that it tests, if it guards a one-time initialisation.
    pub flag: Option<Inst>,
}

pub fn makes_call(function: Function, block: Block) -> bool {
    block.insts().any(|inst| match inst.opcode() {
        Opcode::Call => inst.may_write() && function.is_lowered_to_call(inst),
        opcode => matches!(opcode, Opcode::Invoke | Opcode::Unknown),
    })
}

impl Rounds {
    pub fn of(cfg: &Cfg, header: Block) -> Option<Self> {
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
    pub fn tails(&self, cfg: &Cfg) -> Option<Vec<Tail>> {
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

    /// The addresses that every round writes before it can leave the plain nodes, and nothing else in
    /// those may touch. LICM can promote these.
    pub fn variables(&self, cx: &Context, cfg: &Cfg) -> Budgeted<Vec<Value>> {
        let (escapes, mut found) = (Escapes::default(), Vec::new());
        let leaves = |&&node: &&Node| cfg.succs(node).iter().any(|&next| !self.is_plain(next));
        let comes_first =
            |&&node: &&Node| self.plain.iter().filter(leaves).all(|&it| cfg.dominates(node, it));
        let insts = self.plain.iter().filter(comes_first).flat_map(|&node| cfg.block(node).insts());
        for store in insts.filter(|inst| inst.opcode() == Opcode::Store) {
            found.extend(self.is_variable(cx, cfg, &escapes, store)?.then(|| store.operand(1)));
        }
        Ok(found)
    }

    /// Whether the value comes from outside, or is a variable that the plain rounds leave as it is.
    fn is_settled(&self, cfg: &Cfg, value: Value) -> bool {
        let inputs = |value: Value| {
            let phi = value.as_inst().filter(|it| it.is_phi() && self.body.defines(cfg, value))?;
            let is_plain = |from| cfg.node(from).is_some_and(|node| self.is_plain(node));
            Some(Vec::from_iter(phi.incoming().filter(|it| is_plain(it.1)).map(|it| it.0)))
        };
        let is_in_header = |it: &&Value| {
            it.as_inst().is_some_and(|it| it.block() == cfg.block(self.body.header()))
        };
        !self.body.defines(cfg, value)
            || small_closure(&[value], self.plain.len(), inputs)
                .is_some_and(|phis| phis.iter().filter(is_in_header).count() == 1)
    }

    /// The test by which the header goes to a call, if it comes out the same after a plain round.
    pub fn settled_guard(&self, cx: &Context, cfg: &Cfg) -> Option<Guard> {
        let header = self.body.header();
        let (block, branch) = (cfg.block(header), cfg.block(header).terminator());
        let &call =
            cfg.succs(header).iter().find(|&&it| self.body.contains(it) && !self.is_plain(it))?;
        let test = branch.condition().filter(|_| branch.opcode() == Opcode::Br)?.as_inst()?;
        let is_flag = |load: &Inst| {
            load.block() == block
                && load.has_one_use()
                && test.has_one_use()
                && load.operands().all(|it| !self.body.defines(cfg, it))
                && cx.memory.is_settled_flag(*load, cfg.block(call), cfg.insts_in(&self.plain))
        };
        let is_own = self.body.defines(cfg, *test);
        let flag =
            test.operands().next().and_then(Value::as_inst).filter(|it| is_own && is_flag(it));
        let is_settled =
            |it: Value| flag.is_some_and(|flag| *flag == it) || self.is_settled(cfg, it);
        ((!is_own
            || matches!(test.opcode(), Opcode::ICmp | Opcode::Trunc)
                && test.operands().all(is_settled))
            && block.insts().filter(|it| !it.is_phi()).count() <= MOST_COPIED.get())
        .then_some(Guard { test, flag })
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
    pub fn make_a_choice(&self, cfg: &Cfg) -> bool {
        cfg.insts_in(&self.plain).any(|inst| may_become_move(cfg.function, inst))
    }

    /// Without a profile it takes calls to be rare. If they are not, the round has the loads and stores
    /// that it had.
    pub fn calls_seldom(&self, cx: &Context, cfg: &Cfg) -> bool {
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
