//! The search for the path from one edge into a join that gains most by a copy.

use cranelift_entity::SecondaryMap;
use dde_graph::Node;

use super::checks::{is_check, side_of_check};
use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::cfg::Cfg;
use crate::analysis::facts::{DEPTH, Facts};
use crate::cost::tuning::shared::SIZE;
use crate::cost::tuning::threading::{BRANCH, LEAST_GAIN, LONGEST_PATH, LONGEST_PATH_OF_CHECKS};
use crate::edit;
use crate::llvm::{Block, Inst, Intrinsic, Opcode, Value};
use crate::memory::masks::shares_float_mask;
use crate::memory::region::may_duplicate_part;

/// How many of the branches that lead to an edge are asked what they know.
const MOST_GUARDS: usize = 4;
/// How many users of a value, or inputs of a phi, are looked at.
const FEW: usize = 16;

pub struct Path {
    pub from: Block,
    /// From the join to the last branch that is decided.
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy)]
pub struct Step {
    pub block: Block,
    /// The number of the one successor that this path can take.
    pub decided: Option<usize>,
}

pub struct Search<'a> {
    cfg: &'a Cfg,
    budget: &'a Budget,
    is_priced: bool,
    /// It looks only for checks, and for what arithmetic implies too.
    wants_checks: bool,
    longest: usize,
    /// For each node from which a path may come to decide a branch.
    prospects: SecondaryMap<Node, Option<Prospect>>,
}

#[derive(Clone, Copy)]
struct Prospect {
    /// Instructions in the block.
    size: usize,
    /// The same from its start to the nearest branch that may be decided.
    distance: usize,
}

/// The path so far.
struct Trail {
    from: Node,
    /// Each node, with its side if that is decided.
    nodes: Vec<(Node, Option<usize>)>,
    /// With what it gains.
    best: Option<(Path, f64)>,
}

impl<'a> Search<'a> {
    pub fn new(cfg: &'a Cfg, budget: &'a Budget, is_priced: bool, wants_checks: bool) -> Self {
        let longest = if wants_checks { &LONGEST_PATH_OF_CHECKS } else { &LONGEST_PATH }.get();
        let mut prospects: SecondaryMap<Node, Option<Prospect>> = SecondaryMap::new();
        // Outside a loop, a copy seldom repays its space and its compile time.
        let in_cycle = cfg.maybe_in_cycle();
        for node in
            cfg.nodes().rev().filter(|&node| !is_priced || wants_checks || in_cycle.contains(node))
        {
            let block = cfg.block(node);
            let onward =
                || cfg.succs(node).iter().filter_map(|&it| Some(prospects[it]?.distance)).min();
            let is_goal = if wants_checks { is_check(block) } else { may_be_decided(block) };
            let rest = if is_goal { Some(0) } else { onward() };
            prospects[node] = rest.filter(|_| !cfg.heads_a_cycle(node)).and_then(|rest| {
                let size =
                    size_of_copy(block, longest - rest, wants_checks && !in_cycle.contains(node))?;
                Some(Prospect { size, distance: size + rest })
            });
        }
        Self { cfg, budget, is_priced, wants_checks, longest, prospects }
    }

    pub fn best_path(&self, from: Node, join: Node) -> Budgeted<Option<Path>> {
        let cfg = self.cfg;
        let end = cfg.block(from).terminator().opcode();
        let is_rare = || self.is_priced && cfg.frequency(from) * BRANCH.get() < LEAST_GAIN.get();
        if self.prospects[join].is_none()
            || !matches!(end, Opcode::Br | Opcode::Switch)
            || is_rare()
        {
            return Ok(None);
        }
        let mut trail = Trail { from, nodes: Vec::new(), best: None };
        // What was decided above the join's dominator holds on all paths, and LLVM has used it.
        let top = cfg.immediate_dominator(join);
        let dominators = cfg.dominators(from).take_while(|&it| Some(it) != top).take(MOST_GUARDS);
        let mut facts = super::facts_on_entering(cfg, dominators, self.budget)?;
        self.extend(&mut trail, &mut facts, (from, join), 0)?;
        Ok(trail
            .best
            .filter(|best| !self.is_priced || best.1 > LEAST_GAIN.get())
            .map(|best| best.0))
    }

    /// Follows one more edge, after `size` instructions. Each block has one, which bounds the recursion.
    fn extend(
        &self,
        trail: &mut Trail,
        facts: &mut Facts,
        (from, node): (Node, Node),
        size: usize,
    ) -> Budgeted<()> {
        let cfg = self.cfg;
        let Some(prospect) = self.prospects[node].filter(|it| size + it.distance <= self.longest)
        else {
            return Ok(());
        };
        let (block, edges) = (cfg.block(node), cfg.succs(from).len() + cfg.succs(node).len());
        self.budget.spend(prospect.size + edges + cfg.preds(node).len())?;
        facts.trying(|facts| {
            facts.enter(cfg.block(from), block);
            let branch = block.terminator();
            let decided = match self.wants_checks && is_check(block) {
                true => side_of_check(facts, branch, self.budget)?,
                false => facts.side_taken(branch),
            };
            let only = decided.and_then(|side| cfg.node(block.successors().nth(side)?));
            let ways = if only.is_some() { only.as_slice() } else { cfg.succs(node) };
            // LLVM makes a nest of a loop that has two back edges, and a switch has a table.
            if ways.iter().any(|&next| next <= node)
                || only.is_none() && branch.opcode() != Opcode::Br
            {
                return Ok(());
            }
            trail.nodes.push((node, decided));
            if decided.is_some() {
                self.consider(trail);
            }
            for &next in ways {
                self.extend(trail, facts, (node, next), size + prospect.size)?;
            }
            trail.nodes.pop();
            Ok(())
        })
    }

    /// Instructions saved in each run of the function, less the price of the copy's space.
    fn gain(&self, trail: &Trail) -> f64 {
        let cfg = self.cfg;
        let (mut runs, mut gain) = (cfg.frequency(trail.from), 0.0);
        // The last node, if some of the runs may have left the path there.
        let mut fork = Some(trail.from);
        for &(node, decided) in &trail.nodes {
            if let Some(fork) = fork {
                runs *= cfg.edge_frequency(fork, node) / cfg.frequency(fork).max(f64::MIN_POSITIVE);
            }
            gain -= SIZE.get() * self.prospects[node].map_or(0, |it| it.size) as f64;
            if decided.is_some() {
                gain += BRANCH.get() * (runs + SIZE.get());
            }
            fork = decided.is_none().then_some(node);
        }
        gain
    }

    fn consider(&self, trail: &mut Trail) {
        let gain = if self.is_priced { self.gain(trail) } else { trail.nodes.len() as f64 };
        if trail.best.as_ref().is_none_or(|best| gain > best.1) {
            let step = |&(node, decided)| Step { block: self.cfg.block(node), decided };
            let steps = trail.nodes.iter().map(step).collect();
            trail.best = Some((Path { from: self.cfg.block(trail.from), steps }, gain));
        }
    }
}

fn may_be_decided(block: Block) -> bool {
    block.terminator().condition().is_some_and(|it| may_be_known(it, DEPTH))
}

/// Whether the value comes from one that another branch tests, or from a phi of such values or constants.
fn may_be_known(value: Value, depth: u32) -> bool {
    let Some(inst) = value.as_inst() else { return tests_of(value) > 1 };
    let is_telling = |input: Value| input.is_constant() || may_be_tested(input);
    tests_of(value) > 1
        || match inst.opcode() {
            Opcode::Phi => inst.operands().take(FEW).any(is_telling),
            Opcode::GetElementPtr => false,
            opcode if opcode.is_computation() && depth > 0 => {
                inst.operands().any(|operand| may_be_known(operand, depth - 1))
            }
            _ => false,
        }
}

/// Whether the value is tested, or is an extension and so has a range of its own.
fn may_be_tested(value: Value) -> bool {
    value.as_inst().is_some_and(|it| matches!(it.opcode(), Opcode::ZExt | Opcode::SExt))
        || tests_of(value) > 0
}

fn tests_of(value: Value) -> usize {
    let is_test = |user: &Inst| matches!(user.opcode(), Opcode::ICmp | Opcode::Br | Opcode::Switch);
    value.users().take(FEW).filter(is_test).take(2).count()
}

/// The instructions of a block that may be copied, if they are no more than `most`.
fn size_of_copy(block: Block, most: usize, takes_scopes: bool) -> Option<usize> {
    let mut size = 0;
    for inst in block.insts().filter(|inst| !inst.is_phi()) {
        size += usize::from(inst.opcode() != Opcode::GetElementPtr);
        // Outside a loop there is only one instance of a scope, whichever copy declares it.
        let is_scope = takes_scopes && inst.intrinsic() == Intrinsic::NoAliasScopeDecl;
        if size > most || !(may_duplicate_part(inst) || is_scope) {
            return None;
        }
    }
    (edit::can_copy(block) && !block.insts().any(shares_float_mask)).then_some(size)
}
