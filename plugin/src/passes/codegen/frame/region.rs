//! The fast part: the blocks that lie on a path from the entry to a return that needs no frame.

use cranelift_entity::{EntitySet, SecondaryMap};
use dde_graph::Node;

use super::convention::Convention;
use super::legality::{is_in_frame, is_jump, may_precede_frame};
use super::live::Live;
use crate::analysis::cfg::Cfg;
use crate::cost::tuning::frame::LARGEST_FAST_PART;
use crate::llvm::{Block, Function, Inst, Opcode};
use crate::passes::codegen::lowering::is_call;

/// How often the chance of a path is followed round the fast part's loops.
const ROUNDS: usize = 32;

pub struct Region<'a> {
    pub cfg: &'a Cfg,
    pub convention: Convention,
    /// In reverse postorder.
    pub nodes: Vec<Node>,
    pub is_fast: EntitySet<Node>,
    /// The likeliest first.
    pub exits: Vec<Exit>,
}

/// A slow node that fast ones lead to.
#[derive(Clone, Copy)]
pub struct Exit {
    pub to: Node,
    /// The share of the function's calls that leave the fast part here.
    pub share: f64,
}

/// A quick test that most functions fail.
pub fn may_start_fast(function: Function) -> bool {
    let entry = function.entry();
    entry.successors().next().is_some()
        && entry.insts().all(|inst| !is_call(function, inst) && may_precede_frame(inst))
}

/// Whether there is a fast part and a slow one, as far as can be told without liveness.
pub fn may_split(cfg: &Cfg, convention: Convention) -> bool {
    let fast = fast_nodes(cfg, convention, None);
    let size = |node| cfg.block(node).insts().count();
    fast.contains(cfg.entry())
        && (cfg.nodes().any(|node| !fast.contains(node))
            || cfg.has_cycle() && cfg.nodes().map(size).sum::<usize>() > 2 * convention.scratch)
}

impl<'a> Region<'a> {
    pub fn new(cfg: &'a Cfg, convention: Convention, live: &Live) -> Option<Self> {
        let is_fast = fast_nodes(cfg, convention, Some(live));
        let nodes: Vec<Node> = cfg.nodes().filter(|&node| is_fast.contains(node)).collect();
        let mut this = Self { cfg, convention, nodes, is_fast, exits: Vec::new() };
        this.exits = this.find_exits();
        this.has_slow_code().then_some(this)
    }

    /// A copy that only comes to `unreachable` would be empty. It would then have the address of the next
    /// function, and hide that one from the unwinder.
    fn has_slow_code(&self) -> bool {
        let (cfg, slow) = (self.cfg, self.after_exits());
        let nodes = cfg.nodes().filter(|&node| slow.contains(node));
        let mut insts = nodes.flat_map(|node| cfg.block(node).insts());
        insts.any(|inst| inst.opcode() == Opcode::Ret || is_call(cfg.function, inst))
    }

    pub fn insts(&self) -> impl Iterator<Item = Inst> {
        self.nodes.iter().flat_map(|&node| self.cfg.block(node).insts())
    }

    /// The share of the function's calls that leave the fast part.
    pub fn slow_share(&self) -> f64 {
        self.exits.iter().map(|exit| exit.share).sum()
    }

    /// The fast nodes that may run before an exit is taken.
    pub fn before_exits(&self) -> EntitySet<Node> {
        let last = self.exits.iter().flat_map(|exit| self.cfg.preds(exit.to)).copied();
        self.cfg.closure(last, |node| self.cfg.preds(node), |node| self.is_fast.contains(node))
    }

    /// The nodes that may run after an exit is taken.
    pub fn after_exits(&self) -> EntitySet<Node> {
        self.cfg.closure(
            self.exits.iter().map(|exit| exit.to),
            |node| self.cfg.succs(node),
            |_| true,
        )
    }

    /// Lets one call flow from the entry along the edges, and sees where it ends up.
    fn find_exits(&self) -> Vec<Exit> {
        let cfg = self.cfg;
        let mut edges: Vec<(Node, Vec<(Node, f64)>)> = Vec::new();
        for &node in &self.nodes {
            let block = cfg.block(node);
            let odds = (0..).zip(block.successors()).filter_map(|(index, next)| {
                Some((cfg.node(next)?, cfg.function.successor_probability(block, index)))
            });
            edges.extend(Some((node, odds.collect())).filter(|_| !cfg.succs(node).is_empty()));
        }
        let mut arrived: SecondaryMap<Node, f64> = SecondaryMap::new();
        arrived[cfg.entry()] = 1.0;
        for (from, odds) in (0..ROUNDS).flat_map(|_| &edges) {
            let share = std::mem::take(&mut arrived[*from]);
            odds.iter().for_each(|&(to, chance)| arrived[to] += share * chance);
        }
        let ended = 1.0 - edges.iter().map(|&(node, _)| arrived[node]).sum::<f64>();
        let is_exit = |&node: &Node| {
            !self.is_fast.contains(node)
                && cfg.preds(node).iter().any(|&it| self.is_fast.contains(it))
        };
        let exit = |to| Exit { to, share: arrived[to] / ended.max(f64::MIN_POSITIVE) };
        let mut exits: Vec<Exit> = cfg.nodes().filter(is_exit).map(exit).collect();
        exits.sort_by(|a, b| b.share.total_cmp(&a.share));
        exits
    }
}

fn fast_nodes(cfg: &Cfg, convention: Convention, live: Option<&Live>) -> EntitySet<Node> {
    let mut room = LARGEST_FAST_PART.get();
    let mut is_frameless = |node: Node| {
        let block = cfg.block(node);
        let fits = live.is_none_or(|live| live.demand[node].anywhere <= convention.scratch)
            && needs_no_frame(cfg.function, convention, block);
        fits && room.checked_sub(block.insts().count()).map(|left| room = left).is_some()
    };
    let reached = cfg.closure([cfg.entry()], |node| cfg.succs(node), &mut is_frameless);
    let returns = cfg.nodes().filter(|&node| {
        reached.contains(node) && cfg.block(node).terminator().opcode() == Opcode::Ret
    });
    cfg.closure(returns, |node| cfg.preds(node), |node| reached.contains(node))
}

fn needs_no_frame(function: Function, convention: Convention, block: Block) -> bool {
    let is_cheap = |inst: Inst| !is_call(function, inst) || is_jump(function, convention, inst);
    let handed_on = block.successors().flat_map(Block::phis);
    block.insts().all(|inst| is_cheap(inst) && may_precede_frame(inst))
        && !handed_on.filter_map(|phi| phi.incoming_from(block)).any(is_in_frame)
}
