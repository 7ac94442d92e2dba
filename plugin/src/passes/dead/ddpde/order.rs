//! The order in which assignments are taken: from the end of the function backward.
//!
//! That alone gives the second-order effects, except round a loop, and for an occurrence that sinks
//! ahead of its turn with another. So a statement that leaves sends back those that it held up.

use dde_graph::Node;
use rustc_hash::FxHashMap;

use crate::analysis::cfg::Cfg;
use crate::llvm::{Inst, Value};

pub struct Order {
    /// The statements not yet taken, the next one last.
    ahead: Vec<Inst>,
    /// Statements to take again. They come first.
    again: Vec<Inst>,
    /// For a statement not yet taken, the assignments that it has blocked.
    waiting: FxHashMap<Inst, Vec<Inst>>,
}

impl Order {
    pub fn new(cfg: &Cfg, nodes: &[Node]) -> Self {
        // Nodes are numbered in reverse postorder, so each one is taken after its successors.
        Self {
            ahead: cfg.insts_in(nodes).collect(),
            again: Vec::new(),
            waiting: FxHashMap::default(),
        }
    }

    pub fn next(&mut self) -> Option<Inst> {
        std::iter::from_fn(|| self.again.pop().or_else(|| self.ahead.pop()))
            .find(|inst| !inst.is_erased())
    }

    pub fn take_again(&mut self, insts: impl IntoIterator<Item = Inst>) {
        self.again.extend(insts);
    }

    /// Notes that `blocker` stopped an assignment, in case it leaves when its turn comes.
    pub fn wait_for(&mut self, cfg: &Cfg, blocker: Inst, blocked: Inst) {
        if !blocker.is_erased() && !self.is_past(cfg, blocker) {
            self.waiting.entry(blocker).or_default().push(blocked);
        }
    }

    /// What had its turn while these statements, which are about to leave, still used or blocked it.
    pub fn held_up_by(&mut self, cfg: &Cfg, leaving: &[Inst]) -> Vec<Inst> {
        let inputs = leaving.iter().flat_map(|inst| inst.operands()).filter_map(Value::as_inst);
        let mut held_up: Vec<Inst> = inputs.filter(|&input| self.is_past(cfg, input)).collect();
        held_up.extend(leaving.iter().filter_map(|inst| self.waiting.remove(inst)).flatten());
        held_up
    }

    /// Whether the sweep has passed the statement's place. Only reachable code has one.
    fn is_past(&mut self, cfg: &Cfg, inst: Inst) -> bool {
        while self.ahead.pop_if(|next| next.is_erased()).is_some() {}
        let next = self.ahead.last().and_then(|&next| Some((cfg.node_of(next)?, next)));
        cfg.node_of(inst).is_some_and(|node| {
            next.is_none_or(|(at, next)| node > at || (node == at && next.comes_before(inst)))
        })
    }
}
