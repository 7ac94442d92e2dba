//! The cheapest placement for one occurrence, as a minimum cut.
//!
//! The sink side of the cut is where a temporary holds the value. An arc into that side is paid for:
//! it computes the expression there, or keeps a source's value, or (at the very end) leaves the
//! occurrence as it is. Of equal cuts the one nearest the sink is taken, which is what makes the
//! motion lazy. With no speculation and no costs but frequencies, this is the *latest* placement.

use dde_graph::Node;
use dde_graph::min_cut::{Network, Tie, UNCUTTABLE};

use super::expression::{Expression, Occurrence};
use super::region::{Edge, Region, START, State, Visit};
use super::speculation::{self, Speculation};
use super::worth::Worth;
use crate::cfg::Cfg;
use crate::llvm::Opcode;
use crate::{cost, edit};

/// Capacities are shares of the occurrence's own cost, in this many parts.
const RESOLUTION: f64 = 1e6;
/// Frequencies are mostly guesses, and a wrong one makes speculation a loss.
const SPECULATION_RISK: f64 = 1.25;
/// What an instruction more in the function costs, in runs for each run of the function.
pub const SIZE: f64 = 0.03;

/// A place where the expression is to be computed.
pub struct Insertion {
    pub from: Node,
    /// The other end of the edge. `None` for the bottom of `from`.
    pub to: Option<Node>,
    pub expression: Expression,
    /// `None` where the expression is anticipated.
    pub speculation: Option<Speculation>,
}

#[derive(Default)]
pub struct Plan {
    pub insertions: Vec<Insertion>,
    /// The visits at whose bottom the temporary is live, from a source or from above.
    pub held: Vec<usize>,
    /// Edges into the block that was assumed to be duplicated, on which the value is lacking.
    pub lacking: Vec<Node>,
    /// Instructions saved for each run of the function.
    pub gain: f64,
}

pub struct Problem<'a> {
    pub cfg: &'a Cfg,
    pub occurrence: &'a Occurrence,
    pub region: &'a Region,
    pub worth: &'a Worth,
    pub may_speculate: bool,
    pub may_split_edges: bool,
    /// Whether blocks and jumps cost anything.
    pub counts_overhead: bool,
    /// What it costs to have the temporary live in a visit.
    pub holding: &'a dyn Fn(&Visit) -> f64,
    /// Prices the edges into this block as if each had its own copy of the way down from there.
    pub duplicated: Option<Node>,
}

/// How the value can come to be on an arc.
enum Remedy {
    Insert(Insertion),
    Duplicate(Node),
    Impossible,
}

impl Problem<'_> {
    /// `None` if nothing is cheaper than the occurrence itself.
    pub fn solve(&self) -> Option<Plan> {
        let visits = &self.region.visits;
        let at_stake = self.worth.saved * self.cfg.frequency(visits[START].node);
        if at_stake <= 0.0 {
            return None;
        }
        // No arc that costs more than the occurrence is ever cut.
        let capacity = |cost: f64| {
            if cost > at_stake { UNCUTTABLE } else { (cost / at_stake * RESOLUTION) as u64 }
        };
        let reached = self.region.partially_available();

        let mut network = Network::default();
        let source = network.source();
        let ends: Vec<(Node, Node)> =
            visits.iter().map(|_| (network.add_node(), network.add_node())).collect();
        let mut arcs_into: Vec<Vec<(Node, Node, Option<usize>, Remedy)>> = Vec::new();
        for (index, visit) in visits.iter().enumerate() {
            let (top, bottom) = ends[index];
            let mut arcs = Vec::new();
            let (cost, remedy) = match index {
                START => (f64::INFINITY, Remedy::Impossible),
                _ => self.at_bottom(visit),
            };
            // Where no source reaches, computing any earlier than the bottom could only pay by
            // leaving a loop, and then the occurrence is its own source.
            network.add_arc(if reached[index] { top } else { source }, bottom, capacity(cost));
            arcs.push((top, bottom, None, remedy));
            if reached[index] {
                let kept = self.worth.kept[index] * self.cfg.frequency(visit.node);
                network.add_arc(source, top, capacity(kept + (self.holding)(visit)));
                for edge in &visit.edges {
                    let (cost, remedy) = self.on_edge(edge, visit);
                    let tail = edge.visit.map_or(source, |above| ends[above].1);
                    network.add_arc(tail, top, capacity(cost));
                    arcs.push((tail, top, edge.visit, remedy));
                }
            }
            arcs_into.push(arcs);
        }
        let threshold = capacity(at_stake * (1.0 - cost::LEAST_GAIN));
        network.add_arc(ends[START].1, network.sink(), threshold);
        let cut = network.min_cut(Tie::NearSink);
        if cut.capacity >= threshold {
            return None;
        }

        let gain = at_stake * (1.0 - cut.capacity as f64 / RESOLUTION);
        let mut plan = Plan { gain, ..Plan::default() };
        let mut worklist = vec![START];
        while let Some(index) = worklist.pop() {
            for (tail, head, above, remedy) in std::mem::take(&mut arcs_into[index]) {
                let is_inside = head == ends[index].1;
                if cut.is_on_source_side(tail) || !reached[index] {
                    match remedy {
                        Remedy::Insert(insertion) => plan.insertions.push(insertion),
                        Remedy::Duplicate(from) => plan.lacking.push(from),
                        Remedy::Impossible => unreachable!("an uncuttable arc is never cut"),
                    }
                    if is_inside {
                        break;
                    }
                } else if is_inside {
                    plan.held.push(index);
                } else {
                    worklist.extend(above);
                }
            }
        }
        let reuses = plan.held.iter().any(|&i| matches!(visits[i].state, State::Available(_)));
        reuses.then_some(plan)
    }

    fn at_bottom(&self, visit: &Visit) -> (f64, Remedy) {
        let (cfg, from) = (self.cfg, visit.node);
        if !matches!(cfg.block(from).terminator().opcode(), Opcode::Br | Opcode::Switch) {
            return (f64::INFINITY, Remedy::Impossible);
        }
        let site =
            Insertion { from, to: None, expression: visit.expression.clone(), speculation: None };
        self.priced(site, visit.is_anticipated, cfg.frequency(from), 0.0)
    }

    fn on_edge(&self, edge: &Edge, below: &Visit) -> (f64, Remedy) {
        let (cfg, from, to) = (self.cfg, edge.from, below.node);
        let frequency = cfg.edge_frequency(from, to);
        let is_critical = cfg.is_critical(from, to);
        // Code at the top of a block would have to displace its phis.
        let is_at_top = cfg.preds(to).len() == 1 && cfg.succs(from).len() > 1;
        let is_possible = edit::can_insert_on_edge(cfg, from, to)
            && (self.may_split_edges || !is_critical)
            && !(is_at_top && (to == self.home() || cfg.block(to).phis().next().is_some()));
        if !is_possible {
            return (f64::INFINITY, Remedy::Impossible);
        }
        let jump = if is_critical && self.counts_overhead { cost::SPLIT_EDGE } else { 0.0 };
        let site = Insertion {
            from,
            to: Some(to),
            expression: edge.expression.clone(),
            speculation: None,
        };
        match self.priced(site, below.is_anticipated_at_top(), frequency, jump) {
            (_, Remedy::Impossible) if self.duplicated == Some(to) => {
                let share = cfg.frequency(self.home()) / cfg.frequency(to);
                let each =
                    self.worth.inserted + if self.counts_overhead { cost::SPLIT_EDGE } else { 0.0 };
                (frequency * share * each, Remedy::Duplicate(from))
            }
            priced => priced,
        }
    }

    fn priced(
        &self,
        mut site: Insertion,
        is_anticipated: bool,
        frequency: f64,
        jump: f64,
    ) -> (f64, Remedy) {
        let size =
            if self.counts_overhead { SIZE * (self.worth.inserted.min(4.0) + jump) } else { 0.0 };
        let risk = if is_anticipated { 1.0 } else { SPECULATION_RISK };
        let cost = risk * frequency * (self.worth.inserted + jump) + size;
        let is_affordable = cost < self.worth.saved * self.cfg.frequency(self.home());
        if !is_anticipated {
            if self.may_speculate && is_affordable {
                site.speculation = speculation::allowed(
                    self.cfg,
                    self.occurrence,
                    &site.expression,
                    site.from,
                    site.to,
                );
            }
            if site.speculation.is_none() {
                return (f64::INFINITY, Remedy::Impossible);
            }
        }
        (cost, Remedy::Insert(site))
    }

    fn home(&self) -> Node {
        self.region.visits[START].node
    }
}
