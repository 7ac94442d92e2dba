//! Loop congruence: whether another loop takes the same path as ours and computes the same values
//! on the way, given the same memory. It may compute more, in another order.
//!
//! Blocks are paired by [`shape`]. Values are paired optimistically, as in Click's congruence: two
//! are taken to be equal while their operands are compared, which is an induction over the rounds.

use dde_graph::Node;

use super::shape::{self, Pair};
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::analysis::loops::{Induction, Loop};
use crate::llvm::{Inst, Opcode, Value};
use crate::memory::Mobility;
use crate::pass::context::Context;

/// The most pairs of values, which also bounds the depth of the comparison.
const MOST_PAIRS: usize = 128;

pub struct Twin {
    pub body: Loop,
    pub exits: Vec<Exit>,
    /// The twin's nodes that can leave it while ours would go on.
    pub early_exits: Vec<Node>,
    /// Each value of ours that is used after the loop, with the twin's.
    pub results: Vec<(Inst, Inst)>,
    /// The counters of ours that are used after the loop, and that the twin lacks.
    pub counters: Vec<Induction>,
    /// Pairs of values, for all that the path and the results depend on.
    pub pairs: Vec<(Inst, Inst)>,
}

pub struct Exit {
    pub ours: Node,
    pub to: Node,
    /// The twin's node that leaves in the same round.
    pub theirs: Node,
}

/// The counter whose phi or step this is: it starts at a constant, and gains a constant in each round.
fn counter(cfg: &Cfg, body: &Loop, inst: Inst) -> Option<Induction> {
    let phi = if inst.opcode() == Opcode::Add { inst.operand(0).as_inst()? } else { inst };
    (phi.is_phi() && phi.block() == cfg.block(body.header())).then_some(())?;
    let it = Induction::of(phi, cfg.block(body.predecessor(cfg)?))?;
    it.start.as_int().and(it.increment())?;
    (inst == phi || inst == it.step).then_some(it)
}

impl Twin {
    /// A loop is its own twin.
    pub fn of(cx: &Context, cfg: &Cfg, ours: &Loop, theirs: Loop) -> Budgeted<Option<Self>> {
        let Some(entries) = ours.predecessor(cfg).zip(theirs.predecessor(cfg)) else {
            return Ok(None);
        };
        let Some(nodes) = &shape::pair_nodes(cfg, ours, &theirs) else { return Ok(None) };
        let mut comparison = Comparison { cx, cfg, ours, entries, nodes, pairs: Vec::new() };
        for pair in nodes {
            let [a, b] = [pair.ours, pair.last()].map(|node| cfg.block(node).terminator());
            if !comparison.have_equal_operands(a, b)? {
                return Ok(None);
            }
        }
        let (mut results, mut counters) = (Vec::new(), Vec::<Induction>::new());
        for result in ours.insts(cfg).filter(|it| it.users().any(|user| !ours.defines(cfg, *user)))
        {
            match (comparison.find_equal(result)?, counter(cfg, ours, result)) {
                (Some(equal), _) => results.push((result, equal)),
                (None, Some(new)) if counters.iter().any(|old| old.phi == new.phi) => {}
                (None, Some(new)) => counters.push(new),
                (None, None) => return Ok(None),
            }
        }
        let exit = |(from, to)| Some(Exit { ours: from, to, theirs: comparison.twin_of(from)? });
        let exits: Vec<Exit> = shape::exits(cfg, ours).filter_map(exit).collect();
        let leaving = theirs.exits(cfg).map(|(from, _)| from);
        let early_exits =
            leaving.filter(|&it| exits.iter().all(|exit| exit.theirs != it)).collect();
        let pairs = comparison.pairs;
        Ok(Some(Self { body: theirs, exits, early_exits, results, counters, pairs }))
    }
}

struct Comparison<'a> {
    cx: &'a Context<'a>,
    cfg: &'a Cfg,
    ours: &'a Loop,
    /// The nodes that lead into our loop, and into theirs.
    entries: (Node, Node),
    nodes: &'a [Pair],
    /// Those that are equal if the comparisons under way succeed.
    pairs: Vec<(Inst, Inst)>,
}

impl<'a> Comparison<'a> {
    /// The node of theirs that ends as this one does.
    fn twin_of(&self, node: Node) -> Option<Node> {
        let inside = self.nodes.iter().find(|pair| pair.ours == node).map(Pair::last);
        inside.or((node == self.entries.0).then_some(self.entries.1))
    }

    /// The nodes of theirs in which the equal of an instruction of ours may stand.
    fn homes_for(&self, inst: Inst) -> &'a [Node] {
        let home = self.cfg.node_of(inst);
        self.nodes.iter().find(|pair| Some(pair.ours) == home).map_or(&[], |pair| &pair.theirs)
    }

    fn find_equal(&mut self, inst: Inst) -> Budgeted<Option<Inst>> {
        for other in self.homes_for(inst).iter().flat_map(|&node| self.cfg.block(node).insts()) {
            if self.are_equal(*inst, *other)? {
                return Ok(Some(other));
            }
        }
        Ok(None)
    }

    /// Whether two values above the loops see the same memory as those do. LLVM often leaves each loop
    /// its own copy of a cast or of a first load.
    fn are_in_place_above(&self, a: Inst, b: Inst) -> bool {
        let (cfg, memory) = (self.cfg, self.cx.memory);
        let leads_in = |inst: Inst, entry: Node| {
            cfg.node_of(inst) == Some(entry)
                && inst.following().all(|it| memory.is_part_of_value(it))
        };
        match memory.mobility(a) {
            Mobility::Pure => true,
            // The twin itself might use a read that stands above both loops, and an older one at that.
            Mobility::Reader if cfg.dominates(self.entries.0, self.entries.1) => false,
            Mobility::Reader => leads_in(a, self.entries.0) && leads_in(b, self.entries.1),
            _ => false,
        }
    }

    fn are_equal(&mut self, ours: Value, theirs: Value) -> Budgeted<bool> {
        self.cx.budget.spend(1)?;
        let cfg = self.cfg;
        let is_theirs = |node| self.nodes.iter().any(|pair| pair.theirs.contains(&node));
        let (is_inside, b) = (self.ours.defines(cfg, ours), theirs.as_inst());
        if is_inside != b.and_then(|it| cfg.node_of(it)).is_some_and(is_theirs) {
            return Ok(false);
        }
        let (Some(a), Some(b)) = (ours.as_inst(), b.filter(|_| is_inside || ours != theirs)) else {
            return Ok(ours == theirs);
        };
        let is_in_place = match is_inside {
            true if self.cx.memory.mobility(a) == Mobility::Pure => true,
            true => cfg.node_of(b).is_some_and(|home| self.homes_for(a).contains(&home)),
            false => self.are_in_place_above(a, b),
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
        // If the operands differ, the pair is taken back with all that was concluded from it.
        let known = self.pairs.len();
        self.pairs.push((a, b));
        let holds = self.have_equal_operands(a, b)?;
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
        Ok(a.may_swap_operands() && self.are_all_equal(&operands)?)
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
