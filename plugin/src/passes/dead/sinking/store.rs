//! Stores, `memset`, `memcpy`, `memmove` and calls that only fill a local, as assignments to a
//! range of memory.
//!
//! Whoever may see the memory uses it. A store only ever moves down paths that had it, so no thread
//! sees a store that it could not see before. The start of an object's lifetime sinks the same way.

use dde_graph::Node;

use super::{Plan, Program, Target, Usage};
use crate::analysis::budget::Budgeted;
use crate::edit;
use crate::llvm::{Builder, Function, Inst, Intrinsic, Opcode};
use crate::memory::store::{Event, Store};

pub struct StoreTarget {
    pub store: Store,
}

impl StoreTarget {
    /// `None` unless `inst` is a [`Store`].
    pub fn new(program: &Program, inst: Inst) -> Budgeted<Option<Self>> {
        let Program { memory, cfg, escapes, budget, .. } = program;
        Ok(Store::new(*memory, cfg, escapes, inst, budget)?.map(|store| Self { store }))
    }

    /// The operand that occurrences may differ in: what is stored.
    fn stored_operand(&self) -> Option<u32> {
        match (self.seed().opcode(), self.seed().intrinsic()) {
            (Opcode::Store, _) => Some(0),
            (_, Intrinsic::MemSet) => Some(1),
            _ => None,
        }
    }

    fn address_operand(&self) -> Option<u32> {
        match self.seed().opcode() {
            Opcode::Store => Some(1),
            _ => self.seed().is_block_operation().then_some(0),
        }
    }

    /// Whether `inst` is another assignment of the same pattern.
    pub fn is_occurrence(&self, program: &Program, node: Node, inst: Inst) -> bool {
        let seed = self.seed();
        let matches = |index: u32| {
            let (theirs, ours) = (inst.operand(index), seed.operand(index));
            // A copy of two spellings needs an address of its own. That is free only in machine code.
            let may_be_respelt = Some(index) == self.address_operand() && !program.is_textbook;
            theirs == ours
                || (may_be_respelt && self.store.is_at(theirs))
                || Some(index) == self.stored_operand()
        };
        inst == seed
            || (inst.opcode() == seed.opcode()
                && inst.is_same_operation(seed)
                && (0..seed.operand_count()).all(matches)
                && self.store.answers_for(node, inst))
    }

    /// Whether the statement is an occurrence, or one that the assignment cannot pass.
    fn is_stopped_by(&self, program: &Program, node: Node, inst: Inst) -> Budgeted<bool> {
        Ok(self.is_occurrence(program, node, inst)
            || self.store.event(inst, program.budget)?.is_some())
    }

    /// Gives a copy an address that is surely defined above it.
    pub fn readdress(&self, function: Function, copy: Inst) {
        if let Some(index) = self.address_operand() {
            let address =
                Builder::before(function, copy).offset(self.store.base, self.store.offset());
            function.set_operand(copy, index, address);
        }
    }
}

fn usage(event: Event) -> Usage {
    if event == Event::Modifies { Usage::Modified } else { Usage::Used }
}

impl Target for StoreTarget {
    fn seed(&self) -> Inst {
        self.store.inst
    }

    fn locdelayed(&self, program: &Program, node: Node) -> Budgeted<Option<Inst>> {
        if !self.store.scope.contains(&program.cfg, node) && !self.store.scope.begins_in(node) {
            return Ok(None);
        }
        let insts = program.cfg.block(node).insts_backward();
        let last = program.budget.find(insts, |inst| self.is_stopped_by(program, node, inst))?;
        // Constants that differ would each need a register and an instruction to get to one store.
        let is_worth_joining = |inst: Inst| {
            let (theirs, ours) = (inst.operand(0), self.seed().operand(0));
            program.is_textbook
                || theirs == ours
                || inst.opcode() != Opcode::Store
                || !(theirs.is_constant() || ours.is_constant())
        };
        Ok(last.filter(|&inst| self.is_occurrence(program, node, inst) && is_worth_joining(inst)))
    }

    fn locblocked(&self, program: &Program, node: Node) -> Budgeted<Option<Inst>> {
        let block = program.cfg.block(node);
        if !self.store.may_enter(&program.cfg, node) {
            return Ok(block.first_insertion_point().or(Some(block.terminator())));
        }
        program.budget.find(block.insts(), |inst| {
            Ok(self.is_stopped_by(program, node, inst)?
                || (edit::is_last_call(inst) && self.store.is_seen_by_caller()))
        })
    }

    fn usage(&self, program: &Program, node: Node) -> Budgeted<Option<Usage>> {
        Ok(self.store.first_access(&program.cfg, node, program.budget)?.map(usage))
    }

    fn usage_below_seed(&self, program: &Program) -> Budgeted<Option<Usage>> {
        Ok(self.store.first_access_below(program.budget)?.map(usage))
    }

    fn apply(&self, program: &mut Program, plan: &Plan) -> Vec<Inst> {
        let copies = program.insert_copies(plan, self.stored_operand().as_slice());
        let address = |inst: &Inst| self.address_operand().map(|index| inst.operand(index));
        if plan.done.iter().any(|inst| address(inst) != address(&plan.done[0])) {
            for &copy in &copies {
                self.readdress(program.function, copy);
            }
        }
        for &inst in &plan.done {
            program.erase(inst);
        }
        copies
    }
}
