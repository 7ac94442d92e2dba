//! Whether another loop takes the same path as ours and computes the same values on the way, given
//! the same memory. It may compute more, in another order.
//!
//! Blocks are paired by their edges. Values are paired optimistically, as in Click's congruence: two
//! are taken to be equal while their operands are compared, which is an induction over the rounds.

use dde_graph::Node;

use crate::llvm::{Inst, Opcode, Value};
use crate::memory::Mobility;
use crate::passes::context::Context;
use crate::view::budget::Budgeted;
use crate::view::cfg::Cfg;
use crate::view::loops::Loop;

/// The most pairs of values, which also bounds the depth of the comparison.
const MOST_PAIRS: usize = 128;

pub struct Twin {
    pub body: Loop,
    pub exits: Vec<Exit>,
    /// Each value of ours that is used after the loop, with the twin's.
    pub results: Vec<(Inst, Inst)>,
    /// The same for all that the path and the results depend on.
    pub pairs: Vec<(Inst, Inst)>,
}

pub struct Exit {
    pub ours: Node,
    pub to: Node,
    /// The twin's node that leaves in the same round.
    pub theirs: Node,
}

impl Twin {
    /// A loop is its own twin.
    pub fn of(cx: &Context, cfg: &Cfg, ours: &Loop, theirs: Loop) -> Budgeted<Option<Self>> {
        let Some(nodes) = pair_nodes(cfg, ours, &theirs) else { return Ok(None) };
        let mut comparison = Comparison { cx, cfg, ours, nodes, pairs: Vec::new() };
        for (a, b) in comparison.nodes.clone().into_iter().skip(1) {
            if !comparison
                .have_equal_operands(cfg.block(a).terminator(), cfg.block(b).terminator())?
            {
                return Ok(None);
            }
        }
        let mut results = Vec::new();
        for result in ours.insts(cfg).filter(|it| it.users().any(|user| !ours.defines(cfg, *user)))
        {
            let Some(equal) = comparison.find_equal(result)? else { return Ok(None) };
            results.push((result, equal));
        }
        let exit = |(from, to)| Some(Exit { ours: from, to, theirs: comparison.twin_of(from)? });
        let exits = ours.exits(cfg).filter_map(exit).collect();
        Ok(Some(Self { body: theirs, exits, results, pairs: comparison.pairs }))
    }
}

/// The two predecessors, and then each node of ours with theirs, if the loops have one shape.
fn pair_nodes(cfg: &Cfg, ours: &Loop, theirs: &Loop) -> Option<Vec<(Node, Node)>> {
    (ours.nodes.len() == theirs.nodes.len()).then_some(())?;
    let mut pairs =
        vec![(ours.predecessor(cfg)?, theirs.predecessor(cfg)?), (ours.header(), theirs.header())];
    let mut next = 1;
    while let Some(&(a, b)) = pairs.get(next) {
        next += 1;
        let (a, b) = (cfg.block(a), cfg.block(b));
        a.terminator().is_same_operation(b.terminator()).then_some(())?;
        for (a, b) in a.successors().zip(b.successors()) {
            let pair @ (a, b) = (cfg.node(a)?, cfg.node(b)?);
            (ours.contains(a) == theirs.contains(b)).then_some(())?;
            match pairs[1..].iter().find(|known| known.0 == a || known.1 == b) {
                _ if !ours.contains(a) => {}
                Some(&known) => (known == pair).then_some(())?,
                None => pairs.push(pair),
            }
        }
    }
    Some(pairs)
}

struct Comparison<'a> {
    cx: &'a Context<'a>,
    cfg: &'a Cfg,
    ours: &'a Loop,
    nodes: Vec<(Node, Node)>,
    /// Those that are equal if the comparisons under way succeed.
    pairs: Vec<(Inst, Inst)>,
}

impl Comparison<'_> {
    fn twin_of(&self, node: Node) -> Option<Node> {
        self.nodes.iter().find(|pair| pair.0 == node).map(|pair| pair.1)
    }

    fn find_equal(&mut self, inst: Inst) -> Budgeted<Option<Inst>> {
        let twin = self.cfg.node_of(inst).and_then(|node| self.twin_of(node));
        for other in twin.into_iter().flat_map(|node| self.cfg.block(node).insts()) {
            if self.are_equal(*inst, *other)? {
                return Ok(Some(other));
            }
        }
        Ok(None)
    }

    fn are_equal(&mut self, ours: Value, theirs: Value) -> Budgeted<bool> {
        self.cx.budget.spend(1)?;
        let cfg = self.cfg;
        let is_theirs = |node| self.nodes[1..].iter().any(|pair| pair.1 == node);
        let (is_inside, b) = (self.ours.defines(cfg, ours), theirs.as_inst());
        if is_inside != b.and_then(|it| cfg.node_of(it)).is_some_and(is_theirs) {
            return Ok(false);
        }
        let (Some(a), Some(b)) = (ours.as_inst(), b.filter(|_| is_inside || ours != theirs)) else {
            return Ok(ours == theirs);
        };
        // Above the loops, LLVM often leaves each its own copy of a cast.
        let is_in_place = match is_inside {
            true => cfg.node_of(a).and_then(|node| self.twin_of(node)) == cfg.node_of(b),
            false => self.cx.memory.mobility(a) == Mobility::Pure,
        };
        if let Some(known) = self.pairs.iter().find(|pair| pair.0 == a) {
            return Ok(known.1 == b);
        }
        if self.pairs.len() == MOST_PAIRS
            || !is_in_place
            || !a.is_same_operation(b)
            || self.cx.memory.mobility(a) != self.cx.memory.mobility(b)
        {
            return Ok(false);
        }
        self.assuming((a, b), |this| this.have_equal_operands(a, b))
    }

    /// Takes the pair, and all that was concluded from it, back if `test` fails.
    fn assuming(
        &mut self,
        pair: (Inst, Inst),
        test: impl FnOnce(&mut Self) -> Budgeted<bool>,
    ) -> Budgeted<bool> {
        let known = self.pairs.len();
        self.pairs.push(pair);
        let holds = test(self)?;
        self.pairs.truncate(if holds { usize::MAX } else { known });
        Ok(holds)
    }

    fn have_equal_operands(&mut self, a: Inst, b: Inst) -> Budgeted<bool> {
        let cfg = self.cfg;
        let in_theirs = |(value, from)| {
            let twin = self.twin_of(cfg.node(from)?)?;
            Some((value, b.incoming_from(cfg.block(twin))?))
        };
        let operands: Option<Vec<(Value, Value)>> = match a.opcode() {
            Opcode::Phi => a.incoming().map(in_theirs).collect(),
            Opcode::Switch if a.cases() != b.cases() => None,
            Opcode::Br | Opcode::Switch => Some(Vec::from_iter(a.condition().zip(b.condition()))),
            _ => Some(a.operands().zip(b.operands()).collect()),
        };
        let Some(mut operands) = operands else { return Ok(false) };
        let known = self.pairs.len();
        if self.are_all_equal(&operands)? {
            return Ok(true);
        }
        self.pairs.truncate(known);
        let [first, second, ..] = &mut operands[..] else { return Ok(false) };
        std::mem::swap(&mut first.1, &mut second.1);
        Ok(a.is_commutative() && self.are_all_equal(&operands)?)
    }

    fn are_all_equal(&mut self, operands: &[(Value, Value)]) -> Budgeted<bool> {
        for &(ours, theirs) in operands {
            if !self.are_equal(ours, theirs)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
