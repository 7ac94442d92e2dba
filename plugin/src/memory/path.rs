//! What one path knows about the heap blocks that it has made: which values point into them, and which
//! locals hold such pointers.
//!
//! A local counts only while it has not escaped, so nothing can get at a block but through the values
//! that are listed here.

use std::rc::Rc;

use inkwell::IntPredicate;
use rustc_hash::{FxHashMap, FxHashSet};

use super::address::Span;
use super::escape::{self, Escape};
use super::unit::Role;
use super::{Memory, may_duplicate};
use crate::llvm::{Inst, Location, Opcode, Value};
use crate::view::budget::{Budget, Budgeted};
use crate::view::cfg::Cfg;

/// What becomes of an instruction if the path's blocks are left out.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Stays,
    Goes,
    /// It makes a block, and any address will do.
    Allocates,
    /// It gives what this value gave.
    Equals(Value),
}

#[derive(Clone)]
pub struct Path {
    memory: Memory,
    start: Inst,
    is_in_cycle: bool,
    /// The instructions that stay.
    passed: Vec<Inst>,
    equal: FxHashMap<Value, Value>,
    /// The pointers into blocks, and the same as integers, each with its allocation.
    inside: FxHashMap<Value, Inst>,
    /// Whatever else is computed from those.
    derived: FxHashSet<Value>,
    allocations: Vec<Inst>,
    unreleased: Vec<Inst>,
    held: Vec<Held>,
}

/// Bytes of a local that hold such a value.
#[derive(Clone)]
struct Held {
    local: Value,
    escape: Rc<Escape>,
    span: Span,
    value: Value,
}

impl Path {
    pub fn from(memory: Memory, cfg: &Cfg, start: Inst) -> Self {
        let (equal, inside, derived) = Default::default();
        Self {
            memory,
            start,
            is_in_cycle: cfg.node_of(start).is_none_or(|home| cfg.maybe_in_cycle().contains(home)),
            passed: Vec::new(),
            equal,
            inside,
            derived,
            allocations: Vec::new(),
            unreleased: Vec::new(),
            held: Vec::new(),
        }
    }

    pub fn has_released_all(&self) -> bool {
        self.unreleased.is_empty() && !self.allocations.is_empty()
    }

    /// Whether code after `last` may still go through a pointer into a block. That is undefined, but LLVM
    /// leaves such code, and it must not come to meet an address where nothing is.
    pub fn is_used_after(&self, cfg: &Cfg, last: Inst, budget: &Budget) -> Budgeted<bool> {
        let (home, end) =
            (cfg.node_of(self.start), cfg.node_of(last).expect("the path is reachable"));
        budget.spend(cfg.len())?;
        let later = cfg.closure(
            cfg.succs(end).iter().copied(),
            |node| cfg.succs(node),
            |node| Some(node) != home,
        );
        let is_later = |inst: Inst| match cfg.node_of(inst) {
            Some(node) if node == end && last.comes_before(inst) => true,
            node => node.is_some_and(|node| later.contains(node)),
        };
        let mut users: Vec<Inst> =
            self.allocations.iter().flat_map(|block| block.users()).collect();
        while let Some(user) = users.pop() {
            budget.spend(1)?;
            match user.opcode() {
                Opcode::GetElementPtr if cfg.node_of(user).is_some() => users.extend(user.users()),
                Opcode::Load | Opcode::Store | Opcode::Call | Opcode::Invoke if is_later(user) => {
                    return Ok(true);
                }
                _ => {}
            }
        }
        Ok(false)
    }

    /// The earliest value that is known to equal this one.
    pub fn resolve(&self, value: Value) -> Value {
        self.equal.get(&value).copied().unwrap_or(value)
    }

    pub fn depends_on_block(&self, value: Value) -> bool {
        self.block_of(value).is_some() || self.derived.contains(&self.resolve(value))
    }

    fn block_of(&self, value: Value) -> Option<Inst> {
        self.inside.get(&self.resolve(value)).copied()
    }

    /// Takes note that a phi has this value on the path.
    pub fn choose(&mut self, phi: Inst, value: Value) -> Outcome {
        self.equal.insert(*phi, self.resolve(value));
        Outcome::Equals(value)
    }

    /// The result of comparing a pointer into a block with null or with a local.
    pub fn decide(&self, condition: Value) -> Option<bool> {
        let test = self.resolve(condition).as_inst().filter(|test| test.is_equality())?;
        let is_elsewhere = |value: Value| {
            let value = self.resolve(value);
            value.is_zero()
                || value.ty().is_pointer() && escape::is_alloca(value.underlying_object())
        };
        // The end of a block may be the start of anything.
        let is_start =
            |value: Value| self.unreleased.iter().any(|block| **block == self.resolve(value));
        let differ = |a: u32, b: u32| is_start(test.operand(a)) && is_elsewhere(test.operand(b));
        (differ(0, 1) || differ(1, 0)).then(|| test.int_predicate() == Some(IntPredicate::NE))
    }

    /// Whether all that the instruction does is write into a block, or compute from nothing in one.
    pub fn only_fills(&self, inst: Inst) -> bool {
        let is_plain_value = || self.memory.is_value(inst) && !self.names_holder(inst);
        match self.role(inst) {
            Some(role) => role == Role::Fills && !self.reads_holder(inst),
            None => is_plain_value() && !inst.operands().any(|it| self.depends_on_block(it)),
        }
    }

    /// Adds the next instruction. `None` if it may need a block, or may not be copied.
    pub fn add(&mut self, cfg: &Cfg, inst: Inst, budget: &Budget) -> Budgeted<Option<Outcome>> {
        let outcome = self.outcome(cfg, inst, budget)?;
        // What is only looked up or written there tells nobody where a local is.
        self.passed.extend(Some(inst).filter(|_| outcome == Some(Outcome::Stays)));
        budget.spend(self.held.len())?;
        let is_private = |held: &Held| {
            !held.escape.is_named_by(inst) && inst.opcode() != Opcode::Store
                || self.is_private(cfg, held)
        };
        Ok(outcome.filter(|_| self.held.iter().all(is_private)))
    }

    fn is_private(&self, cfg: &Cfg, held: &Held) -> bool {
        let home = cfg.node_of(self.start).expect("the path is reachable");
        let may_precede = |inst: Inst| match cfg.node_of(inst) {
            _ if self.is_in_cycle => true,
            Some(node) if node == home => inst.comes_before(self.start),
            node => node < Some(home),
        };
        held.escape
            .is_kept_to_itself(held.local, |inst| may_precede(inst) || self.passed.contains(&inst))
    }

    fn outcome(&mut self, cfg: &Cfg, inst: Inst, budget: &Budget) -> Budgeted<Option<Outcome>> {
        let memory = self.memory;
        let depends = inst.operands().any(|operand| self.depends_on_block(operand));
        let is_prelude =
            |next: Inst| memory.prelude_of(next).is_some() && memory.is_omissible_allocation(next);
        if inst.opcode().is_computation() {
            self.compute(inst, depends);
            return Ok(Some(Outcome::Stays).filter(|_| may_duplicate(inst)));
        }
        Ok(match self.role(inst) {
            Some(Role::Fills) => Some(Outcome::Goes).filter(|_| !self.reads_holder(inst)),
            Some(Role::Releases) => {
                let released =
                    inst.operands().filter_map(|it| self.block_of(it)).collect::<Vec<_>>();
                self.unreleased.retain(|block| !released.contains(block));
                Some(Outcome::Goes)
            }
            _ if depends => self.hold(cfg, inst, budget)?,
            _ if self.names_holder(inst) => self.access_holder(inst),
            _ if inst.next().is_some_and(is_prelude) => Some(Outcome::Goes),
            _ if memory.is_omissible_allocation(inst) => {
                self.inside.insert(*inst, inst);
                self.allocations.push(inst);
                self.unreleased.push(inst);
                Some(Outcome::Allocates)
            }
            _ => Some(Outcome::Stays).filter(|_| may_duplicate(inst)),
        })
    }

    fn role(&self, inst: Inst) -> Option<Role> {
        let block =
            inst.operands().filter(|it| it.ty().is_pointer()).find_map(|it| self.block_of(it))?;
        let is_inside =
            |value: Value| value.ty().is_pointer() && self.block_of(value) == Some(block);
        // What is copied into one block must not come from another.
        let is_other = |value: Value| {
            value.ty().is_pointer() && self.depends_on_block(value) && !is_inside(value)
        };
        Some(if inst.operands().any(is_other) {
            Role::Uses
        } else {
            self.memory.role(inst, block, is_inside)
        })
    }

    fn compute(&mut self, inst: Inst, depends: bool) {
        let is_same_address = match inst.opcode() {
            Opcode::GetElementPtr => inst.operand(0).ty().is_pointer() && inst.ty().is_pointer(),
            Opcode::PtrToInt | Opcode::IntToPtr => self.memory.keeps_address(inst),
            _ => false,
        };
        let source = inst.operand(0).as_inst().map(|it| self.resolve(*it)).and_then(Value::as_inst);
        match self.block_of(inst.operand(0)).filter(|_| is_same_address) {
            Some(_)
                if inst.opcode() == Opcode::IntToPtr
                    && let Some(cast) = source.filter(|it| it.operand(0).ty() == inst.ty()) =>
            {
                self.equal.insert(*inst, self.resolve(cast.operand(0)));
            }
            Some(block) => drop(self.inside.insert(*inst, block)),
            None => self.derived.extend(depends.then_some(*inst)),
        }
    }

    fn span(&self, location: Location) -> (Value, Span) {
        let (base, offset) = self.memory.function.base_and_offset(self.resolve(location.pointer));
        (base, Span { offset, size: location.size() })
    }

    /// A store of such a value into a local.
    fn hold(&mut self, cfg: &Cfg, store: Inst, budget: &Budget) -> Budgeted<Option<Outcome>> {
        let (Opcode::Store, (_, Some(to))) = (store.opcode(), self.memory.plain_accesses(store))
        else {
            return Ok(None);
        };
        let (local, span) = self.span(to);
        let escape = if escape::is_alloca(local) {
            Escape::of(self.memory, cfg, local, budget)?
        } else {
            None
        };
        let (Some(escape), true) = (escape, self.overwrite(local, span)) else {
            return Ok(None);
        };
        self.held.push(Held { local, escape: Rc::new(escape), span, value: store.operand(0) });
        Ok(Some(Outcome::Stays))
    }

    /// Forgets what the bytes held. Fails if that would leave a part of it.
    fn overwrite(&mut self, local: Value, span: Span) -> bool {
        self.held.retain(|held| held.local != local || !span.contains(held.span));
        self.held.iter().all(|held| held.local != local || span.is_apart_from(held.span))
    }

    fn names_holder(&self, inst: Inst) -> bool {
        self.held.iter().any(|held| held.escape.is_named_by(inst))
    }

    /// Whether it may read bytes that hold such a value.
    fn reads_holder(&self, inst: Inst) -> bool {
        let Some(from) = self.memory.location_read(inst) else { return false };
        let (base, span) = self.span(from);
        let is_offset = |held: &Held| {
            base.as_inst()
                .is_some_and(|it| it.opcode() != Opcode::Load && held.escape.is_named_by(it))
        };
        self.held.iter().any(|held| {
            if held.local == base { !span.is_apart_from(held.span) } else { is_offset(held) }
        })
    }

    fn access_holder(&mut self, inst: Inst) -> Option<Outcome> {
        let mut named = self.held.iter().filter(|held| held.escape.is_named_by(inst));
        match self.memory.plain_accesses(inst) {
            (Some(from), None) if self.reads_holder(inst) => {
                let is_same = |held: &&Held| {
                    (held.local, held.span) == self.span(from) && held.value.ty() == inst.ty()
                };
                let value = named.find(is_same)?.value;
                Some(self.choose(inst, value))
            }
            (Some(_), None) => Some(Outcome::Stays),
            (_, Some(to)) => {
                let (local, span) = self.span(to);
                (!self.reads_holder(inst)
                    && escape::is_alloca(local)
                    && self.overwrite(local, span))
                .then_some(Outcome::Stays)
            }
            (None, None) => {
                let local = self.memory.object_marked(inst)?;
                self.held.retain(|held| held.local != local);
                Some(Outcome::Stays)
            }
        }
    }
}
