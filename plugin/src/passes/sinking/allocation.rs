//! Allocations as assignments. A release is no use: on a path that only releases the block, the
//! allocation is dead, and the release goes with it.
//!
//! A branch on "is it null" that ends the allocation's block belongs to the assignment, and moves
//! with it. Failure, by that branch or by an exception, must find the program as it was, so such an
//! allocation passes nothing that has an effect.

use dde_graph::Node;
use inkwell::IntPredicate;
use rustc_hash::FxHashSet;

use super::value::ValueTarget;
use super::{Fate, Plan, Scene, Site, Target};
use crate::budget::Budgeted;
use crate::llvm::{Builder, Function, Inst, Intrinsic, Opcode};
use crate::{edit, legality};

/// The allocator families whose release does nothing with a null pointer: C's, and C++'s in the
/// Itanium and the Microsoft ABI.
const NULL_SAFE_FAMILIES: [&str; 4] = ["malloc", "_Zn", "??2@", "??_U@"];

pub struct AllocationTarget {
    pointer: ValueTarget,
    home: Node,
    releases: Vec<Inst>,
    check: Option<NullCheck>,
}

#[derive(Clone, Copy)]
struct NullCheck {
    test: Inst,
    failure: Node,
}

impl AllocationTarget {
    /// `None` unless `inst` is an allocation that may be left out.
    pub fn new(scene: &Scene, inst: Inst, home: Node) -> Budgeted<Option<Self>> {
        let function = scene.function;
        if !legality::is_ordinary_call(inst) || !function.is_removable_allocation(inst) {
            return Ok(None);
        }
        let family = function.allocator_family(inst);
        let is_release = |user: Inst| {
            legality::is_ordinary_call(user)
                && user.is_unused()
                && function.freed_pointer(user) == Some(*inst)
                && function.allocator_family(user) == family
        };
        let releases: Vec<Inst> = inst.users().filter(|&user| is_release(user)).collect();
        let pointer = ValueTarget::counting(scene, inst, home, |user| !releases.contains(&user))?;
        Ok(Some(Self { pointer, home, releases, check: NullCheck::of(scene, inst, home) }))
    }

    fn is_blocked_by(&self, function: Function, inst: Inst) -> bool {
        let allocation = self.seed();
        let may_fail = self.check.is_some() || legality::may_not_continue(allocation);
        match inst.opcode() {
            Opcode::Br | Opcode::Switch => false,
            _ if inst.is_terminator() => true,
            _ if !legality::concerns_memory(inst) => false,
            _ if legality::is_barrier(inst) => true,
            Opcode::Load => legality::clobbers(function, allocation, inst),
            Opcode::Store => {
                may_fail
                    || legality::may_be_errno(function, inst)
                    || !function.touches_only_hidden_memory(allocation)
            }
            _ => !matches!(
                inst.intrinsic(),
                Intrinsic::LifetimeStart | Intrinsic::LifetimeEnd | Intrinsic::NoAliasScopeDecl
            ),
        }
    }

    fn first_obstacle(
        &self,
        scene: &Scene,
        node: Node,
        insts: impl Iterator<Item = Inst>,
    ) -> Budgeted<Option<Inst>> {
        let users = self.pointer.users_in(node);
        let is_own_test = |inst: Inst| self.check.is_some_and(|check| check.test == inst);
        scene.find(insts, |inst| {
            Ok(inst == self.seed()
                || (users.contains(&inst) && !is_own_test(inst))
                || self.is_blocked_by(scene.function, inst))
        })
    }

    /// Whether the plan takes the allocation past a branch other than its own check. If not, it would
    /// only trade places with jumps, and could do so again and again.
    fn passes_a_branch(&self, scene: &Scene, plan: &Plan) -> bool {
        let cfg = &scene.cfg;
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
        scene: &Scene,
        mut edges: Vec<(Node, Node)>,
        cuts: &[Site],
    ) -> Budgeted<FxHashSet<Node>> {
        let mut reached = FxHashSet::default();
        while let Some((from, to)) = edges.pop() {
            scene.budget.spend(1 + cuts.len())?;
            let is_cut = |site: &Site| {
                *site == Site::OnEdge(from, to) || matches!(*site, Site::Before(at, _) if at == to)
            };
            if to != self.home && !cuts.iter().any(is_cut) && reached.insert(to) {
                edges.extend(scene.cfg.succs(to).iter().map(|&next| (to, next)));
            }
        }
        Ok(reached)
    }

    /// Gives each copy a branch of its own to the failure path, and takes away the original's.
    fn move_check(&self, scene: &Scene, check: NullCheck, copies: &[Inst]) {
        let function = scene.function;
        let [home, failure] = [self.home, check.failure].map(|node| scene.cfg.block(node));
        let success =
            home.successors().find(|&block| block != failure).expect("the check has two sides");
        let inputs: Vec<_> = failure.phis().map(|phi| (phi, phi.incoming_from(home))).collect();
        for &copy in copies {
            let rest = copy.next().expect("a call is no terminator");
            let (block, rest) = (copy.block(), function.split_block_before(rest));
            let builder = Builder::before(function, block.terminator());
            let is_null = builder.compare(IntPredicate::EQ, *copy, copy.ty().zero());
            function.end_with_branch(block, is_null, failure, rest);
            for &(phi, input) in &inputs {
                function.add_incoming(phi, input.expect("a phi covers each edge"), block);
            }
        }
        function.end_with_jump(home, success);
        function.remove_incoming(failure, home, 0);
        function.erase(check.test);
    }
}

impl NullCheck {
    fn of(scene: &Scene, allocation: Inst, home: Node) -> Option<Self> {
        let branch = allocation.block().terminator();
        let test = branch.condition().filter(|_| branch.opcode() == Opcode::Br)?.as_inst()?;
        let &[if_true, if_false] = scene.cfg.succs(home) else { return None };
        let failure = match test.int_predicate()? {
            IntPredicate::EQ => if_true,
            IntPredicate::NE => if_false,
            _ => return None,
        };
        let tests_it =
            test.has_one_use() && test.operand(0) == *allocation && test.operand(1).is_zero();
        (tests_it && failure != home).then_some(Self { test, failure })
    }
}

impl Target for AllocationTarget {
    fn seed(&self) -> Inst {
        self.pointer.seed()
    }

    fn locdelayed(&self, scene: &Scene, node: Node) -> Budgeted<Option<Inst>> {
        let is_delayed = node == self.home
            && self.first_obstacle(scene, node, self.seed().following())?.is_none();
        Ok(is_delayed.then(|| self.seed()))
    }

    fn locblocked(&self, scene: &Scene, node: Node) -> Budgeted<Option<Inst>> {
        self.first_obstacle(scene, node, scene.cfg.block(node).insts())
    }

    fn fate(&self, _: &Scene, node: Node) -> Budgeted<Option<Fate>> {
        let is_used = self.pointer.users_in(node).iter().any(|user| !self.releases.contains(user));
        Ok(if node == self.home { Some(Fate::Modified) } else { is_used.then_some(Fate::Used) })
    }

    fn fate_on_edge(&self, from: Node, to: Node) -> Option<Fate> {
        let is_failure = self.check.is_some_and(|check| (from, to) == (self.home, check.failure));
        if is_failure { Some(Fate::Modified) } else { self.pointer.fate_on_edge(from, to) }
    }

    fn is_live_at_entry(&self, node: Node) -> Option<bool> {
        self.pointer.is_live_at_entry(node)
    }

    /// A release that is reached both with and without the block is given null for "without", which
    /// not every allocator accepts.
    fn permits(&self, scene: &Scene, plan: &Plan) -> Budgeted<bool> {
        let family = scene.function.allocator_family(self.seed());
        if self.check.is_some() && !self.passes_a_branch(scene, plan) {
            return Ok(false);
        }
        if NULL_SAFE_FAMILIES.iter().any(|prefix| family.starts_with(prefix)) {
            return Ok(true);
        }
        let (failing, going_on): (Vec<_>, Vec<_>) = (scene.cfg.succs(self.home).iter())
            .map(|&to| (self.home, to))
            .partition(|&(from, to)| self.fate_on_edge(from, to) == Some(Fate::Modified));
        let copies =
            plan.insertions.iter().map(|&(Site::Before(to, _) | Site::OnEdge(_, to))| (to, to));
        let with = self.reached_along(scene, copies.chain(failing).collect(), &[])?;
        let without = self.reached_along(scene, going_on, &plan.insertions)?;
        let mut nodes = self.releases.iter().filter_map(|&release| scene.cfg.node_of(release));
        Ok(!nodes.any(|node| with.contains(&node) && without.contains(&node)))
    }

    fn moves_a_branch(&self) -> bool {
        self.check.is_some()
    }

    fn apply(&self, scene: &mut Scene, plan: &Plan) -> Vec<Inst> {
        let (function, allocation) = (scene.function, self.seed());
        let copies = scene.insert_copies(plan, &[]);
        edit::bequeath_debug_uses(&scene.cfg, allocation, &copies);
        if let Some(check) = self.check {
            self.move_check(scene, check, &copies);
        }
        let mut definitions = vec![(allocation.block(), allocation.ty().zero())];
        definitions.extend(copies.iter().map(|copy| (copy.block(), copy.value())));
        edit::rewrite_uses(function, &[allocation], &definitions);
        if let Some(first) = copies.first() {
            function.take_name(first.value(), *allocation);
        }
        scene.erase(allocation);
        for &release in &self.releases {
            let pointer = function.freed_pointer(release).expect("a release frees a pointer");
            if pointer.is_zero() {
                scene.erase(release);
            } else if pointer.as_inst().is_some_and(Inst::is_phi) {
                for (index, _) in (0..).zip(release.operands()).filter(|&(_, it)| it == pointer) {
                    function.allow_null_argument(release, index);
                }
            }
        }
        if self.check.is_some() {
            scene.rebuild();
        }
        copies
    }
}
