//! `dde-sea-dot`: prints the sea of nodes for Graphviz, with what both passes make of it.
//!
//! Each region is a box that holds its pinned nodes. Floating nodes lie outside the boxes. A label
//! gives the node's lattice value, its class, and the block that `gcm` chooses for it.

use std::fmt;
use std::io::{self, Write};

use dde_graph::combine::{Kind, NodeId, Region, Solution};

use super::combine::{self, Analyses, Lattice};
use super::gcm::{Schedule, Strategy};
use super::graph::{Detail, Graph, Meaning, block_of};
use crate::analysis::budget::Budgeted;
use crate::analysis::cfg::Cfg;
use crate::memory::Hazards;
use crate::pass::context::Context;
use crate::pass::entry::{Body, Entry, Pass};

pub const ENTRY: Entry = Entry {
    name: "dde-sea-dot",
    about: "prints the sea of nodes for Graphviz, with each node's value, class and chosen block",
    options: combine::ANALYSES,
    variants: &[],
    body: Body::Pass(Pass { budget: 700, allows_for: Hazards::SANITIZER, run }),
};

fn run(cx: &Context) -> Budgeted<()> {
    let (cfg, analyses) = (&Cfg::new(cx.function), Analyses::from(cx.options));
    let graph = &Graph::new(cx, cfg, Detail { views: analyses.ranges, effect_operands: true });
    let solution = combine::analyse(cx, graph, analyses)?;
    let schedule = Schedule::new(cx, cfg, graph, Strategy::LeastFrequent)?;
    let text = Drawing { cfg, graph, solution, schedule }.to_string();
    // One write, so that the graphs of parallel compiles do not mix. A closed pipe is no error.
    let _ = io::stdout().write_all(text.as_bytes());
    Ok(())
}

struct Drawing<'a> {
    cfg: &'a Cfg,
    graph: &'a Graph,
    solution: Solution<Lattice>,
    schedule: Schedule,
}

impl fmt::Display for Drawing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let graph = self.graph;
        writeln!(f, "digraph {} {{", quoted(&self.cfg.function.name()))?;
        writeln!(f, "  node [fontname=monospace, fontsize=10];")?;
        for region in graph.regions() {
            self.write_region(f, region)?;
        }
        for node in graph.nodes().filter(|&node| !self.is_pinned(node)) {
            let style = if graph.kind(node) == Kind::View { "dashed" } else { "solid" };
            let label = self.label(node);
            writeln!(f, "  {node} [shape=box, style=\"rounded,{style}\", label={label}];")?;
        }
        for node in graph.nodes() {
            for operand in graph.operands(node) {
                let is_memory = matches!(graph.meanings[operand.node], Meaning::Memory);
                let color = if is_memory { "blue" } else { "black" };
                writeln!(f, "  {} -> {node} [color={color}];", operand.view)?;
            }
        }
        writeln!(f, "}}")
    }
}

impl Drawing<'_> {
    fn write_region(&self, f: &mut fmt::Formatter, region: Region) -> fmt::Result {
        let graph = self.graph;
        let is_reached = self.solution.is_reached(region);
        let (fill, state) = if is_reached { ("white", "reached") } else { ("gray85", "dead") };
        writeln!(f, "  subgraph cluster_{region} {{\n    style=filled; fillcolor={fill};")?;
        let label = quoted(&format!("{}\n{state}", self.name(region)));
        writeln!(f, "    {region} [shape=box, color=red, label={label}];")?;
        let mut branch = None;
        for &node in graph.nodes_in(region).iter().filter(|&&node| self.is_pinned(node)) {
            branch = branch.or((graph.kind(node) == Kind::Branch).then_some(node));
            writeln!(f, "    {node} [shape=box, label={}];", self.label(node))?;
        }
        let branch = branch.expect("each region ends in one");
        writeln!(f, "  }}\n  {region} -> {branch} [color=red];")?;
        for &edge in graph.edges_out(region) {
            let style = if self.solution.is_live(edge) { "bold" } else { "dotted" };
            writeln!(f, "  {branch} -> {} [color=red, style={style}];", graph.target(edge))?;
        }
        Ok(())
    }

    fn is_pinned(&self, node: NodeId) -> bool {
        use Meaning::*;
        matches!(self.graph.meanings[node], Phi(_) | Effect(_) | Memory | Branch)
    }

    fn name(&self, region: Region) -> String {
        let name = self.cfg.block(block_of(region)).name();
        if name.is_empty() { region.to_string() } else { name }
    }

    fn label(&self, node: NodeId) -> String {
        let graph = self.graph;
        let mut label = match graph.meanings[node] {
            Meaning::Branch => return quoted("branch"),
            Meaning::Effect(inst) if inst.ty().is_void() => return quoted(&inst.to_string()),
            Meaning::Given(value) => value.to_string(),
            Meaning::Operation(operation) => operation.inst.to_string(),
            Meaning::Phi(inst) | Meaning::Effect(inst) => inst.to_string(),
            Meaning::Memory => "memory".into(),
            Meaning::Related(relation) => format!("where {relation:?}"),
            Meaning::Within(range) => format!("where {range}"),
            Meaning::Inverse(opcode) => format!("before {opcode:?}"),
            Meaning::Cases => "either case".into(),
        };
        label += &format!("\nvalue {}", self.solution.value(node));
        if let Some(class) = self.solution.class(node) {
            label += &format!(", class {class}");
        }
        if graph.floating(node).is_some() {
            label += &format!(
                ", block {}",
                self.name(super::graph::region_of(self.schedule.block(node)))
            );
        }
        quoted(&label)
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}
