//! Computations, loads and pure calls as assignments.
//!
//! In SSA form no statement modifies an operand, so a computation is blocked only by a use, and one
//! that reads memory also by a write. Sinking never adds a path, so what may trap sinks like the
//! rest.

use dde_graph::Node;

use super::web::{Uses, Web};
use super::{Fate, Plan, Scene, Target};
use crate::budget::{Budget, Budgeted};
use crate::edit;
use crate::legality::{self, Mobility};
use crate::llvm::{Effects, Inst};

pub struct ValueTarget {
    web: Web,
    pub(super) uses: Uses,
    is_reader: bool,
}

/// Whether a statement of its own block needs the value, so that it cannot leave.
pub fn is_used_at_home(inst: Inst) -> bool {
    inst.users().any(|user| user.block() == inst.block() && !user.is_phi())
}

impl ValueTarget {
    /// The instruction as the only assignment to its variable.
    pub fn alone(scene: &Scene, inst: Inst, node: Node) -> Budgeted<Self> {
        Self::counting(scene, inst, node, |_| true)
    }

    /// Likewise, but only the users for which `counts` holds keep it alive.
    pub(super) fn counting(
        scene: &Scene,
        inst: Inst,
        node: Node,
        counts: impl Fn(Inst) -> bool,
    ) -> Budgeted<Self> {
        let web = Web::alone(inst, node);
        let uses = web.uses(scene, counts)?.expect("one value does not overlap itself");
        Ok(Self::new(web, uses))
    }

    /// The instruction with those that match it across phis, if there are such phis.
    pub fn through_phis(scene: &Scene, inst: Inst, node: Node) -> Budgeted<Option<Self>> {
        let Some(web) = Web::around(scene, inst, node)? else { return Ok(None) };
        Ok(web.uses(scene, |_| true)?.map(|uses| Self::new(web, uses)))
    }

    fn new(web: Web, uses: Uses) -> Self {
        let is_reader = legality::mobility(web.members[0]) == Mobility::Reader;
        Self { web, uses, is_reader }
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

    fn is_clobbered_by(&self, scene: &Scene, inst: Inst) -> Budgeted<bool> {
        if !self.is_reader || !legality::concerns_memory(inst) {
            return Ok(false);
        }
        // An address that comes through a phi may be of an earlier iteration, of which alias analysis
        // says nothing.
        if !self.web.varying.is_empty() {
            return Ok(legality::is_barrier(inst) || inst.effects().contains(Effects::WRITES));
        }
        scene.budget.spend(Budget::ALIAS_QUERY * self.web.occurrence_in.len())?;
        Ok(self.occurrences().any(|reader| legality::clobbers(scene.function, inst, reader)))
    }
}

impl Target for ValueTarget {
    fn seed(&self) -> Inst {
        self.web.members[0]
    }

    fn locdelayed(&self, scene: &Scene, node: Node) -> Budgeted<Option<Inst>> {
        let Some(&occurrence) = self.web.occurrence_in.get(&node) else { return Ok(None) };
        let is_stuck = is_used_at_home(occurrence)
            || (self.is_reader
                && scene
                    .find(occurrence.following(), |inst| self.is_clobbered_by(scene, inst))?
                    .is_some());
        Ok((!is_stuck).then_some(occurrence))
    }

    fn locblocked(&self, scene: &Scene, node: Node) -> Budgeted<Option<Inst>> {
        let occurrence = self.web.occurrence_in.get(&node).copied();
        match (self.users_in(node), occurrence) {
            ([], _) if !self.is_reader => Ok(occurrence),
            (&[user], None) if !self.is_reader => Ok(Some(user)),
            (users, _) => scene.find(scene.cfg.block(node).insts(), |inst| {
                Ok(users.contains(&inst)
                    || Some(inst) == occurrence
                    || self.is_clobbered_by(scene, inst)?)
            }),
        }
    }

    fn fate(&self, _: &Scene, node: Node) -> Budgeted<Option<Fate>> {
        let occurrence = self.web.occurrence_in.get(&node);
        let comes_first = |user: &Inst| occurrence.is_none_or(|&here| user.comes_before(here));
        let is_used = self.users_in(node).iter().any(comes_first);
        Ok(if is_used { Some(Fate::Used) } else { occurrence.map(|_| Fate::Modified) })
    }

    fn fate_on_edge(&self, from: Node, to: Node) -> Option<Fate> {
        self.uses.on_edge.contains(&(from, to)).then_some(Fate::Used)
    }

    fn is_live_at_entry(&self, node: Node) -> Option<bool> {
        Some(self.uses.live_in.contains_key(&node))
    }

    fn apply(&self, scene: &mut Scene, plan: &Plan) -> Vec<Inst> {
        let function = scene.function;
        let copies = scene.insert_copies(plan, &self.web.varying);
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
            edit::bequeath_debug_uses(&scene.cfg, only, &copies);
        }
        if let Some(first) = copies.first() {
            function.take_name(first.value(), *plan.done[0]);
        }
        for inst in gone {
            scene.erase(inst);
        }
        copies
    }
}
