//! Builds the graph in one walk down the dominator tree.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use dde_graph::Node;
use dde_graph::combine::{Edge, Kind, NodeId, Operand, Region, Sea};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::narrow::{Narrowing, Views, is_step};
use super::operators::Operators;
use super::{Detail, Graph, Meaning, Operands, Operation, block_of, region_of};
use crate::analysis::cfg::Cfg;
use crate::llvm::{Inst, Opcode, Relation, Value};
use crate::memory::{Memory, Mobility};
use crate::pass::context::Context;

/// A guess, to size the tables.
const NODES_PER_BLOCK: usize = 16;

struct Builder<'a> {
    cfg: &'a Cfg,
    detail: Detail,
    model: Memory,
    graph: Graph,
    views: Views,
    /// The region that new nodes go to.
    region: Region,
    nodes: FxHashMap<Value, NodeId>,
    operators: Operators,
    memory: NodeId,
    /// For each edge, the values that the phis of its target take from it.
    arriving: SecondaryMap<Edge, SmallVec<[Value; 4]>>,
    /// The same as operands, once the source is built, and then the state of memory.
    arrived: SecondaryMap<Edge, Operands>,
}

impl Graph {
    pub fn new(cx: &Context, cfg: &Cfg, detail: Detail) -> Self {
        let size = NODES_PER_BLOCK * cfg.len();
        let mut builder = Builder {
            cfg,
            detail,
            model: cx.memory,
            graph: Graph {
                sea: Sea::with_capacity(cfg.len(), size),
                meanings: PrimaryMap::with_capacity(size),
                widths: PrimaryMap::with_capacity(size),
                choices: SecondaryMap::with_capacity(2 * cfg.len()),
            },
            views: Views::default(),
            region: region_of(cfg.entry()),
            nodes: FxHashMap::with_capacity_and_hasher(size / 2, Default::default()),
            operators: Operators::default(),
            memory: NodeId::new(0),
            arriving: SecondaryMap::with_capacity(2 * cfg.len()),
            arrived: SecondaryMap::with_capacity(2 * cfg.len()),
        };
        builder.add_control_flow();
        builder.memory =
            builder.graph.add(builder.region, Kind::Opaque, Meaning::Memory, None, &[]);
        let mut dominators: Vec<(Node, usize)> = Vec::new();
        for block in cfg.dominator_preorder() {
            while let Some((_, mark)) = dominators.pop_if(|it| !cfg.dominates(it.0, block)) {
                builder.views.forget_since(mark);
            }
            dominators.push((block, builder.views.mark()));
            builder.add_block(block);
        }
        builder.finish()
    }
}

impl Builder<'_> {
    fn add_control_flow(&mut self) {
        let cfg = self.cfg;
        cfg.nodes().for_each(|_| _ = self.graph.sea.add_region());
        // The edge between the block at hand and each of its neighbours.
        let mut edge_with = vec![Edge::new(0); cfg.len()];
        for from in cfg.nodes() {
            for &to in cfg.succs(from) {
                edge_with[to.index()] = self.graph.sea.add_edge(region_of(from), region_of(to));
            }
            self.add_choices(from, &edge_with);
        }
        for to in cfg.nodes() {
            for &edge in self.graph.edges_in(region_of(to)) {
                edge_with[self.graph.source(edge).index()] = edge;
            }
            for (position, phi) in cfg.block(to).phis().enumerate() {
                for (value, from) in phi.incoming() {
                    let Some(from) = cfg.node(from) else { continue };
                    let values = &mut self.arriving[edge_with[from.index()]];
                    // A phi repeats its entry for each case of a switch that leads here.
                    if values.len() == position {
                        values.push(value);
                    }
                }
            }
        }
    }

    fn add_choices(&mut self, from: Node, edge_to: &[Edge]) {
        let (cfg, block) = (self.cfg, self.cfg.block(from));
        let terminator = block.terminator();
        if tested_by(terminator).is_none() {
            return;
        }
        let mut edges = block.successors().filter_map(|to| Some(edge_to[cfg.node(to)?.index()]));
        let choices = &mut self.graph.choices;
        if terminator.opcode() == Opcode::Br {
            edges.zip([1, 0]).for_each(|(edge, case)| choices[edge].cases.push(case));
        } else {
            choices[edges.next().expect("a switch has a default")].is_default = true;
            for (edge, case) in edges.zip(terminator.cases()) {
                choices[edge].cases.push(case.as_int().expect("it fits a range") as u64);
            }
        }
    }

    fn add_block(&mut self, node: Node) {
        let block = self.cfg.block(node);
        self.region = region_of(node);
        for phi in block.phis() {
            let node = self.add_phi(Meaning::Phi(phi), phi.ty().range_width());
            self.nodes.insert(*phi, node);
        }
        match *self.graph.edges_in(self.region) {
            [] => {}
            [edge] => {
                self.memory = self.arrived[edge].last().expect("the source dominates").node;
                self.assume_taken(edge);
            }
            _ => self.memory = self.add_phi(Meaning::Memory, None),
        }
        for inst in block.insts().skip_while(|inst| inst.is_phi()) {
            match self.model.mobility(inst) {
                Mobility::Pure => self.add_operation(inst, false),
                Mobility::Reader => self.add_operation(inst, true),
                _ => self.add_effect(inst),
            }
        }
        let condition = tested_by(block.terminator()).map(|value| self.operand(value));
        self.graph.add(self.region, Kind::Branch, Meaning::Branch, None, condition.as_slice());
        for position in 0..self.graph.edges_out(self.region).len() {
            self.add_arrivals(self.graph.edges_out(self.region)[position]);
        }
    }

    fn add_operation(&mut self, inst: Inst, reads_memory: bool) {
        use Relation::*;
        let mut operands: Operands = inst.operands().map(|value| self.operand(value)).collect();
        operands.extend(reads_memory.then_some(self.memory.into()));
        let relation = inst.relation();
        let is_swapped = matches!(relation, Some(Ugt | Uge | Sgt | Sge));
        if is_swapped {
            operands.swap(0, 1);
        }
        let operation = Operation {
            inst,
            opcode: inst.opcode(),
            relation: relation
                .map(|relation| if is_swapped { relation.swapped() } else { relation }),
            is_swapped,
            has_range_rule: inst.has_range_rule(),
            reads_memory,
        };
        let width = inst.ty().range_width();
        let has_views = self.detail.views && width.is_some();
        if has_views && operation.opcode == Opcode::Select {
            operands[1] = self.narrowing().view_if(operands[0].node, true, operands[1].node);
            operands[2] = self.narrowing().view_if(operands[0].node, false, operands[2].node);
        }
        let kind = self.operators.kind_of(operation, operands.len());
        let node =
            self.graph.add(self.region, kind, Meaning::Operation(operation), width, &operands);
        self.nodes.insert(*inst, node);
        if has_views && is_step(operation.opcode) {
            self.narrowing().split_into_cases(node);
        }
    }

    fn add_effect(&mut self, inst: Inst) {
        let ty = inst.ty();
        if self.detail.effect_operands || !ty.is_void() {
            let mut operands = Operands::new();
            if self.detail.effect_operands {
                let values = inst.operands().filter(|value| value.ty().is_data());
                operands.extend(values.map(|value| self.operand(value).node.into()));
            }
            let node = self.graph.add(
                self.region,
                Kind::Opaque,
                Meaning::Effect(inst),
                ty.range_width(),
                &operands,
            );
            self.nodes.insert(*inst, node);
        }
        if self.model.effect(inst).may_change_memory() {
            let cause = self.detail.effect_operands.then(|| self.nodes[&inst.value()].into());
            self.memory =
                self.graph.add(self.region, Kind::Opaque, Meaning::Memory, None, cause.as_slice());
        }
    }

    fn add_arrivals(&mut self, edge: Edge) {
        let values = std::mem::take(&mut self.arriving[edge]);
        let mut operands: Operands = values.into_iter().map(|value| self.operand(value)).collect();
        let varies = |operand: &Operand| self.graph.can_narrow(operand.node);
        if self.detail.views && operands.iter().any(varies) {
            let mark = self.views.mark();
            self.assume_taken(edge);
            operands
                .iter_mut()
                .for_each(|operand| *operand = self.narrowing().revisit(operand.node));
            self.views.forget_since(mark);
        }
        operands.push(self.memory.into());
        self.arrived[edge] = operands;
    }

    fn assume_taken(&mut self, edge: Edge) {
        let source = self.cfg.block(block_of(self.graph.source(edge)));
        if self.detail.views
            && let Some(condition) = tested_by(source.terminator())
        {
            let condition = self.operand(condition).node;
            self.narrowing().assume_taken(edge, condition);
        }
    }

    fn narrowing(&mut self) -> Narrowing<'_> {
        Narrowing { graph: &mut self.graph, views: &mut self.views, region: self.region }
    }

    fn operand(&mut self, value: Value) -> Operand {
        let node = self.nodes.get(&value).copied().unwrap_or_else(|| {
            let (entry, width) = (self.graph.entry(), value.ty().range_width());
            let node = self.graph.add(entry, Kind::Opaque, Meaning::Given(value), width, &[]);
            self.nodes.insert(value, node);
            node
        });
        self.views.of(node)
    }

    fn add_phi(&mut self, meaning: Meaning, width: Option<u32>) -> NodeId {
        self.graph.meanings.push(meaning);
        self.graph.widths.push(width);
        self.graph.sea.add_phi(self.region)
    }

    fn finish(mut self) -> Graph {
        let sea = &mut self.graph.sea;
        for region in sea.regions() {
            let phis: SmallVec<[NodeId; 8]> = sea.phis(region).collect();
            for position in 0..sea.edges_in(region).len() {
                let operands = &self.arrived[sea.edges_in(region)[position]];
                for (&phi, &operand) in phis.iter().zip(operands) {
                    sea.set_operand(phi, position, operand);
                }
            }
        }
        sea.drop_unread_views();
        self.graph
    }
}

/// The integer that chooses among the successors, unless it is too wide for a range.
fn tested_by(terminator: Inst) -> Option<Value> {
    terminator.condition().filter(|condition| condition.ty().range_width().is_some())
}
