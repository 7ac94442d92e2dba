//! Allocations as assignments. A release is no use: on a path that only releases the block, the
//! allocation is dead, and the release goes with it.
//!
//! A branch on "is it null" that ends the allocation's block belongs to the assignment, and moves
//! with it.

use dde_graph::Node;
use inkwell::IntPredicate;
use rustc_hash::FxHashSet;

use super::value::ValueTarget;
use super::{Plan, Program, Site, Target, Usage};
use crate::analysis::budget::Budgeted;
use crate::analysis::walk::Walk;
use crate::edit;
use crate::llvm::{Builder, Inst, Opcode, Value};
use crate::memory::allocation::Allocation;

/// Repairing SSA form for each release may visit every edge.
const MOST_RELEASES: usize = 256;

pub struct AllocationTarget {
    allocation: Allocation,
    pointer: ValueTarget,
    home: Node,
    check: Option<NullCheck>,
}

#[derive(Clone, Copy)]
struct NullCheck {
    test: Inst,
    failure: Node,
}

impl AllocationTarget {
    /// `None` unless `inst` is an allocation that may be left out.
    pub fn new(program: &Program, inst: Inst, home: Node) -> Budgeted<Option<Self>> {
        let Some(allocation) = Allocation::new(program.memory, inst) else { return Ok(None) };
        if allocation.releases.len() > MOST_RELEASES {
            return Ok(None);
        }
        let pointer = ValueTarget::counting(program, inst, home, |user| {
            !allocation.releases.contains(&user)
        })?;
        let check = program
            .cfg
            .null_check(inst)
            .filter(|&(test, failure)| test.has_one_use() && failure != home);
        let check = check.map(|(test, failure)| NullCheck { test, failure });
        Ok(Some(Self { allocation, pointer, home, check }))
    }

    fn is_blocked_by(&self, inst: Inst) -> bool {
        let ends_path =
            inst.is_terminator() && !matches!(inst.opcode(), Opcode::Br | Opcode::Switch);
        ends_path || !self.allocation.may_sink_past(inst, self.check.is_some())
    }

    fn first_obstacle(
        &self,
        program: &Program,
        node: Node,
        insts: impl Iterator<Item = Inst>,
    ) -> Budgeted<Option<Inst>> {
        let users = self.pointer.users_in(node);
        let is_own_test = |inst: Inst| self.check.is_some_and(|check| check.test == inst);
        program.budget.find(insts, |inst| {
            Ok(inst == self.seed()
                || (users.contains(&inst) && !is_own_test(inst))
                || self.is_blocked_by(inst))
        })
    }

    /// Whether the plan takes the allocation past a branch other than its own check. If not, it would
    /// only trade places with jumps, and could do so again and again.
    fn passes_a_branch(&self, program: &Program, plan: &Plan) -> bool {
        let cfg = &program.cfg;
        let only_pred = |&node: &Node| match *cfg.preds(node) {
            [pred] if node != self.home => Some(pred),
            _ => None,
        };
        let above = match plan.insertions[..] {
            [] => return false,
            [Site::Before(node, _)] => only_pred(&node),
            [Site::OnEdge(from, _)] => Some(from),
            _ => return true,
        };
        std::iter::successors(above, only_pred).find(|&node| cfg.succs(node).len() > 1)
            != Some(self.home)
    }

    /// The nodes that these edges lead to before the next allocation and before any of `cuts`.
    fn reached_along(
        &self,
        program: &Program,
        mut edges: Vec<(Node, Node)>,
        cuts: &[Site],
    ) -> Budgeted<FxHashSet<Node>> {
        let mut reached = FxHashSet::default();
        while let Some((from, to)) = edges.pop() {
            program.budget.spend(1 + cuts.len())?;
            let is_cut = |site: &Site| {
                *site == Site::OnEdge(from, to) || matches!(*site, Site::Before(at, _) if at == to)
            };
            if to != self.home && !cuts.iter().any(is_cut) && reached.insert(to) {
                edges.extend(program.cfg.succs(to).iter().map(|&next| (to, next)));
            }
        }
        Ok(reached)
    }

    /// Gives each copy a branch of its own to the failure path, and takes away the original's.
    fn move_check(&self, program: &Program, check: NullCheck, copies: &[Inst]) {
        let function = program.function;
        let [home, failure] = [self.home, check.failure].map(|node| program.cfg.block(node));
        let success =
            home.successors().find(|&block| block != failure).expect("the check has two sides");
        for &copy in copies {
            let rest = copy.next().expect("a call is no terminator");
            let (block, rest) = (copy.block(), function.split_block_before(rest));
            let builder = Builder::before(function, block.terminator());
            let is_null = builder.compare(IntPredicate::EQ, *copy, copy.ty().zero());
            function.end_with_branch(block, is_null, failure, rest);
            edit::add_predecessor(function, failure, block, home);
        }
        edit::fold_branch(function, home, success);
        function.erase(check.test);
    }
}

/// SSA repair may join equal values in a phi, so one look at the pointer is not enough.
fn is_always_null(pointer: Value) -> bool {
    let mut walk = Walk::new([pointer]);
    while let Some(value) = walk.next() {
        match value.as_inst().filter(|inst| inst.is_phi()) {
            Some(phi) => walk.extend(phi.operands()),
            None if value.is_zero() || value.is_undef() => {}
            None => return false,
        }
    }
    true
}

impl Target for AllocationTarget {
    fn seed(&self) -> Inst {
        self.pointer.seed()
    }

    fn locdelayed(&self, program: &Program, node: Node) -> Budgeted<Option<Inst>> {
        let is_delayed = node == self.home
            && self.first_obstacle(program, node, self.seed().following())?.is_none();
        Ok(is_delayed.then(|| self.seed()))
    }

    fn locblocked(&self, program: &Program, node: Node) -> Budgeted<Option<Inst>> {
        self.first_obstacle(program, node, program.cfg.block(node).insts())
    }

    fn usage(&self, _: &Program, node: Node) -> Budgeted<Option<Usage>> {
        let is_used =
            self.pointer.users_in(node).iter().any(|user| !self.allocation.releases.contains(user));
        Ok(if node == self.home { Some(Usage::Modified) } else { is_used.then_some(Usage::Used) })
    }

    fn usage_on_edge(&self, from: Node, to: Node) -> Option<Usage> {
        let is_failure = self.check.is_some_and(|check| (from, to) == (self.home, check.failure));
        if is_failure { Some(Usage::Modified) } else { self.pointer.usage_on_edge(from, to) }
    }

    fn is_live_at_entry(&self, node: Node) -> Option<bool> {
        self.pointer.is_live_at_entry(node)
    }

    /// A release that is reached both with and without the block is given null for "without", which
    /// not every allocator accepts.
    fn permits(&self, program: &Program, plan: &Plan) -> Budgeted<bool> {
        if self.check.is_some() && !self.passes_a_branch(program, plan) {
            return Ok(false);
        }
        if self.allocation.may_release_null() {
            return Ok(true);
        }
        let (failing, going_on): (Vec<_>, Vec<_>) = (program.cfg.succs(self.home).iter())
            .map(|&to| (self.home, to))
            .partition(|&(from, to)| self.usage_on_edge(from, to) == Some(Usage::Modified));
        let copies =
            plan.insertions.iter().map(|&(Site::Before(to, _) | Site::OnEdge(_, to))| (to, to));
        let with = self.reached_along(program, copies.chain(failing).collect(), &[])?;
        let without = self.reached_along(program, going_on, &plan.insertions)?;
        let mut nodes =
            self.allocation.releases.iter().filter_map(|&release| program.cfg.node_of(release));
        Ok(!nodes.any(|node| with.contains(&node) && without.contains(&node)))
    }

    fn moves_a_branch(&self) -> bool {
        self.check.is_some()
    }

    fn apply(&self, program: &mut Program, plan: &Plan) -> Vec<Inst> {
        let (function, allocation) = (program.function, self.seed());
        let operand_of = |&release: &Inst| {
            let index = release.operands().position(|operand| operand == *allocation);
            (release, index.expect("a release frees the block") as u32)
        };
        let operands: Vec<(Inst, u32)> = self.allocation.releases.iter().map(operand_of).collect();
        let copies = program.insert_copies(plan, &[]);
        edit::transfer_debug_uses(&program.cfg, allocation, &copies);
        if let Some(check) = self.check {
            self.move_check(program, check, &copies);
        }
        let mut definitions = vec![(allocation.block(), allocation.ty().zero())];
        definitions.extend(copies.iter().map(|copy| (copy.block(), copy.value())));
        edit::rewrite_uses(function, &[allocation], &definitions);
        if let Some(first) = copies.first() {
            function.take_name(first.value(), *allocation);
        }
        program.erase(allocation);
        for (release, index) in operands {
            match release.operand(index) {
                pointer if is_always_null(pointer) => program.erase(release),
                pointer if pointer.as_inst().is_some_and(Inst::is_phi) => {
                    function.allow_null_argument(release, index)
                }
                _ => {}
            }
        }
        if self.check.is_some() {
            program.rebuild();
        }
        copies
    }
}
