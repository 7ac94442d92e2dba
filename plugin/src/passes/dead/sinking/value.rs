//! Computations, loads and pure calls as assignments.
//!
//! In SSA form no statement modifies an operand, so a computation is blocked only by a use, and one
//! that reads memory also by a write. Sinking never adds a path, so what may trap sinks like the
//! rest.

use dde_graph::Node;

use super::web::{Uses, Web};
use super::{Plan, Program, Target, Usage};
use crate::analysis::budget::{Budget, Budgeted};
use crate::analysis::liveness::is_used_in_own_block;
use crate::edit;
use crate::llvm::Inst;
use crate::memory::{Direction, Effect, masks};

pub struct ValueTarget {
    web: Web,
    pub(super) uses: Uses,
    /// That of all occurrences, unless nothing but a use can block them.
    effect: Option<Effect>,
}

impl ValueTarget {
    /// The instruction as the only assignment to its variable.
    pub fn alone(program: &Program, inst: Inst, node: Node) -> Budgeted<Self> {
        Self::counting(program, inst, node, |_| true)
    }

    /// Likewise, but only the users for which `counts` holds keep it alive.
    pub(super) fn counting(
        program: &Program,
        inst: Inst,
        node: Node,
        counts: impl Fn(Inst) -> bool,
    ) -> Budgeted<Self> {
        let web = Web::alone(inst, node);
        let uses = web.uses(program, counts)?.expect("one value does not overlap itself");
        Ok(Self::new(program, web, uses))
    }

    /// The instruction with those that match it across phis, if there are such phis.
    pub fn through_phis(program: &Program, inst: Inst, node: Node) -> Budgeted<Option<Self>> {
        let Some(web) = Web::around(program, inst, node)? else { return Ok(None) };
        Ok(web.uses(program, |_| true)?.map(|uses| Self::new(program, web, uses)))
    }

    fn new(program: &Program, web: Web, uses: Uses) -> Self {
        let memory = program.memory;
        let may_be_blocked = !web.occurrences().all(|inst| memory.sinks_freely(inst));
        let effect = may_be_blocked.then(|| memory.effect_of(web.occurrences()));
        // An address that comes through a phi may be of an earlier iteration.
        let effect = effect.map(|it| if web.varying.is_empty() { it } else { it.at_any_address() });
        Self { web, uses, effect }
    }

    /// The occurrences, and the phis that join them.
    pub fn members(&self) -> &[Inst] {
        &self.web.members
    }

    pub fn occurrences(&self) -> impl Iterator<Item = Inst> {
        self.web.occurrences()
    }

    pub(super) fn users_in(&self, node: Node) -> &[Inst] {
        self.uses.in_node.get(&node).map_or(&[], |users| users)
    }

    fn is_clobbered_by(&self, program: &Program, inst: Inst) -> Budgeted<bool> {
        let Some(effect) = &self.effect else { return Ok(false) };
        let obstacle = program.memory.effect(inst);
        if !obstacle.is_none() {
            program.budget.spend(Budget::ALIAS_QUERY * self.web.occurrence_in.len())?;
        }
        Ok(program.memory.clobbers(&obstacle, effect, Direction::Down))
    }
}

impl Target for ValueTarget {
    fn seed(&self) -> Inst {
        self.web.members[0]
    }

    fn locdelayed(&self, program: &Program, node: Node) -> Budgeted<Option<Inst>> {
        let Some(&occurrence) = self.web.occurrence_in.get(&node) else { return Ok(None) };
        let clobbers = |inst| self.is_clobbered_by(program, inst);
        let is_blocked = is_used_in_own_block(occurrence)
            || (self.effect.is_some() && program.budget.any(occurrence.following(), clobbers)?);
        Ok((!is_blocked).then_some(occurrence))
    }

    fn locblocked(&self, program: &Program, node: Node) -> Budgeted<Option<Inst>> {
        let occurrence = self.web.occurrence_in.get(&node).copied();
        match (self.users_in(node), occurrence) {
            ([], _) if self.effect.is_none() => Ok(occurrence),
            (&[user], None) if self.effect.is_none() => Ok(Some(user)),
            (users, _) => program.budget.find(program.cfg.block(node).insts(), |inst| {
                Ok(users.contains(&inst)
                    || Some(inst) == occurrence
                    || self.is_clobbered_by(program, inst)?)
            }),
        }
    }

    fn usage(&self, _: &Program, node: Node) -> Budgeted<Option<Usage>> {
        let occurrence = self.web.occurrence_in.get(&node);
        let comes_first = |user: &Inst| occurrence.is_none_or(|&here| user.comes_before(here));
        let is_used = self.users_in(node).iter().any(comes_first);
        Ok(if is_used { Some(Usage::Used) } else { occurrence.map(|_| Usage::Modified) })
    }

    fn usage_on_edge(&self, from: Node, to: Node) -> Option<Usage> {
        self.uses.on_edge.contains(&(from, to)).then_some(Usage::Used)
    }

    fn is_live_at_entry(&self, node: Node) -> Option<bool> {
        Some(self.uses.live_in.contains_key(&node))
    }

    fn permits(&self, program: &Program, plan: &Plan) -> Budgeted<bool> {
        let may_branch = |&inst: &Inst| masks::may_fold_into_branch(program.function, inst);
        Ok(plan.insertions.is_empty() || !plan.done.iter().any(may_branch))
    }

    fn apply(&self, program: &mut Program, plan: &Plan) -> Vec<Inst> {
        let function = program.function;
        let copies = program.insert_copies(plan, &self.web.varying);
        // Making room on an edge folds the phis that have one input.
        let members: Vec<Inst> =
            self.web.members.iter().copied().filter(|inst| !inst.is_erased()).collect();
        let (kept, gone): (Vec<Inst>, Vec<Inst>) =
            members.iter().partition(|inst| !inst.is_phi() && !plan.done.contains(inst));

        // `SSAUpdater` would take an old phi that still has the right inputs in place of a new one.
        for phi in gone.iter().filter(|inst| inst.is_phi()) {
            for index in 0..phi.operand_count() {
                function.set_operand(*phi, index, phi.ty().poison());
            }
        }
        let definitions: Vec<_> =
            copies.iter().chain(&kept).map(|inst| (inst.block(), inst.value())).collect();
        edit::rewrite_uses(function, &members, &definitions);
        if let [only] = members[..] {
            edit::transfer_debug_uses(&program.cfg, only, &copies);
        }
        if let Some(first) = copies.first() {
            function.take_name(first.value(), *plan.done[0]);
        }
        for inst in gone {
            program.erase(inst);
        }
        copies
    }
}
