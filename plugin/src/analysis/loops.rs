//! Natural loops, as sets of nodes, and their induction variables.

use dde_graph::Node;

use super::cfg::Cfg;
use crate::llvm::{Block, Function, Inst, Opcode, Value};

pub struct Loop {
    /// In reverse postorder, so the header comes first.
    pub nodes: Vec<Node>,
}

impl Loop {
    /// The headers of the function's natural loops, in reverse postorder.
    pub fn headers(cfg: &Cfg) -> Vec<Node> {
        let mut headers: Vec<Node> = cfg.retreating_edges().map(|(_, to)| to).collect();
        headers.sort_unstable();
        headers.dedup();
        headers.retain(|&node| cfg.loop_header(node) == Some(node));
        headers
    }

    pub fn at(cfg: &Cfg, header: Node) -> Self {
        let blocks = cfg.function.loop_blocks(cfg.block(header));
        let mut nodes: Vec<Node> = blocks.into_iter().filter_map(|block| cfg.node(block)).collect();
        nodes.sort_unstable();
        Self { nodes }
    }

    pub fn header(&self) -> Node {
        self.nodes[0]
    }

    pub fn contains(&self, node: Node) -> bool {
        self.nodes.binary_search(&node).is_ok()
    }

    pub fn defines(&self, cfg: &Cfg, value: Value) -> bool {
        value.as_inst().and_then(|inst| cfg.node_of(inst)).is_some_and(|node| self.contains(node))
    }

    pub fn insts(&self, cfg: &Cfg) -> impl Iterator<Item = Inst> {
        cfg.insts_in(&self.nodes)
    }

    /// The node outside that leads in, if there is only one.
    pub fn predecessor(&self, cfg: &Cfg) -> Option<Node> {
        let mut outside = cfg.preds(self.header()).iter().filter(|&&pred| !self.contains(pred));
        outside.next().copied().filter(|_| outside.next().is_none())
    }

    pub fn exits(&self, cfg: &Cfg) -> impl Iterator<Item = (Node, Node)> {
        let edges =
            self.nodes.iter().flat_map(|&from| cfg.succs(from).iter().map(move |&to| (from, to)));
        edges.filter(|&(_, to)| !self.contains(to))
    }
}

/// A phi of a loop's header that every way round the loop gives the result of one instruction.
#[derive(Clone, Copy)]
pub struct Induction {
    pub phi: Inst,
    pub start: Value,
    pub step: Inst,
}

impl Induction {
    /// `entry` is the only block outside the loop that leads in.
    pub fn of(phi: Inst, entry: Block) -> Option<Self> {
        let mut others = phi.incoming().filter(|it| it.1 != entry).map(|it| it.0);
        let step = others.next()?.as_inst().filter(|step| others.all(|it| it == **step))?;
        Some(Self { phi, start: phi.incoming_from(entry)?, step })
    }

    /// The constant that the step adds to an integer.
    pub fn increment(self) -> Option<i64> {
        let adds = self.step.opcode() == Opcode::Add && self.step.operand(0) == *self.phi;
        adds.then(|| self.step.operand(1).as_int())?
    }
}

/// The view from [`Cfg::to_reshape`], unless there are no `headers`. It puts those in reverse postorder.
pub fn to_reshape(function: Function, headers: &mut [Block]) -> Option<Cfg> {
    let cfg = headers.first().and_then(|_| Cfg::to_reshape(function))?;
    headers.sort_by_key(|&header| cfg.node(header));
    Some(cfg)
}
