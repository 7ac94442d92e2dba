//! Pairs the blocks of two loops by their edges. The other loop may have more exits than ours: once
//! LLVM knows that a search succeeds, it drops the test for the end.

use dde_graph::Node;
use smallvec::{SmallVec, smallvec};

use crate::analysis::cfg::Cfg;
use crate::analysis::loops::Loop;
use crate::llvm::{Inst, Opcode, Value};

/// Through how many operations two conditions are compared.
const MOST_DEPTH: usize = 3;

/// A node of ours, and the nodes of theirs that run in its place, one after the other.
pub struct Pair {
    pub ours: Node,
    pub theirs: SmallVec<[Node; 2]>,
}

impl Pair {
    pub fn last(&self) -> Node {
        self.theirs[self.theirs.len() - 1]
    }
}

/// Each node of ours with theirs, the headers first, if the loops have one shape.
pub fn pair_nodes(cfg: &Cfg, ours: &Loop, theirs: &Loop) -> Option<Vec<Pair>> {
    let spare = theirs.nodes.len().checked_sub(ours.nodes.len())?;
    let end = |node: Node| cfg.block(node).terminator();
    let mut pairs = vec![Pair { ours: ours.header(), theirs: smallvec![theirs.header()] }];
    let mut next = 0;
    while let Some(pair) = pairs.get_mut(next) {
        next += 1;
        while spare > 0
            && !is_like(cfg, [ours, theirs], end(pair.ours), end(pair.last()))
            && let Some(on) = only_way_on(cfg, theirs, pair.last())
            && cfg.preds(on).len() == 1
        {
            pair.theirs.push(on);
        }
        let (a, b) = (pair.ours, pair.last());
        let edges: SmallVec<[(Node, Node); 2]> = match end(a).condition() {
            None => smallvec![(*cfg.succs(a).first()?, only_way_on(cfg, theirs, b)?)],
            Some(_) => {
                end(a).is_same_operation(end(b)).then_some(())?;
                let both = cfg.block(a).successors().zip(cfg.block(b).successors());
                both.map(|(a, b)| cfg.node(a).zip(cfg.node(b))).collect::<Option<_>>()?
            }
        };
        for (a, b) in edges {
            (ours.contains(a) == theirs.contains(b)).then_some(())?;
            match pairs.iter().find(|known| known.ours == a || known.theirs.contains(&b)) {
                _ if !ours.contains(a) => {}
                Some(known) => (known.ours == a && known.theirs[0] == b).then_some(())?,
                None => pairs.push(Pair { ours: a, theirs: smallvec![b] }),
            }
        }
    }
    Some(pairs)
}

/// The edges out of the loop, but for those that no defined run takes.
pub fn exits(cfg: &Cfg, body: &Loop) -> impl Iterator<Item = (Node, Node)> {
    let first = |node: Node| cfg.block(node).insts().next().map(Inst::opcode);
    body.exits(cfg).filter(move |&(_, to)| first(to) != Some(Opcode::Unreachable))
}

fn only_way_on(cfg: &Cfg, body: &Loop, node: Node) -> Option<Node> {
    let mut inside = cfg.succs(node).iter().copied().filter(|&next| body.contains(next));
    inside.next().filter(|_| inside.next().is_none())
}

/// A guess whether two terminators make the same test. Any value may stand for a phi.
fn is_like(cfg: &Cfg, loops: [&Loop; 2], a: Inst, b: Inst) -> bool {
    fn values(is_inside: &dyn Fn(Value) -> bool, a: Value, b: Value, depth: usize) -> bool {
        let (Some(x), Some(y)) = (a.as_inst(), b.as_inst()) else { return a == b };
        let are_alike = |(a, b)| values(is_inside, a, b, depth + 1);
        let is_variable = |it: Inst| it.is_phi() && is_inside(*it);
        let operands = || {
            x.operands().zip(y.operands()).all(are_alike)
                || (x.may_swap_operands() && x.operands().rev().zip(y.operands()).all(are_alike))
        };
        a == b
            || is_variable(x)
            || is_variable(y)
            || (x.is_same_operation(y) && (depth == MOST_DEPTH || operands()))
    }
    let is_inside = |value| loops.iter().any(|body| body.defines(cfg, value));
    a.condition().zip(b.condition()).is_some_and(|(a, b)| values(&is_inside, a, b, 0))
}
