//! Where in its region an assignment goes.
//!
//! Any cut between the occurrences and the latest points of the region is a correct placement that makes
//! no path longer. The paper takes the lowest. The cost model takes the cheapest by block frequency,
//! the highest on a tie, and only if it clearly beats staying.

use dde_graph::Node;
use dde_graph::min_cut::{Network, Tie, UNCUTTABLE};
use rustc_hash::{FxHashMap, FxHashSet};

use super::delay::Region;
use super::sharing::Sharing;
use crate::analysis::budget::Budgeted;
use crate::analysis::liveness;
use crate::cost::pressure::{Class, Pressure};
use crate::cost::tuning::shared::LEAST_GAIN;
use crate::cost::tuning::sinking::{COPY_SHARE, FOLLOWER, NEW_BLOCK};
use crate::edit;
use crate::llvm::Inst;
use crate::pass::context::describe;
use crate::passes::dead::sinking::chain::{Chain, may_follow_past};
use crate::passes::dead::sinking::{Plan, Program, Site, Target};

/// Capacities are whole numbers, in these parts of the cost of staying.
const RESOLUTION: f64 = 1e9;

#[derive(Default)]
pub struct Placer {
    /// Instructions whose move was paid for as part of a chain.
    pub followers: FxHashSet<Inst>,
    pub sharing: Sharing,
    pressure: Option<Pressure>,
}

/// A plan, with the nodes that it takes the assignment into.
struct Cut {
    plan: Plan,
    entered: Vec<Node>,
}

impl Placer {
    /// Drops what is known of nodes, once they have been renumbered.
    pub fn forget_nodes(&mut self) {
        self.sharing = Sharing::default();
        self.pressure = None;
    }

    /// The most that a path can save by skipping the assignment.
    pub fn saving(&self, program: &Program, inst: Inst) -> Budgeted<f64> {
        let least = if self.followers.contains(&inst) { FOLLOWER.get() } else { 0.0 };
        Ok(Chain::with_root(program.memory, inst, |_| Ok(true))?
            .cost(program.function, program.memory)
            .max(least))
    }

    /// `None` if the assignment is best left where it is.
    pub fn place(
        &mut self,
        program: &Program,
        target: &dyn Target,
        region: &Region,
    ) -> Budgeted<Option<Plan>> {
        if program.is_textbook {
            return Ok(lowest(program, region)?.map(|cut| cut.plan));
        }
        if !region.is_partially_dead {
            return Ok(None);
        }
        let (cfg, seed) = (&program.cfg, target.seed());
        let is_follower = self.followers.contains(&seed);
        let saving = self.saving(program, seed)?;
        if saving == 0.0 {
            return Ok(None);
        }

        let runs: f64 = region.done.iter().map(|&(node, _)| cfg.frequency(node)).sum();
        let price = |site: Site| {
            let (frequency, splits) = (site.frequency(cfg), site.splits_edge(cfg));
            let jump = if splits {
                NEW_BLOCK.get() * self.sharing.share(site, seed, saving) / saving
            } else {
                0.0
            };
            match splits && !program.cx.may_grow() {
                true => UNCUTTABLE,
                false => ((frequency * (1.0 + jump) / runs + COPY_SHARE.get()) * RESOLUTION) as u64,
            }
        };
        let stay = |node: Node| (cfg.frequency(node) / runs * RESOLUTION) as u64;
        match cut(program, region, Tie::NearSource, price, stay)? {
            Some(cut)
                if !program.cx.may_grow() && cut.plan.insertions.len() > cut.plan.done.len() =>
            {
                Ok(None)
            }
            Some(cut) if is_follower || self.pays(program, &cut)? => Ok(Some(cut.plan)),
            _ => {
                self.sharing.wait(cfg, region, saving);
                Ok(None)
            }
        }
    }

    /// Weighs the runs saved against new jumps and spills. If it pays, the chain is bound to follow.
    fn pays(&mut self, program: &Program, cut: &Cut) -> Budgeted<bool> {
        let (cfg, function, root) = (&program.cfg, program.function, cut.plan.done[0]);
        let chain =
            Chain::with_root(program.memory, root, |reader| can_follow(program, reader, cut))?;
        let runs =
            |inst: &Inst| cfg.frequency(cfg.node_of(*inst).expect("occurrences are reachable"));
        let before: f64 = cut.plan.done.iter().map(runs).sum();
        let cost = chain.cost(function, program.memory);
        let (mut after, mut jumps) = (0.0, 0.0);
        for &site in &cut.plan.insertions {
            let frequency = site.frequency(cfg);
            after += frequency;
            if site.splits_edge(cfg) && cost > 0.0 {
                jumps += frequency * self.sharing.share(site, root, cost);
            }
        }

        let gain = cost * (before * (1.0 - LEAST_GAIN.get()) - after) - jumps * NEW_BLOCK.get();
        if gain <= 0.0 {
            return Ok(false);
        }
        // A value that finds no register is stored where it is made and loaded where it is used.
        if gain <= self.spills(program, &chain, cut)? * (before + after) {
            let text = || {
                format!("left {} alone: its inputs would need too many registers", describe(root))
            };
            program.cx.missed("RegisterPressure", Some(root), text);
            return Ok(false);
        }
        self.followers.extend(chain.members);
        Ok(true)
    }

    /// How many more values than now would find no register on the way.
    fn spills(&mut self, program: &Program, chain: &Chain, cut: &Cut) -> Budgeted<f64> {
        let root = chain.members[0];
        let inputs = chain.inputs(program.function);
        let freed = (!root.ty().is_void()).then(|| Class::of(root.ty()));
        let mut spills = 0;
        for class in [Class::General, Class::Vector] {
            let inputs = inputs.iter().filter(|input| Class::of(input.ty()) == class);
            let mut added = -i32::from(freed == Some(class));
            if added + inputs.clone().count() as i32 <= 0 {
                continue;
            }
            for &input in inputs {
                let is_live =
                    liveness::seems_live_at(&program.cfg, input, &cut.entered, program.budget)?;
                added += i32::from(!is_live);
            }
            if added > 0 {
                let pressure = Pressure::of(&mut self.pressure, &program.cfg, program.budget)?;
                let spare = cut.entered.iter().map(|&node| pressure.spare(node, class)).min();
                spills += (added - spare.unwrap_or(added).max(0)).max(0);
            }
        }
        Ok(f64::from(spills))
    }
}

/// Whether a member of the chain that reads memory can go wherever the root goes.
fn can_follow(program: &Program, reader: Inst, cut: &Cut) -> Budgeted<bool> {
    let is_end = |inst: Inst| {
        cut.plan.insertions.iter().any(|site| matches!(*site, Site::Before(_, end) if end == inst))
    };
    let entered = cut
        .entered
        .iter()
        .flat_map(|&node| program.cfg.block(node).insts().take_while(|&inst| !is_end(inst)));
    let passed = reader.following().chain(entered).filter(|inst| !cut.plan.done.contains(inst));
    may_follow_past(program.memory, program.budget, reader, passed)
}

/// The paper's placement. Where an edge can hold no code, it stops above that edge.
fn lowest(program: &Program, region: &Region) -> Budgeted<Option<Cut>> {
    let cfg = &program.cfg;
    if !region.xinsert.iter().all(|&(from, to)| edit::can_insert_on_edge(cfg, from, to)) {
        return cut(program, region, Tie::NearSink, |_| 0, |_| 0);
    }
    let ninsert = region.ninsert.iter().map(|&(node, blocker)| Site::Before(node, blocker));
    let xinsert = region.xinsert.iter().map(|&(from, to)| Site::OnEdge(from, to));
    let plan = Plan::new(cfg, region.done.clone(), ninsert.chain(xinsert).collect());
    Ok(plan.map(|plan| Cut { plan, entered: Vec::new() }))
}

/// The cheapest cut, where inserting has a `price` and leaving an occurrence costs `stay`. `None`
/// if that moves nothing.
fn cut(
    program: &Program,
    region: &Region,
    tie: Tie,
    price: impl Fn(Site) -> u64,
    stay: impl Fn(Node) -> u64,
) -> Budgeted<Option<Cut>> {
    let cfg = &program.cfg;
    program.budget.spend(4 * (region.inner_edges.len() + region.xinsert.len()))?;
    // The source side of the cut is where the assignment is still delayed.
    let mut network = Network::default();
    let (source, sink) = (network.source(), network.sink());
    let (mut entry, mut exit) = (FxHashMap::default(), FxHashMap::default());
    let mut arcs: Vec<(Node, Node, Site)> = Vec::new();

    for &(node, _) in &region.done {
        exit.insert(node, network.add_node());
        network.add_arc(source, exit[&node], stay(node));
    }
    for &node in &region.transparent {
        entry.insert(node, network.add_node());
        exit.insert(node, network.add_node());
        let top = cfg.block(node).first_insertion_point().expect("no catchswitch is entered");
        arcs.push((entry[&node], exit[&node], Site::Before(node, top)));
    }
    for &(node, blocker) in &region.ninsert {
        entry.insert(node, network.add_node());
        arcs.push((entry[&node], sink, Site::Before(node, blocker)));
    }
    for &(from, to) in &region.inner_edges {
        arcs.push((exit[&from], entry[&to], Site::OnEdge(from, to)));
    }
    for &(from, to) in &region.xinsert {
        arcs.push((exit[&from], sink, Site::OnEdge(from, to)));
    }

    for &(upper, lower, site) in &arcs {
        let capacity = match site {
            // The top of a node with one predecessor is the same place, and is judged as that.
            Site::OnEdge(_, to) if lower != sink && cfg.preds(to).len() == 1 => UNCUTTABLE,
            Site::OnEdge(from, to) if !edit::can_insert_on_edge(cfg, from, to) => UNCUTTABLE,
            _ => price(site),
        };
        network.add_arc(upper, lower, capacity);
        // It is delayed at a point only if it is on every way there.
        if lower != sink {
            network.add_arc(lower, upper, UNCUTTABLE);
        }
    }

    let cut = network.min_cut(tie);
    let done =
        region.done.iter().copied().filter(|(node, _)| cut.is_on_source_side(exit[node])).collect();
    let insertions = arcs
        .iter()
        .filter(|&&(upper, lower, _)| cut.crosses(upper, lower))
        .map(|arc| arc.2)
        .collect();
    let nodes =
        region.transparent.iter().copied().chain(region.ninsert.iter().map(|&(node, _)| node));
    let entered = nodes.filter(|node| cut.is_on_source_side(entry[node])).collect();
    Ok(Plan::new(cfg, done, insertions).map(|plan| Cut { plan, entered }))
}
