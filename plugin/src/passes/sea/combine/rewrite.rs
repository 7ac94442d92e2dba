//! Applies a solution: constants first, then dead edges, then congruent values.

use cranelift_entity::{EntitySet, SecondaryMap};
use dde_graph::Node;
use dde_graph::combine::{Class, Edge, Kind, NodeId, Region, Solution};

use super::prices::{self, Saving};
use super::{Analyses, Lattice};
use crate::analysis::cfg::Cfg;
use crate::cost::reserved;
use crate::cost::tuning::shared::CALL;
use crate::edit;
use crate::llvm::{Block, Inst, Opcode, Value};
use crate::pass::context::{Context, describe, whereabouts};
use crate::passes::sea::graph::{Graph, Meaning, block_of, region_of};

pub struct Rewrite<'a> {
    pub cx: &'a Context<'a>,
    pub cfg: &'a Cfg,
    pub graph: &'a Graph,
    pub solution: &'a Solution<Lattice>,
    pub is_quick: bool,
}

/// A value, and the congruent one that dominates it.
struct Merge {
    old: NodeId,
    kept: NodeId,
}

impl Rewrite<'_> {
    /// Returns whether two phis of a loop became one, so that each gains the other's guards.
    pub fn apply(&self, analyses: Analyses) -> bool {
        let function = self.cx.function;
        // Merges rest on the constants and the dead edges, but those stand alone.
        let is_reached = |node| self.solution.is_reached(region_of(node));
        let pays = |savings: Vec<_>| prices::pays(self.cfg, is_reached, &savings);
        let wants_merges = analyses.congruence && (!self.is_quick || pays(self.saved_by_merges()));
        if self.is_quick && !wants_merges && !pays(self.saved_by_folding()) {
            return false;
        }
        let mut unused = self.fold_constants();
        let pruned = self.cut_dead_edges(&mut unused);
        let merges = match wants_merges {
            true => self.plan_merges(pruned.as_ref().unwrap_or(self.cfg)),
            false => Vec::new(),
        };
        let has_merged = self.merge(&merges, &mut unused);
        // Less work in a loop may tip the back end into branching on one of its conditional moves.
        if !unused.is_empty() || pruned.is_some() {
            reserved::forgo_all(function);
        }
        unused.into_iter().for_each(|inst| edit::erase_if_dead(function, inst));
        has_merged && merges.iter().any(|merge| self.is_loop_variable(merge.old))
    }

    fn saved_by_merges(&self) -> Vec<Saving> {
        let merges = self.plan_merges(self.cfg).into_iter().filter(|merge| self.is_wanted(merge));
        merges.filter_map(|merge| self.saved_by_removing(merge.old)).collect()
    }

    /// A phi that is no loop variable is mostly free.
    fn saved_by_removing(&self, node: NodeId) -> Option<Saving> {
        let has_cost = self.graph.floating(node).is_some() || self.is_loop_variable(node);
        has_cost.then(|| (block_of(self.graph.region(node)), 1.0))
    }

    fn saved_by_folding(&self) -> Vec<Saving> {
        let (graph, solution) = (self.graph, self.solution);
        let folded = graph.nodes().filter(|&node| solution.value(node).constant().is_some());
        let values = folded.filter_map(|node| self.saved_by_removing(node));

        let reached = graph.regions().filter(|&region| solution.is_reached(region));
        let edges = reached.flat_map(|region| graph.edges_out(region));
        let branches = edges.filter(|&&edge| !solution.is_live(edge)).map(|&edge| {
            // A dead call or write also keeps LLVM from vectorising, and from keeping registers.
            let mut dead = self.cfg.block(block_of(graph.target(edge))).insts();
            let is_obstacle =
                !solution.is_reached(graph.target(edge)) && dead.any(|inst| inst.may_write());
            (block_of(graph.source(edge)), if is_obstacle { CALL.get() } else { 1.0 })
        });
        values.chain(branches).collect()
    }

    fn fold_constants(&self) -> Vec<Inst> {
        let mut folded = Vec::new();
        for node in self.graph.nodes() {
            let value = self.solution.value(node);
            let Some((constant, inst)) = value.constant().zip(self.graph.replaceable(node)) else {
                continue;
            };
            let text = || match value.as_int() {
                Some(_) => format!("this {} is always {value}", describe(inst)),
                None => format!("this {} is a constant", describe(inst)),
            };
            if self.cx.change("Folded", inst, text) {
                self.cx.function.replace_all_uses(inst, constant.to_value(inst.ty()));
                folded.push(inst);
            }
        }
        folded
    }

    /// Returns the control flow that is left, if it has changed.
    fn cut_dead_edges(&self, unused: &mut Vec<Inst>) -> Option<Cfg> {
        let function = self.cx.function;
        let mut has_cut = false;
        for region in self.graph.regions().filter(|&region| self.solution.is_reached(region)) {
            has_cut |= self.cut_edges_from(region, unused);
        }
        let pruned = has_cut.then(|| Cfg::new(function))?;
        function.erase_blocks(&pruned.unreachable_blocks());
        Some(pruned)
    }

    fn cut_edges_from(&self, region: Region, unused: &mut Vec<Inst>) -> bool {
        let (function, edges) = (self.cx.function, self.graph.edges_out(region));
        if edges.iter().all(|&edge| self.solution.is_live(edge)) {
            return false;
        }
        let target = |edge: &Edge| self.cfg.block(block_of(self.graph.target(*edge)));
        let is_live = |edge: &&Edge| self.solution.is_live(**edge);
        let live: Vec<Block> = edges.iter().filter(is_live).map(target).collect();
        // A switch cannot do without a default, so one that leads nowhere already stays.
        let can_go = |edge: &&Edge| {
            let first = target(edge).insts().next().map(Inst::opcode);
            live.len() == 1
                || !self.graph.choices[**edge].is_default
                || first != Some(Opcode::Unreachable)
        };
        let dead = edges.iter().filter(|edge| !is_live(edge)).filter(can_go);
        let dead: Vec<Block> = dead.map(target).collect();

        let block = self.cfg.block(block_of(region));
        let terminator = block.terminator();
        let text = || match &dead[..] {
            [only] => {
                let first = only.insts().next().expect("a block has a terminator");
                format!("removed the branch to {}, which is never taken", whereabouts(first))
            }
            _ => format!("removed {} targets that this switch never takes", dead.len()),
        };
        if dead.is_empty() || !self.cx.change("Pruned", terminator, text) {
            return false;
        }
        unused.extend(terminator.condition().and_then(Value::as_inst));
        if let [only] = live[..] {
            function.copy_metadata(
                edit::fold_branch(function, block, only),
                terminator,
                "llvm.loop",
            );
        } else {
            dead.iter().for_each(|&target| function.remove_incoming(target, block, 0));
            function.remove_cases(terminator, &dead);
        }
        true
    }

    /// Walks down the dominator tree, and keeps the first member of each class on the way.
    fn plan_merges(&self, cfg: &Cfg) -> Vec<Merge> {
        let graph = self.graph;
        let mut kept_for: SecondaryMap<Class, Option<(Node, NodeId)>> = SecondaryMap::new();
        let mut merges = Vec::new();
        for block in cfg.dominator_preorder() {
            let Some(original) = self.cfg.node(cfg.block(block)) else { continue };
            for &node in graph.nodes_in(region_of(original)) {
                let Some(class) = self.solution.class(node) else { continue };
                if graph.value(node).is_none() || self.solution.value(node).constant().is_some() {
                    continue;
                }
                match kept_for[class] {
                    Some((above, kept)) if cfg.dominates(above, block) => {
                        merges.extend(graph.replaceable(node).map(|_| Merge { old: node, kept }));
                    }
                    _ => kept_for[class] = Some((block, node)),
                }
            }
        }
        merges
    }

    /// The merges justify one another round loops, so they count as one change.
    fn merge(&self, merges: &[Merge], unused: &mut Vec<Inst>) -> bool {
        let (function, graph) = (self.cx.function, self.graph);
        let inst = |node| graph.replaceable(node).expect("only such nodes are merged");
        let mut wanted = merges.iter().filter(|merge| self.is_wanted(merge));
        let Some(first) = wanted.next() else { return false };
        let text = || match 1 + wanted.count() {
            1 => "merged 1 value with an equal one".into(),
            count => format!("merged {count} values with equal ones"),
        };
        if !self.cx.change("Merged", inst(first.old), text) {
            return false;
        }
        let is_leader = |node| self.solution.followed(node).is_none();
        let stand_ins = merges.iter().filter(|merge| !is_leader(merge.kept));
        self.weaken_sources(stand_ins.map(|merge| merge.kept).collect());
        for merge @ &Merge { old, kept } in merges {
            if is_leader(old) && is_leader(kept) {
                function.intersect(inst(kept), inst(old));
            }
            if self.is_wanted(merge) {
                function.replace_all_uses(inst(old), graph.value(kept).expect("it was a value"));
                unused.push(inst(old));
            }
        }
        true
    }

    /// LLVM repeats a plain common subexpression on purpose, as it does with an address after a
    /// loop, to keep it out of a register. Such a pair may stay once its flags are intersected.
    fn is_wanted(&self, merge: &Merge) -> bool {
        let operands = |node| self.graph.operands(node).iter().map(|operand| operand.node);
        let is_plain = self.graph.floating(merge.old).is_some()
            && self.solution.followed(merge.old).is_none()
            && operands(merge.old).eq(operands(merge.kept));
        !(self.is_quick && is_plain)
    }

    /// A phi of congruent values from several arms can stand for a later one. The arms' values do
    /// not dominate that one and are never merged with it, yet may have flags that it lacks. This
    /// intersects the flags of each such class, and of the classes of its operands.
    fn weaken_sources(&self, mut worklist: Vec<NodeId>) {
        if worklist.is_empty() {
            return;
        }
        let (function, graph) = (self.cx.function, self.graph);
        let mut members: SecondaryMap<Class, Vec<(NodeId, Inst)>> = SecondaryMap::new();
        for node in graph.nodes() {
            if let Some((class, inst)) = self.solution.class(node).zip(graph.replaceable(node)) {
                members[class].push((node, inst));
            }
        }
        let mut seen = EntitySet::new();
        while let Some(node) = worklist.pop() {
            let Some(class) = self.solution.class(node).filter(|&it| seen.insert(it)) else {
                continue;
            };
            if members[class].len() < 2 || self.solution.value(node).constant().is_some() {
                continue;
            }
            let (leaders, followers): (Vec<_>, Vec<_>) = members[class]
                .iter()
                .partition(|(node, _)| self.solution.followed(*node).is_none());
            followers.into_iter().for_each(|(_, inst)| function.drop_poison_generating(inst));
            let Some(&(leader, first)) = leaders.first() else { continue };
            leaders[1..].iter().for_each(|&(_, other)| function.intersect(first, other));
            leaders[1..].iter().for_each(|&(_, other)| function.intersect(other, first));
            if graph.kind(leader) != Kind::Phi {
                worklist.extend(graph.operands(leader).iter().map(|operand| operand.node));
            }
        }
    }

    fn is_loop_variable(&self, node: NodeId) -> bool {
        let graph = self.graph;
        matches!(graph.meanings[node], Meaning::Phi(_))
            && graph.incoming(node).any(|(edge, _)| graph.is_back_edge(edge))
    }
}
