//! The places that a region can go to.

use dde_graph::Node;

use super::needs::Gate;
use crate::analysis::cfg::Cfg;
use crate::llvm::{Inst, Opcode, Use};

/// How far up the dominator tree a target is looked for, from a use.
const MOST_LEVELS: usize = 128;

pub enum Target {
    StartOf(Node),
    Edge(Node, Node),
    /// The users stand in one block, in this order.
    Behind(Gate, Vec<Use>),
}

impl Target {
    /// The latest point that lies above all the uses.
    pub fn above(cfg: &Cfg, uses: &[Use]) -> Option<Self> {
        if let Some((from, to)) = edge_of(cfg, *uses.first()?)
            && uses.iter().all(|&this| edge_of(cfg, this) == Some((from, to)))
            && cfg.succs(from).len() > 1
        {
            return (cfg.is_critical(from, to) && cfg.can_split(from, to))
                .then_some(Self::Edge(from, to));
        }
        let common = common_dominator(cfg, uses)?;
        (!cfg.block(common).is_eh_pad()).then_some(Self::StartOf(common))
    }

    /// If all the uses have one gate.
    pub fn behind_gate(uses: &[Use]) -> Option<Self> {
        let (gate, block) = (Gate::of(*uses.first()?)?, uses[0].user().block());
        let is_alike = |&this: &Use| Gate::of(this) == Some(gate) && this.user().block() == block;
        uses.iter().all(is_alike).then(|| {
            let mut uses = uses.to_vec();
            uses.sort_by(|a, b| a.user().order_in_block(b.user()));
            Self::Behind(gate, uses)
        })
    }

    /// The last instruction that stays above the region's new place, or the first below it.
    pub fn place(&self, cfg: &Cfg) -> Inst {
        match *self {
            Self::StartOf(node) => cfg.block(node).first_insertion_point().expect("it is no pad"),
            Self::Edge(from, _) => cfg.block(from).terminator(),
            Self::Behind(_, ref uses) => uses[0].user(),
        }
    }

    pub fn node(&self, cfg: &Cfg) -> Node {
        cfg.node_of(self.place(cfg)).expect("the target is reachable")
    }

    pub fn frequency(&self, cfg: &Cfg) -> f64 {
        match *self {
            Self::StartOf(node) => cfg.frequency(node),
            Self::Edge(from, to) => cfg.edge_frequency(from, to),
            Self::Behind(gate, ref uses) => {
                let select = Some(uses[0].user()).filter(|it| it.opcode() == Opcode::Select);
                let holds = select.and_then(Inst::weight_of_true).unwrap_or(0.5);
                cfg.frequency(self.node(cfg)) * if gate.is_open_if { holds } else { 1.0 - holds }
            }
        }
    }
}

/// Parts the uses by the way that leads to each from their common dominator. `None` if one is there.
pub fn parted(cfg: &Cfg, uses: &[Use]) -> Option<Vec<Vec<Use>>> {
    let common = common_dominator(cfg, uses)?;
    let mut groups: Vec<((Node, Node), Vec<Use>)> = Vec::new();
    for &this in uses {
        let way = match cfg.node(this.block())? {
            home if home == common => edge_of(cfg, this)?,
            home => near_dominators(cfg, home)
                .find(|&it| cfg.immediate_dominator(it) == Some(common))
                .map(|node| (node, node))?,
        };
        match groups.iter_mut().find(|group| group.0 == way) {
            Some(group) => group.1.push(this),
            None => groups.push((way, vec![this])),
        }
    }
    groups.sort_by_key(|group| group.0);
    (groups.len() > 1).then(|| groups.into_iter().map(|group| group.1).collect())
}

fn edge_of(cfg: &Cfg, this: Use) -> Option<(Node, Node)> {
    Some((cfg.node(this.incoming_block()?)?, cfg.node_of(this.user())?))
}

fn common_dominator(cfg: &Cfg, uses: &[Use]) -> Option<Node> {
    let mut nodes = uses.iter().map(|this| cfg.node(this.block()));
    let first = nodes.next()??;
    nodes.try_fold(first, |upper, node| {
        near_dominators(cfg, upper).find(|&it| node.is_some_and(|node| cfg.dominates(it, node)))
    })
}

fn near_dominators(cfg: &Cfg, node: Node) -> impl Iterator<Item = Node> {
    cfg.dominators(node).take(MOST_LEVELS)
}
