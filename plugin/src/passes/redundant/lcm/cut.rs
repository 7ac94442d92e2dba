//! The cheapest placement for one occurrence, as a minimum cut.
//!
//! The sink side of the cut is where a temporary holds the value. An arc into that side is paid for:
//! it computes the expression there, or keeps a source's value, or (at the very end) leaves the
//! occurrence as it is. Of equal cuts the one nearest the sink is taken, which is what makes the
//! motion lazy. With no speculation and no costs but frequencies, this is the *latest* placement.

use dde_graph::Node;
use dde_graph::min_cut::{Network, Tie, UNCUTTABLE};
use smallvec::SmallVec;

use super::benefit::Benefit;
use super::expression::{Expression, Occurrence};
use super::region::{Edge, Region, START, Visit};
use crate::analysis::cfg::Cfg;
use crate::cost::tuning::hoisting::{MOST_CHARGED_FOR_SIZE, SPECULATION_RISK};
use crate::cost::tuning::shared::{LEAST_GAIN, SIZE, SPLIT_EDGE};
use crate::edit;
use crate::llvm::Opcode;
use crate::memory::presence::Speculation;
use crate::memory::summary::Summary;

/// Capacities are shares of the occurrence's own cost, in this many parts.
const RESOLUTION: f64 = 1e6;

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
    /// Edges into the block that was assumed to be duplicated, on which the value is unavailable.
    pub unavailable: Vec<Node>,
    /// Instructions saved for each run of the function.
    pub gain: f64,
}

pub struct Problem<'a> {
    pub cfg: &'a Cfg,
    pub summary: &'a Summary,
    pub occurrence: &'a Occurrence,
    pub region: &'a Region,
    pub benefit: &'a Benefit,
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
enum Source {
    Insert(Insertion),
    Duplicate(Node),
    Impossible,
}

const IMPOSSIBLE: (f64, Source) = (f64::INFINITY, Source::Impossible);

impl Plan {
    fn adopt(&mut self, supply: Source) {
        match supply {
            // Several edges may count on the bottom of one block.
            Source::Insert(new)
                if self.insertions.iter().any(|old| (old.from, old.to) == (new.from, new.to)) => {}
            Source::Insert(new) => self.insertions.push(new),
            Source::Duplicate(from) => self.unavailable.push(from),
            Source::Impossible => unreachable!("an uncuttable arc is never cut"),
        }
    }
}

/// A visit that some source reaches, in the network.
struct VisitNodes {
    top: Node,
    bottom: Node,
    at_bottom: Source,
    /// For each edge into it: the arc's tail, the visit that the tail belongs to, and the supply.
    entries: SmallVec<[(Node, Option<usize>, Source); 2]>,
}

impl Problem<'_> {
    /// `None` if nothing is cheaper than the occurrence itself.
    pub fn solve(&self) -> Option<Plan> {
        let visits = &self.region.visits;
        let full_saving = self.benefit.saved * self.cfg.frequency(self.home());
        let most = full_saving * (1.0 - LEAST_GAIN.get());
        if full_saving <= 0.0 {
            return None;
        }
        let capacity = |cost: f64| {
            if cost >= most { UNCUTTABLE } else { (cost / full_saving * RESOLUTION) as u64 }
        };

        let mut network = Network::default();
        let source = network.source();
        let mut visit_nodes: Vec<Option<VisitNodes>> = Vec::with_capacity(visits.len());
        for visit in visits {
            visit_nodes.push(visit.is_partially_available.then(|| VisitNodes {
                top: network.add_node(),
                bottom: network.add_node(),
                at_bottom: Source::Impossible,
                entries: SmallVec::new(),
            }));
        }
        for (index, visit) in visits.iter().enumerate() {
            let Some(VisitNodes { top, bottom, .. }) = visit_nodes[index] else { continue };
            let kept = self.benefit.kept[index] * self.cfg.frequency(visit.node);
            network.add_arc(source, top, capacity(kept + (self.holding)(visit)));
            // Only a source, or a call to get past, can make it pay to compute a value that is there.
            let is_costly = kept > 0.0 || visit.crosses_call;
            let (cost, at_bottom) =
                if index != START && is_costly { self.at_bottom(visit) } else { IMPOSSIBLE };
            network.add_arc(top, bottom, capacity(cost));

            let mut entries = SmallVec::new();
            for edge in &visit.edges {
                let above = edge.visit.and_then(|above| visit_nodes[above].as_ref());
                let (cost, supply) = match above {
                    Some(_) => self.on_edge(edge, visit, false),
                    None => self.where_unavailable(edge, visit),
                };
                let tail = above.map_or(source, |above| above.bottom);
                network.add_arc(tail, top, capacity(cost));
                entries.push((tail, edge.visit, supply));
            }
            visit_nodes[index] = Some(VisitNodes { top, bottom, at_bottom, entries });
        }
        let threshold = (most / full_saving * RESOLUTION) as u64;
        network.add_arc(visit_nodes[START].as_ref()?.bottom, network.sink(), threshold);
        let cut = network.min_cut(Tie::NearSink);
        if cut.capacity >= threshold {
            return None;
        }

        let gain = full_saving * (1.0 - cut.capacity as f64 / RESOLUTION);
        let mut plan = Plan { gain, ..Plan::default() };
        let mut worklist = vec![START];
        while let Some(index) = worklist.pop() {
            let Some(nodes) = visit_nodes[index].take() else { continue };
            if cut.is_on_source_side(nodes.top) {
                plan.adopt(nodes.at_bottom);
                continue;
            }
            plan.held.push(index);
            for (tail, above, supply) in nodes.entries {
                if cut.is_on_source_side(tail) {
                    plan.adopt(supply)
                } else {
                    worklist.extend(above)
                }
            }
        }
        let reuses = plan.held.iter().any(|&i| visits[i].source().is_some());
        reuses.then_some(plan)
    }

    /// No source reaches the edge. The bottom of its block may be cheaper, as it needs no jump.
    fn where_unavailable(&self, edge: &Edge, below: &Visit) -> (f64, Source) {
        let on_edge = self.on_edge(edge, below, true);
        let above = edge.visit.filter(|_| self.cfg.is_critical(edge.from, below.node));
        let at_bottom =
            above.map_or(IMPOSSIBLE, |above| self.at_bottom(&self.region.visits[above]));
        if at_bottom.0 < on_edge.0 { at_bottom } else { on_edge }
    }

    fn at_bottom(&self, visit: &Visit) -> (f64, Source) {
        let (cfg, from) = (self.cfg, visit.node);
        if !matches!(cfg.block(from).terminator().opcode(), Opcode::Br | Opcode::Switch) {
            return IMPOSSIBLE;
        }
        let site =
            Insertion { from, to: None, expression: visit.expression.clone(), speculation: None };
        self.priced(site, visit.is_anticipated, cfg.frequency(from), 0.0)
    }

    fn on_edge(&self, edge: &Edge, below: &Visit, is_unavailable: bool) -> (f64, Source) {
        let (cfg, from, to) = (self.cfg, edge.from, below.node);
        let may_duplicate = self.duplicated == Some(to);
        // To speculate where a source does reach is seldom worth the search for a witness.
        if !is_unavailable && !may_duplicate && !below.is_anticipated_at_top() {
            return IMPOSSIBLE;
        }
        let frequency = cfg.edge_frequency(from, to);
        let is_critical = cfg.is_critical(from, to);
        // Code at the top of a block would have to displace its phis.
        let is_at_top = cfg.preds(to).len() == 1 && cfg.succs(from).len() > 1;
        let is_possible = edit::can_insert_on_edge(cfg, from, to)
            && (self.may_split_edges || !is_critical)
            && !(is_at_top && (to == self.home() || cfg.block(to).phis().next().is_some()));
        if !is_possible {
            return IMPOSSIBLE;
        }
        let jump = if is_critical && self.counts_overhead { SPLIT_EDGE.get() } else { 0.0 };
        let site = Insertion {
            from,
            to: Some(to),
            expression: edge.expression.clone(),
            speculation: None,
        };
        match self.priced(site, below.is_anticipated_at_top(), frequency, jump) {
            (_, Source::Impossible) if may_duplicate => {
                let share = cfg.frequency(self.home()) / cfg.frequency(to);
                let each = self.benefit.inserted
                    + if self.counts_overhead { SPLIT_EDGE.get() } else { 0.0 };
                (frequency * share * each, Source::Duplicate(from))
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
    ) -> (f64, Source) {
        let size = if self.counts_overhead {
            SIZE.get() * (self.benefit.inserted.min(MOST_CHARGED_FOR_SIZE.get()) + jump)
        } else {
            0.0
        };
        let risk = if is_anticipated { 1.0 } else { SPECULATION_RISK.get() };
        let cost = risk * frequency * (self.benefit.inserted + jump) + size;
        let is_affordable = cost < self.benefit.saved * self.cfg.frequency(self.home());
        if !is_anticipated {
            if self.may_speculate && is_affordable {
                let operands = self.occurrence.operands(&site.expression);
                site.speculation = self.occurrence.speculation(
                    self.cfg,
                    self.summary,
                    operands,
                    site.from,
                    site.to,
                );
            }
            if site.speculation.is_none() {
                return IMPOSSIBLE;
            }
        }
        (cost, Source::Insert(site))
    }

    fn home(&self) -> Node {
        self.region.visits[START].node
    }
}
