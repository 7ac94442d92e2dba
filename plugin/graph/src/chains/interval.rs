//! Kennedy's third form: for each block or interval `b`, `reaches(b)` holds only the definitions
//! inside `interval(b)`, and `path(b)` the variables whose value may come from outside it.
//!
//! Both are found for one level of the derived sequence at a time, by solving reaching definitions
//! with the edges between intervals cut. The limit graph, which has several nodes if the program is
//! irreducible, counts as one last interval: the solver does not mind its cycles.

use std::ops::Range;

use cranelift_entity::{EntityRef, PrimaryMap};

use super::block::ComputedBy;
use super::reaching::{Equations, Facts};
use super::{Chains, Link, Program, Region};
use crate::{FlowGraph, Intervals, Node};

#[derive(Clone, Default)]
struct RegionSets {
    interval: Option<Region>,
    /// A stretch of [`PerInterval::sets`].
    facts: Range<u32>,
}

pub(super) struct PerInterval {
    facts: Facts,
    computed_by: ComputedBy,
    regions: PrimaryMap<Region, RegionSets>,
    /// `reaches` and `path` of each region as one sorted list of facts: a variable is in `path`
    /// if its value at the start is listed.
    sets: Vec<u32>,
}

/// One graph of the derived sequence.
struct Level {
    graph: FlowGraph,
    /// The region of node 0. The others follow it.
    first_region: usize,
    /// The block through which each node is entered.
    entry_block: Vec<Node>,
    /// The node that holds each block.
    holder: Vec<Option<Node>>,
}

impl Level {
    /// The next graph of the sequence, and where each node of this one went.
    fn derive(&self) -> (Self, Vec<Option<Node>>) {
        let intervals = Intervals::new(&self.graph);
        let is_limit = intervals.derived.len() == self.graph.len();
        let graph = if is_limit { FlowGraph::from_edges(1, []) } else { intervals.derived.clone() };
        let merge = |interval| if is_limit { graph.entry() } else { interval };
        let up: Vec<_> = self.graph.nodes().map(|n| intervals.interval_of(n).map(merge)).collect();
        let entry_block = graph.nodes().map(|n| self.entry_block[intervals.header(n).index()]);
        let next = Self {
            first_region: self.first_region + self.graph.len(),
            entry_block: entry_block.collect(),
            holder: self.holder.iter().map(|&node| up[node?.index()]).collect(),
            graph,
        };
        (next, up)
    }

    /// The blocks with only the edges inside this level's nodes, after a new entry that leads to
    /// each of those nodes.
    fn cut(&self, blocks: &FlowGraph) -> FlowGraph {
        let edges = blocks.nodes().flat_map(|from| {
            let inside = move |to: &&Node| self.holder[from.index()] == self.holder[to.index()];
            blocks
                .succs(from)
                .iter()
                .filter(inside)
                .map(move |to| (from.index() + 1, to.index() + 1))
        });
        let entries = self.entry_block.iter().map(|block| (0, block.index() + 1));
        FlowGraph::from_edges(blocks.len() + 1, entries.chain(edges))
    }
}

impl PerInterval {
    pub(super) fn new(program: &Program, afford: &mut impl FnMut(usize) -> bool) -> Option<Self> {
        let (blocks, facts) = (program.graph(), Facts::new(program));
        let work = facts.words(blocks.len());
        let equations = afford(work).then(|| Equations::new(program, &facts))?;
        let (mut regions, mut sets) = (PrimaryMap::new(), Vec::new());
        let mut level = Level {
            graph: blocks.clone(),
            first_region: 0,
            entry_block: blocks.nodes().collect(),
            holder: blocks.nodes().map(Some).collect(),
        };
        loop {
            let (next, up) = level.derive();
            let reaches = afford(work).then(|| equations.solve(&next.cut(blocks), 1))?;
            for (block, interval) in level.entry_block.iter().zip(up) {
                let start = sets.len();
                sets.extend(reaches.row(Node::new(block.index() + 1)).map(|fact| fact as u32));
                afford((sets.len() - start) / 2).then_some(())?;
                regions.push(RegionSets {
                    interval: interval.map(|node| Region::new(next.first_region + node.index())),
                    facts: start as u32..u32::try_from(sets.len()).ok()?,
                });
            }
            if next.graph.len() == 1 {
                // Nothing is defined outside the whole program.
                regions.push(RegionSets::default());
                return Some(Self { facts, computed_by: ComputedBy::new(program), regions, sets });
            }
            level = next;
        }
    }
}

impl Chains for PerInterval {
    fn follow(&self, program: &Program, link: Link, sources: &mut Vec<Link>) {
        match link {
            Link::Occurrence(at) => sources.extend(self.computed_by.link(program, at)),
            Link::Pair(region, variable) => {
                let RegionSets { interval, facts } = &self.regions[region];
                let set = &self.sets[facts.start as usize..facts.end as usize];
                let wanted = self.facts.of(variable);
                let position = |bound| set.partition_point(|&fact| (fact as usize) < bound);
                for &fact in &set[position(wanted.start)..position(wanted.end)] {
                    sources.extend(match self.facts.definition(fact as usize) {
                        Some(definition) => Some(Link::Occurrence(definition)),
                        None => interval.map(|interval| Link::Pair(interval, variable)),
                    });
                }
            }
        }
    }

    fn storage(&self) -> usize {
        let regions = self.regions.len() * size_of::<RegionSets>();
        self.computed_by.storage() + regions + size_of_val(&self.sets[..])
    }
}
