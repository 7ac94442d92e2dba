//! The paper's variable, recovered from SSA form: matching computations and the phis that join them.
//!
//! A web can stand for one variable if its members never overlap: wherever one of them is live, it
//! is the one that was defined last. Then a phi of the web is no use, only a meeting of paths, and
//! the assignments sink through it together.

use dde_graph::Node;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Program;
use crate::analysis::budget::Budgeted;
use crate::cost::tuning::sinking::LARGEST_WEB;
use crate::llvm::{Inst, Value};

/// Bounds the work on one web. A larger one is taken one computation at a time.
const MOST_MEMBERS: usize = 256;

/// Room for this many nodes spares most live ranges the growing of their table.
const USUAL_LIVE_RANGE: usize = 28;

pub struct Web {
    /// The seed comes first.
    pub members: SmallVec<[Inst; 2]>,
    pub occurrence_in: FxHashMap<Node, Inst>,
    /// The operands in which the occurrences differ.
    pub varying: SmallVec<[u32; 2]>,
}

/// Where a web is used by statements outside it, and where it is therefore live.
#[derive(Default)]
pub struct Uses {
    pub in_node: FxHashMap<Node, SmallVec<[Inst; 2]>>,
    pub on_edge: FxHashSet<(Node, Node)>,
    /// The member that is live below the phis of each node.
    pub live_in: FxHashMap<Node, Inst>,
}

impl Web {
    pub fn alone(seed: Inst, node: Node) -> Self {
        let occurrence_in = FxHashMap::from_iter([(node, seed)]);
        Self { members: SmallVec::from_iter([seed]), occurrence_in, varying: SmallVec::new() }
    }

    /// The seed with every phi whose inputs all match it. `None` if there is no such phi.
    pub fn around(program: &Program, seed: Inst, node: Node) -> Budgeted<Option<Self>> {
        if !seed.users().any(Inst::is_phi) {
            return Ok(None);
        }
        let mut web = Self::alone(seed, node);
        let mut next = 0;
        while let Some(&member) = web.members.get(next) {
            next += 1;
            for user in member.users() {
                program.budget.spend(1)?;
                if user.is_phi() && !web.members.contains(&user) {
                    web.try_to_join(program, user)?;
                }
            }
        }
        let uses_itself =
            web.occurrences().flat_map(Inst::operands).any(|operand| web.contains(operand));
        Ok((web.members.len() > 1 && !uses_itself).then_some(web))
    }

    pub fn occurrences(&self) -> impl Iterator<Item = Inst> {
        self.members.iter().copied().filter(|member| !member.is_phi())
    }

    fn contains(&self, value: Value) -> bool {
        self.members.iter().any(|member| member.value() == value)
    }

    /// Adds the phi with all that flows into it, or nothing.
    fn try_to_join(&mut self, program: &Program, phi: Inst) -> Budgeted<()> {
        let (old_len, old_varying) = (self.members.len(), self.varying.clone());
        let mut worklist = vec![phi.value()];
        while let Some(value) = worklist.pop() {
            program.budget.spend(1 + self.members.len() / 16)?;
            if self.contains(value) {
                continue;
            }
            let Some(inst) = value.as_inst().filter(|&inst| self.admit(program, inst)) else {
                for inst in self.members.drain(old_len..).filter(|inst| !inst.is_phi()) {
                    self.occurrence_in
                        .remove(&program.cfg.node_of(inst).expect("members are reachable"));
                }
                self.varying = old_varying;
                break;
            };
            self.members.push(inst);
            if inst.is_phi() {
                program.budget.spend(inst.operand_count() as usize)?;
                worklist.extend(inst.operands());
            }
        }
        Ok(())
    }

    fn admit(&mut self, program: &Program, inst: Inst) -> bool {
        let seed = self.members[0];
        let most = if program.is_textbook { MOST_MEMBERS } else { LARGEST_WEB.get() };
        let Some(node) = program.cfg.node_of(inst).filter(|_| self.members.len() < most) else {
            return false;
        };
        if inst.is_phi() {
            // Most webs fail at their first phi, so look at all its inputs before following any.
            let may_match = |input: Inst| input.is_phi() || input.opcode() == seed.opcode();
            return inst.operands().all(|input| input.as_inst().is_some_and(may_match));
        }
        if self.occurrence_in.contains_key(&node)
            || !inst.is_same_operation(seed)
            || inst.callee() != seed.callee()
            || program.memory.mobility(inst) != program.memory.mobility(seed)
        {
            return false;
        }
        for index in
            (0..seed.operand_count()).filter(|&index| inst.operand(index) != seed.operand(index))
        {
            // A constant in a phi takes an instruction and a register, where it took neither.
            let may_vary = |inst: Inst| {
                inst.operand_may_vary(index)
                    && !program.memory.may_branch_if_joined(inst)
                    && (program.is_textbook || !inst.operand(index).is_constant())
            };
            if !may_vary(inst) || !may_vary(seed) {
                return false;
            }
            if !self.varying.contains(&index) {
                self.varying.push(index);
            }
        }
        // One phi takes the place of the web's own. A second would take another register.
        if !program.is_textbook && self.varying.len() > 1 {
            return false;
        }
        self.occurrence_in.insert(node, inst);
        true
    }

    /// Finds the uses for which `counts` holds and walks up from them. `None` if members overlap.
    pub fn uses(&self, program: &Program, counts: impl Fn(Inst) -> bool) -> Budgeted<Option<Uses>> {
        let cfg = &program.cfg;
        let mut uses = Uses::default();
        uses.live_in.reserve(USUAL_LIVE_RANGE);
        // A member that must be live at the entry of a node, or at its exit.
        let mut needed_at_entry: Vec<(Node, Inst)> = Vec::new();
        let mut needed_at_exit: Vec<(Node, Inst)> = Vec::new();

        for &member in &self.members {
            for this in member.uses() {
                program.budget.spend(1)?;
                let user = this.user();
                let Some(node) =
                    cfg.node_of(user).filter(|_| !(user.is_phi() && self.contains(*user)))
                else {
                    continue;
                };
                match this.incoming_block().map(|block| cfg.node(block)) {
                    Some(None) => {}
                    Some(Some(from)) => {
                        uses.on_edge.insert((from, node));
                        needed_at_exit.push((from, member));
                    }
                    None => {
                        uses.in_node.entry(node).or_default().push(user);
                        match self.occurrence_in.get(&node) {
                            Some(&here) if here == member => {}
                            Some(&here) if here.comes_before(user) => return Ok(None),
                            _ if counts(user) => needed_at_entry.push((node, member)),
                            _ => {}
                        }
                    }
                }
            }
        }

        loop {
            if let Some((node, member)) = needed_at_exit.pop() {
                match self.occurrence_in.get(&node) {
                    Some(&here) if here == member => {}
                    Some(_) => return Ok(None),
                    None => needed_at_entry.push((node, member)),
                }
            }
            let Some((node, member)) = needed_at_entry.pop() else {
                if needed_at_exit.is_empty() {
                    return Ok(Some(uses));
                }
                continue;
            };
            match uses.live_in.insert(node, member) {
                Some(other) if other != member => return Ok(None),
                Some(_) => continue,
                None => program.budget.spend(cfg.preds(node).len())?,
            }
            if member.is_phi() && member.block() == cfg.block(node) {
                let inputs = member
                    .incoming()
                    .filter_map(|(input, from)| cfg.node(from).zip(input.as_inst()));
                needed_at_exit.extend(inputs);
            } else {
                needed_at_exit.extend(cfg.preds(node).iter().map(|&pred| (pred, member)));
            }
        }
    }
}
